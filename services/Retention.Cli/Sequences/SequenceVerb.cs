using System.CommandLine;
using Retention.Cli.Remote;
using Retention.Cli.Runs;
using Retention.Cli.Terminal;
using Retention.Contracts.Api;
using Retention.Contracts.Sequences;

namespace Retention.Cli.Sequences;

/// <summary>The verbs on the platform's sequences.</summary>
internal sealed class SequenceVerb : Command
{
    public SequenceVerb()
        : base("sequence", "Quantify and judge a day's injections in the platform. With no server, use 'analyze --sequence'.\nExample: retention sequence list")
    {
        Add(new SubmitSequenceVerb());
        Add(List());
        Add(new ShowSequenceVerb());
        Add(History());
    }

    public static Argument<string> Id() => new("SEQUENCE") { Description = "The sequence's id, as 'retention sequence list' shows it." };

    private static SimpleVerb<SequencePage> List()
    {
        var instrument = new Option<string>("--instrument") { Description = "Only this instrument's.", HelpName = "NAME" };
        var after = new Option<string>("--after") { Description = "Go on after this sequence.", HelpName = "SEQUENCE" };
        return new("list", "List sequences, the latest first.", "retention sequence list --instrument GC-1",
            (call, api, stop) => api.GetAsync<SequencePage>(
                ApiClient.Query("sequences", ("instrument", call.GetValue(instrument)), ("after", call.GetValue(after))), stop),
            Show)
        { instrument, after };
    }

    private static SimpleVerb<HistoryPage> History()
    {
        var id = Id();
        return new("history", "Show who declared and revised a sequence, and each of its results.", $"retention sequence history {RunArgument.Example}",
            (call, api, stop) => api.GetAsync<HistoryPage>($"sequences/{ApiClient.Segment(call.GetValue(id))}/history", stop), HistoryVerb.PrintAll)
        { id };
    }

    private static void Show(SequencePage page)
    {
        Print.Table(page.Sequences,
            new("Sequence", one => one.Id),
            new("Name", one => one.Name),
            new("Instrument", one => one.Instrument),
            new("Declared (UTC)", one => Moment.Spell(one.DeclaredAt)),
            new("Injections", one => one.Injections, "F0"),
            new("Revision", one => one.Revision, "F0"),
            new("System", one => one.IsPending ? "pending" : one.IsSuitable switch { true => "suitable", false => "NOT SUITABLE", null => "not judged" }));
        if (page.Sequences.Count == 0)
            Print.Line("There are no sequences.");
        if (page.Next is not null)
            Print.Line($"\nFor more, add --after {page.Next}");
    }
}
