using System.CommandLine;
using Retention.Cli.Local.Output;
using Retention.Cli.Remote.Runs;
using Retention.Cli.Terminal;
using Retention.Contracts.Audit;

namespace Retention.Cli.Remote.Audit;

internal sealed class TrailVerb : ApiVerb
{
    private readonly Option<string> run = new("--run") { Description = "Only this run's entries.", HelpName = "ID" };
    private readonly Option<string> instrument = new("--instrument")
    {
        Description = "Only those of this instrument and its runs.",
        HelpName = "NAME",
    };
    private readonly Option<string> person = new("--person")
    {
        Description = "Only what this person did: an account, or words of a full name.",
        HelpName = "NAME",
    };
    private readonly Option<string> kind = new("--kind")
    {
        Description = "Only this kind of event, such as revision-signed, or of stream, such as account.",
        HelpName = "KIND",
    };
    private readonly Option<string> site = new("--site")
    {
        Description = "Only those of this site.",
        HelpName = "NAME",
    };
    private readonly Moment from = new("--from", "Only those at or after this.");
    private readonly Moment to = new("--to", "Only those before this.");
    private readonly LimitOption limit = new("entries");
    private readonly OutputOption output = new("--out", "Write every entry that fits to this file.", ".csv");

    public TrailVerb()
        : base(
            "search",
            "Search the trail, the latest entry first.",
            "retention audit search --person analyst --from 2026-03-01"
        )
    {
        this.AddAll(run, instrument, person, kind, site, from, to, limit, output);
    }

    protected override async Task<int> RunAsync(ParseResult call, ApiClient api, CancellationToken cancellationToken)
    {
        (string, object?)[] query =
        [
            ("run", call.GetValue(run)),
            ("instrument", call.GetValue(instrument)),
            ("person", call.GetValue(person)),
            ("kind", call.GetValue(kind)),
            ("site", call.GetValue(site)),
            ("from", call.GetValue(from)),
            ("to", call.GetValue(to)),
        ];
        if (call.GetValue(output) is { } path)
        {
            var bytes = await api.DownloadAsync(ApiClient.Query("audit/events.csv", query), path, cancellationToken);
            return Show(call, new { File = path, Bytes = bytes }, _ => Print.Line($"Wrote {path} ({bytes:N0} bytes)."));
        }
        var events = await api.ListAsync(
            "audit/events",
            query,
            limit.Read(call, WantsJson(call)),
            (TrailPage page) => (page.Events, page.Next),
            cancellationToken
        );
        return Show(call, new { Events = events.Items }, _ =>
        {
            Print.Table<string?[]>(
                [.. events.Items.SelectMany(Rows)],
                new("Time (UTC)", row => row[0]),
                new("Who", row => row[1]),
                new("Where", row => row[2]),
                new("What", row => row[3])
            );
            events.PrintEnd("No entries.");
        });
    }

    private static IEnumerable<string?[]> Rows(TrailLine line)
    {
        var entry = line.Entry;
        yield return [Moment.Format(entry.At), entry.Actor, entry.Stream, entry.Description];
        foreach (var detail in HistoryVerb.Details(entry))
            yield return [null, null, null, $"  {detail}"];
    }
}
