using System.Diagnostics;
using System.Threading.Channels;
using Retention.Cli.Terminal;

namespace Retention.Cli.Watch;

/// <summary>
/// Keeps collecting and sending, side by side, so that a server that is slow or away never delays a copy to the spool.
/// </summary>
internal sealed class Agent(
    string root,
    FolderScanner scanner,
    SpoolUploader uploader,
    TimeSpan settle,
    TimeSpan poll,
    WarningDeduplicator warnings
)
{
    // While a run may still be growing, the folder is scanned several times within the settling time.
    private const double LooksPerSettling = 4;
    private const double MinPauseSeconds = 0.05;
    private const double MaxPauseSeconds = 1;

    private static readonly TimeSpan FirstRetry = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan MaxRetryDelay = TimeSpan.FromSeconds(30);

    // An archive of years on a slow share is looked at less often, so that looking takes at most a tenth of the time.
    private const int RestPerLook = 9;

    private readonly Channel<bool> changed = Channel.CreateBounded<bool>(1);
    private readonly Channel<bool> spooled = Channel.CreateBounded<bool>(1);

    private TimeSpan SettlingPause =>
        TimeSpan.FromSeconds(Math.Clamp(settle.TotalSeconds / LooksPerSettling, MinPauseSeconds, MaxPauseSeconds));

    /// <summary>
    /// Spools the folder's runs once they have stopped changing, and makes one attempt to send them, and those that the
    /// server has lost.
    /// </summary>
    public async Task OnceAsync(CancellationToken cancellationToken)
    {
        await CollectAndSendAsync(cancellationToken);
        if (uploader.LostRuns.Resent > 0)
            await CollectAndSendAsync(cancellationToken);
    }

    /// <summary>Runs until cancelled, or until scanning or sending fails.</summary>
    public async Task RunAsync(CancellationToken cancellationToken)
    {
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        Task[] halves = [Task.Run(() => CollectAsync(stopping.Token), stopping.Token), SendAsync(stopping.Token)];
        var first = await Task.WhenAny(halves);
        await stopping.CancelAsync();
        await Task.WhenAll(halves).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!cancellationToken.IsCancellationRequested)
            await first;
    }

    private static async Task WaitAsync(Channel<bool> signal, TimeSpan atMost, CancellationToken cancellationToken)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        timeout.CancelAfter(atMost);
        await ((Task)signal.Reader.ReadAsync(timeout.Token).AsTask()).ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing
        );
        cancellationToken.ThrowIfCancellationRequested();
    }

    // Notifications only make a look come sooner. Network shares drop them, and a system may have none to give.
    private FileSystemWatcher? Listen()
    {
        var watcher = new FileSystemWatcher { IncludeSubdirectories = true };
        watcher.Created += (_, _) => changed.Writer.TryWrite(true);
        watcher.Renamed += (_, _) => changed.Writer.TryWrite(true);
        try
        {
            watcher.Path = root;
            watcher.EnableRaisingEvents = true;
            return watcher;
        }
        catch (Exception none)
            when (none
                    is IOException
                        or ArgumentException
                        or UnauthorizedAccessException
                        or PlatformNotSupportedException
            )
        {
            watcher.Dispose();
            return null;
        }
    }

    private async Task CollectAndSendAsync(CancellationToken cancellationToken)
    {
        for (
            scanner.Collect(() => { }, cancellationToken);
            scanner.IsSettling;
            scanner.Collect(() => { }, cancellationToken)
        )
            await Task.Delay(SettlingPause, cancellationToken);
        await uploader.DeliverAsync(cancellationToken);
    }

    private async Task CollectAsync(CancellationToken cancellationToken)
    {
        while (true)
        {
            await WaitForFolderAsync(cancellationToken);
            await CollectWhilePresentAsync(cancellationToken);
        }
    }

    // A share may be mounted after the agent starts, and may go away. The spool is sent meanwhile.
    private async Task WaitForFolderAsync(CancellationToken cancellationToken)
    {
        const string Subject = "absent folder";
        while (!Directory.Exists(root))
        {
            warnings.Warn(
                Subject,
                $"{root}: there is no such folder, or this account cannot reach it. Waiting for it."
            );
            await Task.Delay(poll, cancellationToken);
        }
        if (warnings.Resolve(Subject))
            Print.Note($"{root} is there, and is watched.");
    }

    private async Task CollectWhilePresentAsync(CancellationToken cancellationToken)
    {
        using var notices = Listen();
        while (Directory.Exists(root))
        {
            var look = Stopwatch.StartNew();
            scanner.Collect(() => spooled.Writer.TryWrite(true), cancellationToken);
            await Task.Delay(
                SettlingPause + TimeSpan.FromTicks(Math.Min(RestPerLook * scanner.LookTook.Ticks, MaxRetryDelay.Ticks)),
                cancellationToken
            );
            if (!scanner.IsSettling && poll - look.Elapsed is { Ticks: > 0 } rest)
                await WaitAsync(changed, rest, cancellationToken);
        }
    }

    private async Task SendAsync(CancellationToken cancellationToken)
    {
        var idle = uploader.LostRuns.Interval < MaxRetryDelay ? uploader.LostRuns.Interval : MaxRetryDelay;
        for (var retry = FirstRetry; ; )
        {
            if (await uploader.DeliverAsync(cancellationToken))
            {
                retry = FirstRetry;
                await WaitAsync(spooled, idle, cancellationToken);
                continue;
            }
            // Random jitter keeps agents that lost the server together from retrying together.
            await Task.Delay(retry * (0.5 + Random.Shared.NextDouble() / 2), cancellationToken);
            retry = retry * 2 < MaxRetryDelay ? retry * 2 : MaxRetryDelay;
        }
    }
}
