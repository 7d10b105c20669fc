using System.Threading.RateLimiting;

namespace Retention.Store.Content;

/// <summary>
/// Admits work on large files by their bytes, in the order of arrival. One that exceeds the whole budget runs alone.
/// Small files never wait here.
/// </summary>
/// <param name="budgetMegabytes">What may be in progress at once.</param>
/// <param name="queueMegabytes">What may wait.</param>
public sealed class ByteLimiter(int budgetMegabytes, int queueMegabytes = int.MaxValue) : IDisposable
{
    private const int Megabyte = 1 << 20;

    private readonly ConcurrencyLimiter limiter = new(
        new() { PermitLimit = budgetMegabytes, QueueLimit = queueMegabytes }
    );

    /// <summary>Waits for room. The lease is not acquired if the queue is full; it is null for a small file.</summary>
    public async Task<RateLimitLease?> AcquireAsync(long bytes, CancellationToken cancellationToken) =>
        bytes < ContentSource.LargeBytes
            ? null
            : await limiter.AcquireAsync((int)Math.Min(bytes / Megabyte, budgetMegabytes), cancellationToken);

    public void Dispose() => limiter.Dispose();
}
