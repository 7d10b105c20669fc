using Retention.Contracts.Runs;
using Retention.Formats;
using Retention.Formats.Methods;
using Retention.Science;
using Retention.Science.Methods;
using Retention.Science.Signals;
using Retention.Store.Content;

namespace Retention.Processing.Runs;

/// <summary>Step 1: reads a run's file and records what it holds. The trace is not stored again.</summary>
public sealed class AcquisitionStep(ContentSource contents)
{
    // An instrument's clock may be some minutes fast. A wrong zone puts it out by half an hour or more.
    private static readonly TimeSpan ClockAllowance = TimeSpan.FromMinutes(30);

    /// <summary>The key of the method's channel, and whether the file is a table with carbon numbers.</summary>
    public static (string Channel, bool ListsLadder) ProbeFile(SourceFile file, Method method)
    {
        using var disk = new DiskMemoryPool();
        var recording = WorkingMemory.From(disk, () => Recording.ReadWith(file, method));
        var channel = ChannelChoice.Key(recording, method.Channel);
        var hasCarbonNumbers =
            ChannelChoice.Part(recording, method.Channel).PeakTable?.Any(peak => peak.Carbon is not null) == true;
        return (channel, hasCarbonNumbers && method.Technique != Technique.Cze);
    }

    /// <summary>The run's own channel; null for a table of peaks.</summary>
    public static Channel? ChannelOf(Run run, Recording recording) => ChannelChoice.Select(recording, run.Channel);

    /// <summary>The event that ends this step.</summary>
    public static RunAcquired Record(Run run, Recording recording)
    {
        var channel = ChannelOf(run, recording);
        var injection = channel?.Injection ?? new() { Sample = ChannelChoice.Part(recording, run.Channel).Sample };
        return new RunAcquired(
            recording.Format,
            channel?.Name,
            channel?.Unit,
            channel?.Trace.Count,
            LabelsOf(injection, run),
            injection.AcquiredText
        );
    }

    public async Task<RunAcquired> RunAsync(Run run, CancellationToken cancellationToken)
    {
        using var opened = await OpenAsync(run, run.Recipe, cancellationToken);
        return Record(run, opened.Recording);
    }

    /// <summary>The traces of the run's stored file. For its scans, use <see cref="OpenAsync"/>.</summary>
    public async Task<Recording> ReadAsync(Run run, Recipe recipe, CancellationToken cancellationToken)
    {
        using var opened = await OpenFilesAsync(run, recipe, outlivesFile: true, cancellationToken);
        return opened.Recording;
    }

    /// <summary>
    /// Reads the run's stored file, with the files that came beside it, once the process has room for them and the blank.
    /// </summary>
    public Task<OpenRecording> OpenAsync(Run run, Recipe recipe, CancellationToken cancellationToken) =>
        OpenFilesAsync(run, recipe, outlivesFile: false, cancellationToken);

    /// <summary>Reads the traces of the blank that the recipe subtracts; null if it has none.</summary>
    internal async Task<Recording?> ReadBlankAsync(Recipe recipe, CancellationToken cancellationToken)
    {
        if (recipe.Blank is not { } file)
            return null;
        using var blank = await contents.OpenAsync(file, cancellationToken);
        return Recording.ReadWith(blank.File, recipe.Method);
    }

    /// <param name="outlivesFile">Whether the traces are used after the file is closed, and so cannot lie on disk.</param>
    private async Task<OpenRecording> OpenFilesAsync(
        Run run,
        Recipe recipe,
        bool outlivesFile,
        CancellationToken cancellationToken
    )
    {
        var bytes = run.File.Length + run.Companions.Sum(file => (long)file.Length) + (recipe.Blank?.Length ?? 0);
        var opened = new OpenRecording(await contents.AdmitAsync(bytes, cancellationToken));
        try
        {
            var companions = new List<SourceFile>();
            foreach (var file in run.Companions)
                companions.Add(opened.Hold(await contents.OpenAsync(file, cancellationToken)));
            var raw = opened.Hold(await contents.OpenAsync(run.File, cancellationToken));
            Recording Read() => Recording.ReadWith(raw with { Companions = companions }, recipe.Method);
            opened.Recording = outlivesFile ? Read() : WorkingMemory.From(opened.LongTraces, Read);
            return opened;
        }
        catch
        {
            opened.Dispose();
            throw;
        }
    }

    // The zone is the one that came with the file, so the outcome does not depend on when this step runs.
    private static RunLabels LabelsOf(Injection injection, Run run)
    {
        var labels = new RunLabels(injection.Sample, injection.Operator, injection.AcquiredAt).InZone(
            run.Labels.TimeZone,
            isClockTime: injection.TimeBasis != TimeBasis.Instant
        );
        return labels with { TimeDoubt = labels.TimeDoubt ?? DoubtOf(injection, labels.AcquiredAt, run.CreatedAt) };
    }

    private static string? DoubtOf(Injection injection, DateTimeOffset? acquiredAt, DateTimeOffset receivedAt)
    {
        if (injection is { AcquiredAt: null, AcquiredText: not null })
            return TimeDoubts.UnreadableDate;
        if (acquiredAt > receivedAt + ClockAllowance)
            return TimeDoubts.AfterReceipt;
        if (injection.TimeBasis == TimeBasis.LocalClockOrUtc && acquiredAt != injection.AcquiredAt)
            return TimeDoubts.ClockOrUtc;
        return null;
    }
}
