using Microsoft.Extensions.Hosting;
using Npgsql;
using Retention.Gateway.Web;
using Retention.Store;

namespace Retention.Gateway.Pages;

/// <summary>
/// Tells open pages, by server-sent events, that the store has changed. They then fetch their content again.
/// </summary>
internal sealed class LiveChanges(NpgsqlDataSource database, TimeProvider clock, IHostApplicationLifetime lifetime)
{
    public const string Path = LiveRequests.Path;

    // Events are numbered before they commit, so a late one shows only in the count of the last few.
    private const string Mark = """
        select coalesce(max(seq_id) || '.' || count(*), '') from mt_events
        where seq_id > (select max(seq_id) - 1000 from mt_events)
        """;

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(0.5);

    // How long one stream lasts: less than a proxy's usual timeout. The browser then reconnects, which checks its
    // session.
    private static readonly TimeSpan Life = TimeSpan.FromSeconds(50);

    private Reading? last;

    /// <summary>
    /// A text that differs whenever the store has changed. All open pages share one reading, which may be an interval
    /// old.
    /// </summary>
    public async Task<string> MarkAsync(CancellationToken cancellationToken)
    {
        if (last is { } known && clock.GetElapsedTime(known.At) < Interval)
            return known.Mark;
        return (
            last = new Reading(
                clock.GetTimestamp(),
                (await database.Command(Mark, []).ValueAsync<string>(cancellationToken))!
            )
        ).Mark;
    }

    public async Task StreamAsync(HttpContext http)
    {
        using var end = CancellationTokenSource.CreateLinkedTokenSource(
            http.RequestAborted,
            lifetime.ApplicationStopping
        );
        end.CancelAfter(Life);
        http.Response.ContentType = "text/event-stream";
        http.Response.Headers.CacheControl = "no-store";
        http.Response.Headers["X-Accel-Buffering"] = "no";
        try
        {
            for (string? told = null; ; await Task.Delay(Interval, clock, end.Token))
            {
                if (await MarkAsync(end.Token) is var mark && mark != told)
                    await http.Response.WriteAsync($"retry: 1000\ndata: {told = mark}\n\n", end.Token);
            }
        }
        catch (Exception ended) when (ended is OperationCanceledException or NpgsqlException)
        {
            // The browser connects again by itself.
        }
    }

    private sealed record Reading(long At, string Mark);
}
