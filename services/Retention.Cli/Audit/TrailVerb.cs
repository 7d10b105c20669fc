using System.CommandLine;
using Retention.Cli.Remote;
using Retention.Cli.Runs;
using Retention.Cli.Terminal;
using Retention.Contracts.Audit;

namespace Retention.Cli.Audit;

internal sealed class TrailVerb : ApiVerb
{
    private const int Page = 1000;
    private const int Screenful = 50;

    private readonly Option<string> run = new("--run") { Description = "Only this run's entries.", HelpName = "ID" };
    private readonly Option<string> instrument = new("--instrument") { Description = "Only those of this instrument and its runs.", HelpName = "NAME" };
    private readonly Option<string> person = new("--person") { Description = "Only what this account did.", HelpName = "NAME" };
    private readonly Option<string> kind = new("--kind") { Description = "Only this kind of event, such as revision-signed, or of stream, such as account.", HelpName = "KIND" };
    private readonly Option<string> site = new("--site") { Description = "Only those of this site.", HelpName = "NAME" };
    private readonly Moment from = new("--from", "Only those at or after this.");
    private readonly Moment to = new("--to", "Only those before this.");
    private readonly Option<int?> limit = new("--limit") { Description = $"At most so many. If not given: {Screenful}, or all with --json.", HelpName = "N" };

    public TrailVerb()
        : base("search", "Search the trail, the latest entry first.", "retention audit search --person analyst --from 2026-03-01")
    {
        this.AddAll(run, instrument, person, kind, site, from, to, limit);
    }

    protected override async Task<int> RunAsync(ParseResult call, ApiClient api, CancellationToken cancellation)
    {
        var most = call.GetValue(limit) ?? (WantsJson(call) ? int.MaxValue : Screenful);
        if (most < 1)
            throw new WrongCallException("--limit takes a number of 1 or more.");
        var events = new List<TrailLine>();
        string? after = null;
        do
        {
            var page = await api.GetAsync<TrailPage>(ApiClient.Query(
                "audit/events", ("run", call.GetValue(run)), ("instrument", call.GetValue(instrument)), ("person", call.GetValue(person)), ("kind", call.GetValue(kind)),
                ("site", call.GetValue(site)), ("from", call.GetValue(from)), ("to", call.GetValue(to)), ("after", after), ("limit", Math.Min(Page, most - events.Count))), cancellation);
            events.AddRange(page.Events);
            after = page.Next;
        }
        while (after is not null && events.Count < most);

        return Show(call, new { Events = events }, _ =>
        {
            Print.Table<string?[]>([.. events.SelectMany(Rows)], new("Time (UTC)", row => row[0]), new("Who", row => row[1]), new("Where", row => row[2]), new("What", row => row[3]));
            if (events.Count == 0 || after is not null)
                Print.Line(events.Count == 0 ? "No entries." : "There are more: narrow the choice, or raise --limit.");
        });
    }

    private static IEnumerable<string?[]> Rows(TrailLine line)
    {
        var entry = line.Entry;
        yield return [Moment.Spell(entry.At), entry.Actor, entry.Stream, entry.Description];
        foreach (var detail in HistoryVerb.Details(entry))
            yield return [null, null, null, $"  {detail}"];
    }
}
