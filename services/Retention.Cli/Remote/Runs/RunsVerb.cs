using System.CommandLine;
using Retention.Cli.Terminal;
using Retention.Contracts.Api;
using Retention.Science;

namespace Retention.Cli.Remote.Runs;

internal sealed class RunsVerb : ApiVerb
{
    private readonly RunFilterOptions filter = new();
    private readonly LimitOption limit = new("runs");

    public RunsVerb()
        : base("runs", "List runs, the last acquired first.", "retention runs --instrument GC-1 --from 2026-03-01")
    {
        filter.AddTo(this);
        Add(limit);
    }

    public static void PrintAll(IReadOnlyList<RunSummary> runs) =>
        Print.Table<RunSummary>(
            runs,
            new("Run", r => r.Id),
            new("Acquired", r => Moment.Format(r.AcquiredAt, r.TimeZone)),
            new("Instrument", r => r.Instrument),
            new("File", r => r.File),
            new("Sample", r => r.Sample),
            new("Role", r => r.IsLadder ? "ladder" : null),
            new("Status", r => ResultJson.Spell(r.Status)),
            new("Revision", r => r.Revision, "0"),
            new("Peaks", r => r.Peaks, "0"),
            new("Signed", r => r.Signed is { } meaning ? ResultJson.Spell(meaning) : null),
            new("Remarks", r => r.Problem ?? string.Join(", ", r.Flags.Select(flag => flag.Name)))
        );

    protected override async Task<int> RunAsync(ParseResult call, ApiClient api, CancellationToken cancellationToken)
    {
        var wanted = filter.Read(call);
        (string, object?)[] query =
        [
            ("site", wanted.Site),
            ("instrument", wanted.Instrument),
            ("method", wanted.Method),
            ("sample", wanted.Sample),
            ("search", wanted.Search),
            ("status", wanted.Status),
            ("from", wanted.From),
            ("to", wanted.To),
            ("olderIntegrator", wanted.OlderIntegrator),
        ];
        var runs = await api.ListAsync(
            "runs",
            query,
            limit.Read(call, WantsJson(call)),
            (RunPage page) => (page.Runs, page.Next),
            cancellationToken
        );
        return Show(call, new { Runs = runs.Items }, _ =>
        {
            PrintAll(runs.Items);
            runs.PrintEnd("No runs.");
        });
    }
}
