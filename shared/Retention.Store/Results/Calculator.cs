using System.Globalization;
using Retention.Contracts.Instruments;
using Retention.Contracts.Runs;
using Retention.Formats;
using Retention.Formats.Methods;
using Retention.Science;
using Retention.Science.Analysis;
using Retention.Science.Identification;
using Retention.Science.Indices;
using Retention.Science.Methods;
using Retention.Science.Peaks;
using Retention.Store.Content;
using Retention.Store.Journaling;

namespace Retention.Store.Results;

/// <summary>A run's result, and the ladder that it offers to other runs.</summary>
/// <param name="Calibration">The other run whose ladder it used.</param>
public sealed record Evaluation(RunResult Result, LadderVersion? Calibration, Ladder? OwnLadder);

/// <summary>
/// Feeds stored content to the functions that <c>retention analyze</c> calls. The services, previews, batches and replays all
/// compute through this, so they cannot disagree.
/// </summary>
public sealed class Calculator(ContentSource contents)
{
    /// <summary>The position of the method's channel, and whether the file is a table with carbon numbers.</summary>
    public static (string Channel, bool ListsLadder) Peek(SourceFile file, Method method)
    {
        var recording = Recording.Read(file, method.TimeUnit);
        return (
            ChannelChoice.Pick(recording, method.Channel).ToString(CultureInfo.InvariantCulture),
            method.Technique != Technique.Cze && recording.PeakTable?.Any(peak => peak.Carbon is not null) == true
        );
    }

    /// <summary>The run's own channel; null for a table of peaks.</summary>
    public static Channel? ChannelOf(Run run, Recording recording) =>
        recording.PeakTable is null ? recording.Channels[ChannelChoice.Pick(recording, run.Channel)] : null;

    public static RunAcquired Acquire(Run run, Recording recording)
    {
        var channel = ChannelOf(run, recording);
        var injection = channel?.Injection ?? new();
        return new RunAcquired(
            recording.Format,
            channel?.Name,
            channel?.Unit,
            channel?.Trace.Count,
            new RunLabels(injection.Sample, injection.Operator, injection.AcquiredAt),
            injection.AcquiredText
        );
    }

    /// <summary>The ladder of a run that a sample names.</summary>
    public static LadderVersion OfferOf(Run ladder) =>
        ladder.Offer
        ?? throw new InputException(
            $"Its ladder {ladder.File.Name} (run {ladder.Id}) {(ladder.IsVoid ? "is void." : ladder.Problem is { } problem ? $"failed: {problem}" : "is not a ladder.")}"
        );

    public static PeaksIntegrated Record(Measurement measurement, Commit commit) =>
        new(commit.Keep(measurement), measurement.Peaks.Count, PeakIntegrator.Version);

    public static RunIndexed Record(Evaluation evaluation, Run run, Commit commit) =>
        new(
            run.Revisions.Count + 1,
            commit.Keep(evaluation.Result),
            RunEvaluator.Version,
            evaluation.Result.Peaks.Count(peak => peak.Index is not null),
            evaluation.Result.Peaks.Count(peak => peak.Name is not null),
            evaluation.Calibration,
            evaluation.OwnLadder is { } ladder ? commit.Keep(ladder) : null
        );

    public async Task<Recording> ReadAsync(Run run, Recipe recipe, CancellationToken cancellation)
    {
        var companions = await Task.WhenAll(run.Companions.Select(file => OpenAsync(file, cancellation)));
        return Recording.Read(
            await OpenAsync(run.File, cancellation) with
            {
                Companions = companions,
            },
            recipe.Method.TimeUnit
        );
    }

    public async Task<Measurement> MeasureAsync(Run run, Recipe recipe, CancellationToken cancellation) =>
        await MeasureAsync(run, recipe, await ReadAsync(run, recipe, cancellation), cancellation);

    /// <summary>For a caller that has read the run's file already.</summary>
    public async Task<Measurement> MeasureAsync(
        Run run,
        Recipe recipe,
        Recording recording,
        CancellationToken cancellation
    )
    {
        var blank = recipe.Blank is { } file
            ? Recording.Read(await OpenAsync(file, cancellation), recipe.Method.TimeUnit)
            : null;
        return Measurer.Measure(recording, recipe.Method with { Channel = run.Channel }, blank);
    }

    /// <param name="calibration">The other run whose ladder governs this one, if it takes one and one does.</param>
    public async Task<Evaluation> EvaluateAsync(
        Run run,
        Recipe recipe,
        Measurement measurement,
        LadderVersion? calibration,
        CancellationToken cancellation
    )
    {
        var ladder = calibration is null ? null : await contents.SharedAsync<Ladder>(calibration.Ladder, cancellation);
        var libraries = await Task.WhenAll(
            recipe.Libraries.Select(library => contents.SharedAsync<Library>(library.Hash, cancellation))
        );
        var method = recipe.TakesLadder(run.ListsLadder) ? recipe.Method.ForSample() : recipe.Method;
        var named = PeakNames.Apply(measurement, recipe.PeakNames);
        var own = recipe.IsLadder(run.ListsLadder) ? Ladder.Assign(named, method) : null;
        return new Evaluation(RunEvaluator.Evaluate(named, method, ladder, libraries), calibration, own);
    }

    private async Task<SourceFile> OpenAsync(StoredFile file, CancellationToken cancellation) =>
        new(file.Name, await contents.BytesAsync(file.Hash, cancellation));
}
