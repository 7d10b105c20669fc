using System.Text;
using Retention.Contracts.Audit;
using Retention.Contracts.Streams;
using Retention.Formats.Results;
using Retention.Gateway.Operations.Access;
using Retention.ReadModels.Audit;
using Retention.Store;

namespace Retention.Gateway.Operations.Audit;

/// <summary>Writes every entry that a search finds as CSV, the latest first.</summary>
internal sealed class TrailDownloader(TrailSearch search, AuditActivityLog log, TimeProvider clock)
{
    private const int EntriesAtATime = 1000;

    private static readonly string[] Headings =
    [
        "time_utc",
        "actor",
        "full_name",
        "site",
        "instrument",
        "stream",
        "entry",
        "type",
        "description",
        "reason",
        "changes",
        "hash",
    ];

    public async Task<OperationResult<ExportedArchive>> DownloadAsync(
        Caller caller,
        TrailFilter filter,
        CancellationToken cancellationToken
    )
    {
        var file = Scratch.Create();
        var isHandedOver = false;
        try
        {
            // Excel needs a byte order mark to read UTF-8.
            await file.WriteAsync(Encoding.UTF8.GetPreamble(), cancellationToken);
            await file.WriteAsync(Csv([]), cancellationToken);
            long count = 0;
            string? after = null;
            do
            {
                var page = await search.FindAsync(
                    filter,
                    caller.Sites(),
                    caller.May(Permission.Audit, null),
                    after,
                    EntriesAtATime,
                    cancellationToken
                );
                if (page.IsRefused)
                    return page.Refusal;
                var text = Csv(page.Value.Events);
                await file.WriteAsync(text.AsMemory(Array.IndexOf(text, (byte)'\n') + 1), cancellationToken);
                count += page.Value.Events.Count;
                after = page.Value.Next;
            } while (after is not null);
            await log.RecordAsync(caller, caller.Sites(), site => new TrailDownloaded(site, Describe(filter), count));
            file.Position = 0;
            isHandedOver = true;
            return new ExportedArchive($"trail-{clock.GetUtcNow():yyyyMMdd-HHmmss}.csv", file);
        }
        finally
        {
            if (!isHandedOver)
                await file.DisposeAsync();
        }
    }

    private static byte[] Csv(IEnumerable<TrailLine> lines) =>
        TableWriter.Write(TableFormat.Csv, new ResultTable("trail", Headings, [.. lines.Select(Row)]));

    private static IReadOnlyList<object?> Row(TrailLine line) =>
        [
            $"{line.Entry.At.UtcDateTime:yyyy-MM-dd HH:mm:ss.fff}",
            line.Entry.Actor,
            line.FullName,
            line.Site,
            line.Instrument,
            line.Entry.Stream,
            line.Entry.Version,
            line.Entry.Type,
            line.Entry.Description,
            line.Entry.Reason,
            string.Join("; ", line.Entry.Changes),
            line.Entry.Hash,
        ];

    private static string Describe(TrailFilter filter)
    {
        (string Name, string? Value)[] conditions =
        [
            ("run", filter.Run),
            ("instrument", filter.Instrument),
            ("person", filter.Person),
            ("kind", filter.Kind),
            ("site", filter.Site),
            ("from", filter.From?.UtcDateTime.ToString("u")),
            ("to", filter.To?.UtcDateTime.ToString("u")),
        ];
        var given = conditions
            .Where(one => !string.IsNullOrWhiteSpace(one.Value))
            .Select(one => $"{one.Name} {one.Value}");
        return string.Join(", ", given.DefaultIfEmpty("all entries"));
    }
}
