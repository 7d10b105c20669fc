using Retention.Contracts.Studies;
using Retention.Science.Studies;
using Retention.Store.Events;

namespace Retention.Processing.Studies;

/// <summary>Fits a study to the named peaks of the runs that it selects, and to its table.</summary>
public sealed class StudyStep(StudyInputs inputs)
{
    public static FitRecord Fit(Study study, StudyKind kind, Gathering gathered)
    {
        var result = kind.Fit(gathered.Observations, study.Definition.Options);
        return new FitRecord(study.Definition, gathered.Runs, result, gathered.Warnings);
    }

    /// <summary>Stores a fit, and gives the event that records it.</summary>
    public async Task<StudyFitted> RunAsync(
        Study study,
        Selection selection,
        UnitOfWork unitOfWork,
        CancellationToken cancellationToken
    )
    {
        var kind = StudyKind.Named(study.Definition.Kind);
        var record = Fit(study, kind, await inputs.GatherAsync(study, kind, selection.Runs, cancellationToken));
        return new StudyFitted(
            (study.Fit?.Fit ?? 0) + 1,
            study.Edition,
            selection.Hash,
            unitOfWork.Store(record),
            StudyKind.Version,
            record.Runs.Count,
            record.Result.Fits.Count,
            record.Result.Refusals.Count
        );
    }
}
