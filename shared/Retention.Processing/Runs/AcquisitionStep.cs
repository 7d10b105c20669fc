using Retention.Contracts.Runs;
using Retention.Formats;
using Retention.Formats.Methods;
using Retention.Science;
using Retention.Science.Methods;
using Retention.Store.Content;

namespace Retention.Processing.Runs;

/// <summary>Step 1: reads a run's file and records what it holds. The trace is not stored again.</summary>
public sealed class AcquisitionStep(ContentSource contents)
{
    /// <summary>The key of the method's channel, and whether the file is a table with carbon numbers.</summary>
    public static (string Channel, bool ListsLadder) ProbeFile(SourceFile file, Method method)
    {
        var recording = Recording.ReadWith(file, method);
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
            new RunLabels(injection.Sample, injection.Operator, injection.AcquiredAt),
            injection.AcquiredText
        );
    }

    public async Task<RunAcquired> RunAsync(Run run, CancellationToken cancellationToken) =>
        Record(run, await ReadAsync(run, run.Recipe, cancellationToken));

    /// <summary>Reads the run's stored file, with the files that came beside it.</summary>
    public async Task<Recording> ReadAsync(Run run, Recipe recipe, CancellationToken cancellationToken)
    {
        var companions = await Task.WhenAll(run.Companions.Select(file => OpenAsync(file, cancellationToken)));
        var raw = await OpenAsync(run.File, cancellationToken);
        return Recording.ReadWith(raw with { Companions = companions }, recipe.Method);
    }

    /// <summary>Reads the blank that the recipe subtracts; null if it has none.</summary>
    internal async Task<Recording?> ReadBlankAsync(Recipe recipe, CancellationToken cancellationToken) =>
        recipe.Blank is { } file ? Recording.ReadWith(await OpenAsync(file, cancellationToken), recipe.Method) : null;

    private async Task<SourceFile> OpenAsync(StoredFile file, CancellationToken cancellationToken) =>
        new(file.Name, await contents.FileAsync(file, cancellationToken));
}
