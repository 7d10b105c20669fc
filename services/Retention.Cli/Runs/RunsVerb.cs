using System.CommandLine;
using Retention.Cli.Remote;
using Retention.Cli.Terminal;
using Retention.Contracts.Api;
using Retention.Science;

namespace Retention.Cli.Runs;

internal sealed class RunsVerb : ApiVerb
{
    private const int Page = 1000;
    private const int Screenful = 50;

    private readonly RunFilterOptions filter = new();
    private readonly Option<int?> limit = new("--limit") { Description = $"At most so many. If not given: {Screenful}, or all with --json.", HelpName = "N" };

    public RunsVerb()
        : base("runs", "List runs, the last acquired first.", "retention runs --instrument GC-1 --from 2026-03-01")
    {
        filter.AddTo(this);
        Add(limit);
    }

    public static void PrintAll(IReadOnlyList<RunSummary> runs) => Print.Table<RunSummary>(
        runs, new("Run", r => r.Id), new("Acquired (UTC)", r => Moment.Spell(r.AcquiredAt)), new("Instrument", r => r.Instrument), new("File", r => r.File),
        new("Sample", r => r.Sample), new("Role", r => r.IsLadder ? "ladder" : null), new("Status", r => ResultJson.Spell(r.Status)),
        new("Revision", r => r.Revision, "0"), new("Peaks", r => r.Peaks, "0"), new("Signed", r => r.Signed is { } meaning ? ResultJson.Spell(meaning) : null),
        new("Remarks", r => r.Problem ?? string.Join(", ", r.Flags.Select(flag => flag.Name))));

    protected override async Task<int> RunAsync(ParseResult call, ApiClient api, CancellationToken cancellation)
    {
        var (wanted, most) = (filter.Read(call), call.GetValue(limit) ?? (WantsJson(call) ? int.MaxValue : Screenful));
        if (most < 1)
            throw new WrongCallException("--limit takes a number of 1 or more.");
        var runs = new List<RunSummary>();
        string? after = null;
        do
        {
            var page = await api.GetAsync<RunPage>(ApiClient.Query(
                "runs", ("site", wanted.Site), ("instrument", wanted.Instrument), ("method", wanted.Method), ("sample", wanted.Sample), ("search", wanted.Search),
                ("status", wanted.Status), ("from", wanted.From), ("to", wanted.To), ("after", after), ("limit", Math.Min(Page, most - runs.Count))), cancellation);
            runs.AddRange(page.Runs);
            after = page.Next;
        }
        while (after is not null && runs.Count < most);

        return Show(call, new { Runs = runs }, _ =>
        {
            PrintAll(runs);
            if (runs.Count == 0 || after is not null)
                Print.Line(runs.Count == 0 ? "No runs." : "There are more: narrow the choice, or raise --limit.");
        });
    }
}
