using Retention.Contracts.Runs;
using Retention.Formats;
using Retention.Formats.Methods;
using Retention.ReadModels.Runs;
using Retention.Science.Analysis;
using Retention.Science.Peaks;
using Retention.Science.Signals;
using Retention.Store.Content;
using Retention.Store.Events;

namespace Retention.Processing.Runs;

/// <summary>Step 2: finds and measures a run's peaks, with the functions that <c>retention analyze</c> calls.</summary>
public sealed class IntegrationStep(ContentSource contents)
{
    private readonly AcquisitionStep acquisition = new(contents);

    /// <summary>Stores the measurement, and gives the event that ends this step.</summary>
    public static PeaksIntegrated Record(Measurement measurement, UnitOfWork unitOfWork) =>
        new(unitOfWork.Store(measurement), measurement.Peaks.Count, PeakIntegrator.Version);

    public async Task<PeaksIntegrated> RunAsync(Run run, UnitOfWork unitOfWork, CancellationToken cancellationToken)
    {
        using var opened = await acquisition.OpenAsync(run, run.Recipe, cancellationToken);
        if (TraceOutlines.IsKeptFor(run) && AcquisitionStep.ChannelOf(run, opened.Recording) is { } channel)
            TraceOutlines.Store(unitOfWork, run, channel);
        return Record(await MeasureAsync(run, run.Recipe, opened.Recording, cancellationToken), unitOfWork);
    }

    public async Task<Measurement> MeasureAsync(Run run, Recipe recipe, CancellationToken cancellationToken)
    {
        using var opened = await acquisition.OpenAsync(run, recipe, cancellationToken);
        return await MeasureAsync(run, recipe, opened.Recording, cancellationToken);
    }

    /// <summary>For a caller that has read the run's file already.</summary>
    public async Task<Measurement> MeasureAsync(
        Run run,
        Recipe recipe,
        Recording recording,
        CancellationToken cancellationToken
    )
    {
        var blank = await acquisition.ReadBlankAsync(recipe, cancellationToken);
        Measurement Measure() => Measurer.Measure(recording, recipe.Method with { Channel = run.Channel }, blank);

        if (recording.Channels.All(channel => channel.Trace.Count <= WorkingMemory.ShortTracePoints))
            return Measure();
        using var disk = new DiskMemoryPool();
        return WorkingMemory.From(disk, Measure);
    }
}
