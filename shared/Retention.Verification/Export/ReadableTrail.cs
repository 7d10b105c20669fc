using System.Net;
using Retention.Contracts.Api;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Store.Events;
using Retention.Verification.Checks;

namespace Retention.Verification.Export;

/// <summary>
/// An export's events as one page that any browser shows and prints, with no script and nothing to fetch.
/// </summary>
internal sealed class ReadableTrail : IAsyncDisposable
{
    private const string Style = """
        body { font: 14px/1.4 system-ui, sans-serif; margin: 2rem auto; max-width: 72rem; padding: 0 1rem; color: #1a1a1a }
        h2 { font-size: 1rem; margin: 2rem 0 .4rem; break-after: avoid }
        table { border-collapse: collapse; width: 100%; table-layout: fixed } tr { break-inside: avoid }
        th, td { border-top: 1px solid #ccc; padding: .25rem .5rem; text-align: left; vertical-align: top; overflow-wrap: anywhere }
        th:nth-child(1) { width: 3rem } th:nth-child(2) { width: 10rem } th:nth-child(3) { width: 12rem } td div { color: #444 } a { margin-right: .6rem }
        """;

    private readonly StreamWriter page;
    private readonly AuditSource source;
    private string? stream;
    private StreamState? state;

    public ReadableTrail(Stream output, AuditSource source)
    {
        page = new StreamWriter(output, leaveOpen: true);
        this.source = source;
        page.Write(
            $"""
            <!DOCTYPE html>
            <html lang="en"><meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>Audit trail</title><style>{Style}</style>
            <h1>Audit trail of {Text(source.Scope.ToString())}</h1>
            <p>This page tells what {ArchiveLayout.Events} holds. To check the archive: <code>retention audit verify FILE.zip --key KEY.pem</code></p>

            """
        );
    }

    public async Task AddAsync(
        AuditRecord record,
        IEnumerable<ContentReference> cited,
        CancellationToken cancellationToken
    )
    {
        if (record.Stream != stream)
        {
            var title = record.Entry?.Event is FileReceived { File.Name: var name } received
                ? $"{name} on {received.Instrument} ({record.Stream})"
                : record.Stream;
            await page.WriteAsync(
                $"{(stream is null ? "" : "</table>\n")}<h2>{Text(title)}</h2>\n<table><tr><th>Entry<th>Time "
                    + "(UTC)<th>Who<th>What\n"
            );
            stream = record.Stream;
            state = null;
        }
        if (await TellAsync(record, cancellationToken) is not { } line)
        {
            await page.WriteAsync(
                $"<tr><td>{record.Version}<td><td><td><strong>This entry is broken. Verify the archive.</strong>\n"
            );
            return;
        }
        var details = line
            .Changes.Select(change => change.ToString())
            .Prepend(line.Reason is null ? null : $"Reason: {line.Reason}")
            .OfType<string>()
            .Append(record.Flaw)
            .OfType<string>()
            .Select(detail => $"<div>{Text(detail)}</div>");
        var links = cited
            .Where(content => content.IsCertain)
            .Select(content =>
                $"<a href=\"{(content.File is null ? ArchiveLayout.NameOf(content) : ArchiveLayout.FolderOf(content.Hash))}\">{Text(content.File ?? content.Field)}</a>"
            );
        await page.WriteAsync(
            $"<tr><td>{line.Version}<td>{line.At.UtcDateTime:yyyy-MM-dd HH:mm:ss}<td>{Text(line.Actor)}<td>{Text(line.Description)} {string.Concat(links)}{string.Concat(details)}\n"
        );
    }

    public async ValueTask DisposeAsync()
    {
        await page.WriteAsync(stream is null ? "</html>\n" : "</table></html>\n");
        await page.DisposeAsync();
    }

    private static string Text(string text) => WebUtility.HtmlEncode(text);

    private async Task<HistoryLine?> TellAsync(AuditRecord record, CancellationToken cancellationToken)
    {
        if (record.Entry is not { } entry)
            return null;
        try
        {
            var before = state;
            state = StreamKind.Fold(before, entry, record.Hash);
            return History.Line(
                new KeptEntry(entry, record.Hash),
                await History.ChangesAsync(source.Contents, entry, before, state, cancellationToken)
            );
        }
        catch (Exception fault) when (!Interruption.Caused(fault))
        {
            return null;
        }
    }
}
