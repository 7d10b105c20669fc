using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Retention.Cli.Remote.Runs;
using Retention.Contracts.Streams;
using Retention.Formats;
using Retention.Science;

namespace Retention.Cli.Watch;

/// <summary>Decides when a run is complete, and then copies it to the spool.</summary>
/// <param name="settle">How long it must stay unchanged.</param>
/// <param name="since">Runs that were last written before this are left.</param>
internal sealed class FolderScanner(
    RunFolder folder,
    SeenFilesLog seenFiles,
    Spool spool,
    RoleRules rules,
    TimeSpan settle,
    DateTimeOffset? since,
    WarningDeduplicator warnings,
    TimeProvider clock
)
{
    // What cannot be read is most likely unfinished. After this many times the usual wait it is sent, for the server to
    // keep and explain.
    private const int UnreadableWaitFactor = 360;

    private Dictionary<Sighting, Wait> waiting = [];

    /// <summary>Whether some run has not yet been unchanged for the whole settling time.</summary>
    public bool IsSettling => waiting.Values.Any(wait => wait.Problem is null);

    /// <summary>The runs that have stopped changing but cannot be read, each with the cause.</summary>
    public IEnumerable<(string Name, string Problem)> Unreadable =>
        waiting.Where(pair => pair.Value.Problem is not null).Select(pair => (pair.Key.Name, pair.Value.Problem!));

    /// <summary>How long the last look at the folder took.</summary>
    public TimeSpan LookTook { get; private set; }

    /// <summary>Scans the folder once.</summary>
    /// <param name="spooled">Called after each run that is added to the spool.</param>
    public void Collect(Action spooled, CancellationToken cancellationToken)
    {
        var started = clock.GetTimestamp();
        var fresh = folder
            .Look((path, cause) => warnings.Warn(path, $"{path} cannot be read just now: {cause}"))
            .Where(IsWanted)
            .ToList();
        LookTook = clock.GetElapsedTime(started);
        // The settling time is measured by our own clock: a share's may differ, and a copy keeps its original's date.
        var earlier = waiting;
        waiting = fresh.ToDictionary(
            sighting => sighting,
            sighting => earlier.GetValueOrDefault(sighting) ?? new Wait(clock.GetTimestamp())
        );
        foreach (
            var sighting in fresh.Where(sighting =>
                earlier.ContainsKey(sighting) && clock.GetElapsedTime(earlier[sighting].Since) >= settle
            )
        )
        {
            cancellationToken.ThrowIfCancellationRequested();
            try
            {
                if (Take(sighting, waiting[sighting]))
                    spooled();
            }
            catch (Exception fault) when (fault is InputException or IOException or UnauthorizedAccessException)
            {
                Hold(sighting, fault.Message);
            }
        }
    }

    private static string HashOf(Recording recording)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var channel in recording.Channels)
        {
            hash.AppendData(MemoryMarshal.AsBytes(channel.Trace.TimesMin.Span));
            hash.AppendData(MemoryMarshal.AsBytes(channel.Trace.Signal.Span));
        }
        hash.AppendData(StoredJson.Write(recording.PeakTable));
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    private bool IsWanted(Sighting sighting)
    {
        if (sighting.WrittenAt < since)
            return seenFiles.IsForgotten(sighting.Name);
        return seenFiles.Find(sighting.Name)?.Stamp != sighting.Stamp;
    }

    private bool Take(Sighting sighting, Wait wait)
    {
        var isOverdue =
            clock.GetElapsedTime(wait.Since) >= UnreadableWaitFactor * settle
            || clock.GetUtcNow() - sighting.WrittenAt > TimeSpan.FromDays(1);
        if (wait.IsUnreadable && !isOverdue)
            return false;
        if (!folder.IsAtRest(sighting))
        {
            waiting[sighting] = wait with { Problem = $"{sighting.Name}: another program is writing it." };
            return false;
        }
        var file = SourceFile.Open(folder.PathOf(sighting)) with { Name = sighting.Name };
        Recording? recording = null;
        try
        {
            recording = Recording.Read(file);
        }
        catch (InputException refusal)
        {
            if (!isOverdue)
            {
                waiting[sighting] = wait with { IsUnreadable = true };
                throw refusal.In(sighting.Name);
            }
        }
        // It may have changed while it was read.
        if (!folder.IsAtRest(sighting))
            return false;

        var before = seenFiles.Find(sighting.Name);
        var data = recording is null ? Sha.Of(file.Content.Span) : HashOf(recording);
        if (before?.Data != data)
        {
            if (before is not null)
                warnings.Warn(
                    sighting.Name,
                    $"{sighting.Name} has other data than when it was taken, and is sent as a new run. "
                        + "If that one was unfinished, void it and raise --settle."
                );
            var injection = recording?.Channels is [var first, ..] ? first.Injection : null;
            var isDated = injection is not null && recording!.Channels.All(one => one.Injection.AcquiredAt is not null);
            spool.Add(
                sighting,
                new SpooledRun(
                    sighting.Name,
                    injection?.Sample,
                    isDated ? null : sighting.WrittenAt,
                    file,
                    TableFor(sighting)
                )
            );
        }
        seenFiles.Add(new Taken(sighting.Name, sighting.Stamp, data));
        waiting.Remove(sighting);
        return before?.Data != data;
    }

    // With a mistyped name, ladders that only the table lists would pass for samples.
    private SourceFile? TableFor(Sighting sighting)
    {
        var table = rules.SequenceFor(sighting.Name);
        if (table is null && rules.Sequence is { } name)
        {
            var below = Path.GetDirectoryName(folder.PathOf(sighting));
            warnings.Warn(
                $"table for {below}",
                $"{below}: there is no sequence table '{name}' for its runs, so their names tell ladders from samples."
            );
        }
        return table;
    }

    private void Hold(Sighting sighting, string problem)
    {
        waiting[sighting] = waiting[sighting] with { Problem = problem };
        warnings.Warn(sighting.Name, $"{problem} It may be unfinished, so it waits.");
    }

    private sealed record Wait(long Since, string? Problem = null, bool IsUnreadable = false);
}
