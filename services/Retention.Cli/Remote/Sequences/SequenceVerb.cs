using System.CommandLine;
using Retention.Cli.Remote.Runs;
using Retention.Cli.Terminal;
using Retention.Contracts.Api;
using Retention.Contracts.Sequences;
using Retention.Formats.Sequences;

namespace Retention.Cli.Remote.Sequences;

/// <summary>The verbs on the platform's sequences.</summary>
internal sealed class SequenceVerb : Command
{
    public SequenceVerb()
        : base(
            "sequence",
            "Quantify and judge a day's injections in the platform. With no server, use 'analyze --sequence'.\n"
                + "Example: retention sequence list"
        )
    {
        Add(new SubmitSequenceVerb());
        Add(new CreateSequenceVerb());
        Add(new ReviseSequenceVerb());
        Add(Table());
        Add(new ListSequencesVerb());
        Add(new ShowSequenceVerb());
        Add(new SignSequenceVerb());
        Add(Decline());
        Add(History());
    }

    public static Argument<string> Id() =>
        new("SEQUENCE") { Description = "The sequence's id, as 'retention sequence list' shows it." };

    private static SimpleVerb<SequenceDraft> Table()
    {
        var id = Id();
        return new(
            "table",
            "Print a sequence's latest table as CSV, to correct it for 'sequence revise'.",
            $"retention sequence table {RunArgument.Example} > day.csv",
            (call, api, cancellationToken) =>
                api.GetAsync<SequenceDraft>(
                    $"sequences/{ApiClient.Segment(call.GetValue(id))}/draft",
                    cancellationToken
                ),
            draft => Print.Line(SequenceSheet.Of([.. draft.Injections!.Select(one => one.Row)]).ToCsv().TrimEnd('\n'))
        )
        {
            id,
        };
    }

    private static SimpleVerb<SequenceSummary> Decline()
    {
        var id = Id();
        var revision = new Option<int>("--revision")
        {
            Description = "The later revision, which you have looked at.",
            HelpName = "N",
            Required = true,
        };
        var reason = ApiVerb.Reason();
        return new(
            "decline",
            "As a reviewer, keep the approved revision in place of a later one.",
            $"retention sequence decline {RunArgument.Example} --revision 2 --reason \"The dilution was right\"",
            (call, api, cancellationToken) =>
                api.PostAsync<SequenceSummary>(
                    $"sequences/{ApiClient.Segment(call.GetValue(id))}/decline",
                    new DeclineRevision(call.GetValue(revision), call.GetValue(reason)),
                    cancellationToken
                ),
            sequence => Print.Line($"Revision {sequence.Revision} of the sequence {sequence.Name} stays current.")
        )
        {
            id,
            revision,
            reason,
        };
    }

    private static SimpleVerb<HistoryPage> History()
    {
        var id = Id();
        return new(
            "history",
            "Show who declared and revised a sequence, and each of its results.",
            $"retention sequence history {RunArgument.Example}",
            (call, api, cancellationToken) =>
                api.GetAsync<HistoryPage>(
                    $"sequences/{ApiClient.Segment(call.GetValue(id))}/history",
                    cancellationToken
                ),
            HistoryVerb.PrintAll
        )
        {
            id,
        };
    }
}
