using Microsoft.Extensions.Logging;
using Retention.Contracts.Streams;
using Retention.Contracts.Studies;
using Retention.Hosting.Workers;
using Retention.Processing.Studies;
using Retention.ReadModels.Batches;
using Retention.Store.Events;

namespace Retention.Thermodynamics.Refitting;

/// <summary>
/// Fits a study, unless its last fit was made from the same inputs. So it may be asked any number of times, by any
/// process.
/// </summary>
internal sealed class StudyFitter(
    EventStore eventStore,
    StudyInputs inputs,
    StudyStep step,
    BatchTable batches,
    ILogger<StudyFitter> log
)
{
    public async Task UpdateAsync(string id, CancellationToken cancellationToken)
    {
        // The study is read before its runs, so the guard on its version also keeps an older fit from following a newer
        // one.
        while (await eventStore.LoadAsync<Study>(id, cancellationToken) is { IsClosed: false } study)
        {
            var selection = await inputs.SelectAsync(study, cancellationToken);
            if (study.IsUpToDate(selection.Hash))
                return;
            // A batch gets one refit, and not one for each mixture of old and new revisions on its way.
            if (
                !study.AwaitsFit
                && await batches.AwaitsAnyAsync(selection.Runs.Select(run => run.Id), cancellationToken)
            )
                return;
            var unitOfWork = eventStore.Begin(Actors.Service(ThermodynamicsService.Name));
            unitOfWork.Append(study, await FitAsync(study, selection, unitOfWork, cancellationToken));
            if (await unitOfWork.TrySaveAsync(cancellationToken))
                return;
        }
    }

    private async Task<DomainEvent> FitAsync(
        Study study,
        Selection selection,
        UnitOfWork unitOfWork,
        CancellationToken cancellationToken
    )
    {
        try
        {
            return await step.RunAsync(study, selection, unitOfWork, cancellationToken);
        }
        catch (Exception fault) when (!Faults.IsTransient(fault))
        {
            log.LogError(fault, "The study {Study} could not be fitted", study.Id);
            return new StudyFaulted(study.Edition, selection.Hash, fault.Message);
        }
    }
}
