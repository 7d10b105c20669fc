using Microsoft.Extensions.Logging;
using Retention.Contracts.Streams;
using Retention.Contracts.Studies;
using Retention.Hosting.Workers;
using Retention.Science.Studies;
using Retention.Store.Batches;
using Retention.Store.Journaling;
using Retention.Store.Studies;

namespace Retention.Thermodynamics.Refitting;

/// <summary>Fits a study, unless its last fit was made from the same inputs. So it may be asked any number of times, by any process.</summary>
internal sealed class StudyFitter(Journal journal, StudyInputs inputs, BatchTable batches, ILogger<StudyFitter> log)
{
    public async Task UpdateAsync(string id, CancellationToken cancellation)
    {
        // The study is read before its runs, so the guard on its version also keeps an older fit from following a newer one.
        while (await journal.LoadAsync<Study>(id, cancellation) is { IsClosed: false } study)
        {
            var selection = await inputs.SelectAsync(study, cancellation);
            if (study.IsUpToDate(selection.Hash))
                return;
            // A batch gets one refit, and not one for each mixture of old and new revisions on its way.
            if (!study.AwaitsFit && await batches.AwaitsAnyAsync(selection.Runs.Select(run => run.Id), cancellation))
                return;
            var commit = journal.Begin(Actors.Service(ThermodynamicsService.Name));
            commit.Append(study, await FitAsync(study, selection, commit, cancellation));
            if (await commit.TrySaveAsync(cancellation))
                return;
        }
    }

    private async Task<DomainEvent> FitAsync(
        Study study,
        Selection selection,
        Commit commit,
        CancellationToken cancellation
    )
    {
        try
        {
            var kind = StudyKind.Named(study.Definition.Kind);
            var gathered = await inputs.GatherAsync(study, kind, selection.Runs, cancellation);
            var result = kind.Fit(gathered.Observations, study.Definition.Options);
            var record = commit.Keep(new FitRecord(study.Definition, gathered.Runs, result, gathered.Warnings));
            return new StudyFitted(
                (study.Fit?.Fit ?? 0) + 1,
                study.Edition,
                selection.Hash,
                record,
                StudyKind.Version,
                gathered.Runs.Count,
                result.Fits.Count,
                result.Refusals.Count
            );
        }
        catch (Exception fault) when (!Faults.IsPassing(fault))
        {
            log.LogError(fault, "The study {Study} could not be fitted", study.Id);
            return new StudyFaulted(study.Edition, selection.Hash, fault.Message);
        }
    }
}
