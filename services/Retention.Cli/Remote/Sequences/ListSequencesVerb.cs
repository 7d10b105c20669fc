using System.CommandLine;
using Retention.Cli.Terminal;
using Retention.Contracts.Sequences;
using Retention.Science;

namespace Retention.Cli.Remote.Sequences;

internal sealed class ListSequencesVerb : ApiVerb
{
    private readonly Option<string> instrument = new("--instrument")
    {
        Description = "Only this instrument's.",
        HelpName = "NAME",
    };
    private readonly LimitOption limit = new("sequences");

    public ListSequencesVerb()
        : base("list", "List sequences, the latest first.", "retention sequence list --instrument GC-1") =>
        this.AddAll(instrument, limit);

    protected override async Task<int> RunAsync(ParseResult call, ApiClient api, CancellationToken cancellationToken)
    {
        var sequences = await api.ListAsync(
            "sequences",
            [("instrument", call.GetValue(instrument))],
            limit.Read(call, WantsJson(call)),
            (SequencePage page) => (page.Sequences, page.Next),
            cancellationToken
        );
        return Show(call, new { Sequences = sequences.Items }, _ =>
        {
            Print.Table(
                sequences.Items,
                new("Sequence", one => one.Id),
                new("Name", one => one.Name),
                new("Instrument", one => one.Instrument),
                new("Declared (UTC)", one => Moment.Format(one.DeclaredAt)),
                new("Injections", one => one.Injections, "F0"),
                new("Revision", one => one.Revision, "F0"),
                new("Signed", one => one.Signed is { } meaning ? ResultJson.Spell(meaning) : "no"),
                new("Awaits review", one => one.AwaitsChoice ? $"revision {one.LatestRevision}" : null),
                new("System", SystemOf),
                new("Samples", one => one.IsPending ? null : one.Samples?.Describe())
            );
            sequences.PrintEnd("No sequences.");
        });
    }

    private static string SystemOf(SequenceSummary sequence)
    {
        if (sequence.IsPending)
            return "pending";
        if (sequence.IsSuitable == false)
            return "NOT SUITABLE";
        var verdict = sequence.IsSuitable is null ? "not judged" : "suitable";
        return sequence.HasWarnings == true ? $"{verdict}, with warnings" : verdict;
    }
}
