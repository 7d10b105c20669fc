using System.Net;
using Retention.Cli.Remote;
using Retention.Cli.Terminal;
using Retention.Contracts.Api;
using Retention.Contracts.Streams;

namespace Retention.Cli.Watch;

/// <summary>
/// Finds the acknowledged runs that the server lacks after a restore or a failover, and has the scanner take their
/// originals again.
/// </summary>
/// <remarks>
/// It asks about all runs at the start, once a day, and whenever the store's generation changes. Otherwise it asks for
/// the generation alone.
/// </remarks>
/// <param name="root">The watched folder.</param>
/// <param name="place">The instrument and its site.</param>
/// <param name="poll">How often the folder is scanned.</param>
internal sealed class LostRunFinder(
    ApiClient api,
    string root,
    Submission place,
    AcknowledgedRunsLog acknowledged,
    SeenFilesLog seenFiles,
    TimeSpan poll,
    WarningDeduplicator warnings,
    TimeProvider clock
)
{
    private const string Subject = "lost runs";

    // With the usual poll this is one small request a minute, which a server can take from thousands of agents.
    private const int PollsPerCheck = 12;

    private static readonly TimeSpan MaxInterval = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan FullCheckInterval = TimeSpan.FromDays(1);

    private readonly string instrument = Names.IdOf(place.Instrument);
    private (long At, string Generation)? lastFullCheck;
    private long? lastCheck;

    /// <summary>The time from one check to the next.</summary>
    public TimeSpan Interval { get; } = PollsPerCheck * poll < MaxInterval ? PollsPerCheck * poll : MaxInterval;

    /// <summary>How many originals have been left for the scanner to take again.</summary>
    public int Resent { get; private set; }

    public void Record(SpooledRun spooled, Receipt receipt) =>
        acknowledged.Add(new AcknowledgedRun(instrument, spooled.Name, receipt.Run.Id));

    /// <summary>Makes the next check due at once: a server that was away may come back with less.</summary>
    public void CheckSoon() => lastCheck = null;

    /// <summary>Checks, if that is due.</summary>
    /// <exception cref="ApiException">The server is away.</exception>
    public async Task CheckAsync(CancellationToken cancellationToken)
    {
        if (acknowledged.Runs.Count == 0 || (lastCheck is { } at && clock.GetElapsedTime(at) < Interval))
            return;
        // The originals on a share that is away would be reported as removed.
        if (!Directory.Exists(root))
            return;
        try
        {
            var generation = (await AskAsync([], cancellationToken)).Generation;
            var isUnchanged =
                lastFullCheck is { } full
                && full.Generation == generation
                && clock.GetElapsedTime(full.At) < FullCheckInterval;
            if (!isUnchanged)
            {
                await CheckAllAsync(cancellationToken);
                lastFullCheck = (clock.GetTimestamp(), generation);
            }
            warnings.Resolve(Subject);
        }
        catch (ApiException old) when (old.Status == HttpStatusCode.MethodNotAllowed)
        {
            warnings.Warn(Subject, "The server is too old to say which runs it lacks, so none is sent again.");
        }
        catch (Exception fault)
            when (fault
                    is UnauthorizedAccessException
                        or (IOException and not ApiException)
                        or ApiException { IsAboutRequest: true }
            )
        {
            warnings.Warn(
                Subject,
                $"The check for runs that the server lacks failed, and is repeated: {fault.Message}"
            );
        }
        lastCheck = clock.GetTimestamp();
    }

    private async Task CheckAllAsync(CancellationToken cancellationToken)
    {
        var sent = acknowledged.Runs.Where(run => run.Instrument == instrument).ToLookup(run => run.Run);
        var lost = new List<AcknowledgedRun>();
        foreach (var ids in sent.Select(same => same.Key).Chunk(FindMissingRuns.MaxRuns))
            lost.AddRange((await AskAsync(ids, cancellationToken)).Runs.SelectMany(id => sent[id]));
        if (lost.Count == 0)
            return;

        // An original that is absent is forgotten too, so that it is sent if it comes back.
        var current = lost.FindAll(run => !acknowledged.IsOverwritten(run));
        seenFiles.Forget(current.Select(run => run.Name));
        acknowledged.Remove(lost);
        var held = current.FindAll(run => Path.Exists(Path.Combine(root, run.Name)));
        Resent += held.Count;
        Print.Warning(
            $"The server lacks {Figures.Count(lost.Count, "run")} from {root} that it had acknowledged, as after a "
                + $"restore or a failover. Sending {held.Count:N0} again."
        );
        foreach (var run in lost.ExceptBy(held.Select(one => one.Run), one => one.Run))
            Print.Warning(
                $"Run {run.Run} cannot be sent again: {run.Name} has been removed or overwritten. "
                    + "Put a copy of that file into the folder, and it is sent."
            );
    }

    private Task<MissingRuns> AskAsync(string[] ids, CancellationToken cancellationToken) =>
        api.PostAsync<MissingRuns>(
            "runs/missing",
            new FindMissingRuns(place.Instrument, ids, place.Site),
            cancellationToken
        );
}
