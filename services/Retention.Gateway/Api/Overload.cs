using System.Diagnostics.Metrics;
using System.Globalization;
using System.Threading.RateLimiting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging;
using Retention.Hosting;
using Retention.Hosting.Operation;
using Retention.Hosting.Workers;
using Retention.ReadModels.Fleet;

namespace Retention.Gateway.Api;

/// <summary>
/// Turns files away, before reading them, when there are too many at once or the services are too far behind. Their
/// senders keep them.
/// </summary>
internal sealed class Overload(BacklogReader backlog, IConfiguration configuration, ILogger<Overload> log)
    : PeriodicJob(TimeSpan.FromSeconds(2), log)
{
    private static readonly Counter<long> TurnedAway = Telemetry.Meter.CreateCounter<long>(
        "retention.uploads.turned_away",
        "{upload}",
        "Uploads that were told to come back later."
    );

    // A few minutes of work for a small server: enough to absorb a burst, and little enough not to delay a live run.
    private readonly int mostPending = configuration.Number("MOST_PENDING", 1, 1_000_000_000) ?? 10_000;

    // Each upload in progress holds its file in memory. The same number may queue, with their bodies unread.
    private readonly ConcurrencyLimiter uploads = Limiter(configuration.Number("MOST_UPLOADS", 1, 10_000) ?? 32);

    private volatile int pending;

    public async Task AdmitAsync(HttpContext http, bool addsRun, RequestDelegate handler)
    {
        if (addsRun && pending >= mostPending)
        {
            await TurnAwayAsync(
                http,
                StatusCodes.Status503ServiceUnavailable,
                seconds: 5,
                "Too many runs are waiting to be processed."
            );
            return;
        }
        using var turn = await uploads.AcquireAsync(1, http.RequestAborted);
        await (
            turn.IsAcquired
                ? handler(http)
                : TurnAwayAsync(
                    http,
                    StatusCodes.Status429TooManyRequests,
                    seconds: 1,
                    "Too many files are arriving at once."
                )
        );
    }

    public override void Dispose()
    {
        uploads.Dispose();
        base.Dispose();
    }

    protected override async Task RunOnceAsync(CancellationToken cancellationToken) =>
        pending = (await backlog.ReadAsync(cancellationToken)).Pending;

    private static ConcurrencyLimiter Limiter(int most) => new(new() { PermitLimit = most, QueueLimit = most });

    private static Task TurnAwayAsync(HttpContext http, int status, int seconds, string cause)
    {
        TurnedAway.Add(1, KeyValuePair.Create<string, object?>("status", status));
        http.Response.Headers.RetryAfter = seconds.ToString(CultureInfo.InvariantCulture);
        return TypedResults
            .Problem($"{cause} This file was not taken: send it again shortly.", statusCode: status)
            .ExecuteAsync(http);
    }
}
