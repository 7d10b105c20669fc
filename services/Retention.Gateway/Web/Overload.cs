using System.Diagnostics.Metrics;
using System.Globalization;
using System.Threading.RateLimiting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging;
using Retention.Hosting;
using Retention.Hosting.Operation;
using Retention.Hosting.Workers;
using Retention.ReadModels.Fleet;
using Retention.Store.Content;

namespace Retention.Gateway.Web;

/// <summary>Why an upload is not taken.</summary>
internal sealed record UploadRefusal(int Status, string Detail);

/// <summary>
/// Turns files away, before reading them, when they are too large, too much arrives at once or the services are too far
/// behind. Their senders keep them.
/// </summary>
internal sealed class Overload : PeriodicJob
{
    // So many times the budget of bytes may wait, with their bodies unread.
    private const int QueuedBudgets = 8;

    // A body that does not state its length counts as a large file, of which the usual budget takes eight.
    private const long AssumedBytes = 64 << 20;

    private static readonly Counter<long> TurnedAway = Telemetry.Meter.CreateCounter<long>(
        "retention.uploads.turned_away",
        "{upload}",
        "Uploads that were told to come back later."
    );

    private readonly BacklogReader backlog;
    private readonly int mostPending;
    private readonly ConcurrencyLimiter uploads;
    private readonly ByteLimiter bytes;
    private volatile int pending;

    public Overload(BacklogReader backlog, IConfiguration configuration, ILogger<Overload> log)
        : base(TimeSpan.FromSeconds(2), log)
    {
        this.backlog = backlog;
        // A few minutes of work for a small server: enough to absorb a burst, and little enough not to delay a live run.
        mostPending = configuration.Number("MOST_PENDING", 1, 1_000_000_000) ?? 10_000;
        var mostUploads = configuration.Number("MOST_UPLOADS", 1, 10_000) ?? 32;
        uploads = new(new() { PermitLimit = mostUploads, QueueLimit = mostUploads });
        var megabytes = configuration.Number("MOST_UPLOAD_MB", 1, 1_000_000) ?? 512;
        bytes = new(megabytes, QueuedBudgets * megabytes);
    }

    /// <summary>Waits for the request's turn, which it holds until it ends. Null if it is admitted.</summary>
    public async Task<UploadRefusal?> AdmitAsync(HttpContext http, bool addsRun)
    {
        if (http.Request.ContentLength > Uploads.MaxRequestBytes)
            return new(StatusCodes.Status413PayloadTooLarge, Uploads.TooLarge);
        if (addsRun && pending >= mostPending)
            return TurnAway(
                http,
                StatusCodes.Status503ServiceUnavailable,
                seconds: 5,
                "Too many runs are waiting to be processed."
            );
        // Bytes first, so that large files that wait keep no small one from its turn.
        var isAdmitted =
            Hold(http, await bytes.AcquireAsync(http.Request.ContentLength ?? AssumedBytes, http.RequestAborted))
            && Hold(http, await uploads.AcquireAsync(1, http.RequestAborted));
        return isAdmitted
            ? null
            : TurnAway(http, StatusCodes.Status429TooManyRequests, seconds: 1, "Too many files are arriving at once.");
    }

    public override void Dispose()
    {
        uploads.Dispose();
        bytes.Dispose();
        base.Dispose();
    }

    protected override async Task RunOnceAsync(CancellationToken cancellationToken) =>
        pending = (await backlog.ReadAsync(cancellationToken)).Pending;

    private static bool Hold(HttpContext http, RateLimitLease? lease)
    {
        if (lease is null)
            return true;
        http.Response.RegisterForDispose(lease);
        return lease.IsAcquired;
    }

    private static UploadRefusal TurnAway(HttpContext http, int status, int seconds, string cause)
    {
        TurnedAway.Add(1, KeyValuePair.Create<string, object?>("status", status));
        http.Response.Headers.RetryAfter = seconds.ToString(CultureInfo.InvariantCulture);
        return new(status, $"{cause} This file was not taken: send it again shortly.");
    }
}
