using Marten;
using Microsoft.Extensions.Logging;
using Retention.Contracts.Instruments;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Hosting.Workers;
using Retention.Science.Analysis;
using Retention.Store.Content;
using Retention.Store.Journaling;
using Retention.Store.Results;

namespace Retention.IndexCalculation.Indexing;

internal sealed class IndexRunConsumer(
    Journal journal,
    ContentStore contents,
    Calculator calculator,
    IGrainFactory grains,
    ILogger<IndexRunConsumer> log
) : RunStep<IndexRun>(IndexCalculationService.Name, journal, log)
{
    protected override async Task<DomainEvent?> WorkAsync(Run run, Commit commit, CancellationToken cancellation)
    {
        LadderVersion? calibration = null;
        if (run.TakesLadder)
        {
            if (await IsLadderComingAsync(run, cancellation))
                return null;
            calibration = run.Recipe.LadderRun is { } named
                ? Calculator.OfferOf((await Journal.LoadAsync<Run>(named, cancellation))!)
                : await grains.Instrument(run.InstrumentId!).LadderForAsync(run.Setup, run.AcquiredAt);
        }
        var measurement = await contents.ReadAsync<Measurement>(run.Integration!.Measurement, cancellation);
        return Calculator.Record(
            await calculator.EvaluateAsync(run, run.Recipe, measurement, calibration, cancellation),
            run,
            commit
        );
    }

    // A ladder that comes later still gives the sample a new revision. But one who sends a ladder and then a sample expects
    // the sample's first result to have indices, although the sample may overtake the ladder on the way.
    private async Task<bool> IsLadderComingAsync(Run run, CancellationToken cancellation)
    {
        await using var query = Journal.Query();
        var coming = await query
            .Query<Run>()
            .Where(other => other.IsPendingLadder && other.InstrumentId == run.InstrumentId)
            .ToListAsync(cancellation);
        return coming.Any(ladder =>
            ladder.IsLadder
            && (
                run.Recipe.LadderRun is { } named
                    ? ladder.Id == named
                    : ladder.Setup == run.Setup && !(ladder.Order?.At > run.Order!.At)
            )
        );
    }
}
