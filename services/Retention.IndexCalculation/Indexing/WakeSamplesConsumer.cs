using Marten;
using MassTransit;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Store.Journaling;

namespace Retention.IndexCalculation.Indexing;

/// <summary>Lets the samples that waited for a ladder go on.</summary>
internal sealed class WakeSamplesConsumer(Journal journal) : IConsumer<LadderSettled>
{
    public async Task Consume(ConsumeContext<LadderSettled> context)
    {
        await using var query = journal.Query();
        var waiting = await query
            .Query<Run>()
            .Where(run => run.InstrumentId == context.Message.InstrumentId && run.Status == RunStatus.Integrated)
            .Select(run => run.Id)
            .ToListAsync(context.CancellationToken);
        var commit = journal.Begin(Actors.Service(IndexCalculationService.Name));
        foreach (var id in waiting)
            commit.Send(new IndexRun(id));
        await commit.TrySaveAsync(context.CancellationToken);
    }
}
