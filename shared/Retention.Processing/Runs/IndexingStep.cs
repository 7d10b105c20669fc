using Retention.Contracts.Instruments;
using Retention.Contracts.Runs;
using Retention.Science.Analysis;
using Retention.Science.Identification;
using Retention.Science.Indices;
using Retention.Science.Methods;
using Retention.Store.Content;
using Retention.Store.Events;

namespace Retention.Processing.Runs;

/// <summary>A run's result, and the ladder that it offers to other runs.</summary>
/// <param name="Calibration">The other run whose ladder it used; null if it used none, or its own.</param>
/// <param name="OwnLadder">Null unless the run is a ladder.</param>
public sealed record Evaluation(RunResult Result, LadderVersion? Calibration, Ladder? OwnLadder)
{
    /// <summary>What it took from the instrument's other runs; null if nothing.</summary>
    public InstrumentEvidence? Evidence { get; init; }
}

/// <summary>Step 3: indexes and names a run's peaks, with the functions that <c>retention analyze</c> calls.</summary>
public sealed class IndexingStep(ContentSource contents)
{
    /// <summary>Stores the result, and gives the event that ends this step and finishes a revision.</summary>
    public static RunIndexed Record(Evaluation evaluation, Run run, UnitOfWork unitOfWork) =>
        new(
            Revision: run.Revisions.Count + 1,
            Result: unitOfWork.Store(evaluation.Result),
            Algorithm: RunEvaluator.Version,
            Indexed: evaluation.Result.Peaks.Count(peak => peak.Index is not null),
            Named: evaluation.Result.Peaks.Count(peak => peak.Name is not null),
            Calibration: evaluation.Calibration,
            OwnLadder: evaluation.OwnLadder is { } ladder ? unitOfWork.Store(ladder) : null
        )
        {
            Evidence = evaluation.Evidence,
        };

    /// <param name="calibration">What <see cref="LadderRules.Choose"/> gave.</param>
    public async Task<RunIndexed> RunAsync(
        Run run,
        LadderVersion? calibration,
        InstrumentEvidence? evidence,
        UnitOfWork unitOfWork,
        CancellationToken cancellationToken
    )
    {
        var measurement = await contents.ReadAsync<Measurement>(run.Integration!.Measurement, cancellationToken);
        var evaluation = await EvaluateAsync(run, run.Recipe, measurement, calibration, evidence, cancellationToken);
        return Record(evaluation, run, unitOfWork);
    }

    /// <param name="calibration">The other run's ladder that governs this one; null if none does.</param>
    /// <param name="evidence">What <see cref="InstrumentEvidenceFinder"/> gave, or what a result recorded.</param>
    public async Task<Evaluation> EvaluateAsync(
        Run run,
        Recipe recipe,
        Measurement measurement,
        LadderVersion? calibration,
        InstrumentEvidence? evidence,
        CancellationToken cancellationToken
    )
    {
        var ladder = calibration is null
            ? null
            : await contents.SharedAsync<Ladder>(calibration.Ladder, cancellationToken);
        var evaluation = await EvaluateAgainstAsync(run, recipe, measurement, ladder, evidence, cancellationToken);
        return evaluation with { Calibration = calibration };
    }

    /// <summary>As <see cref="EvaluateAsync"/>, with a ladder that need not be stored, as in a preview.</summary>
    public async Task<Evaluation> EvaluateAgainstAsync(
        Run run,
        Recipe recipe,
        Measurement measurement,
        Ladder? ladder,
        InstrumentEvidence? evidence,
        CancellationToken cancellationToken
    )
    {
        var libraries = await Task.WhenAll(
            recipe.Libraries.Select(library => contents.SharedAsync<Library>(library.Hash, cancellationToken))
        );
        var method = recipe.TakesLadder(run.ListsLadder) ? recipe.Method.ForSample() : recipe.Method;
        var named = PeakNames.Apply(measurement, recipe.PeakNames) with
        {
            History = await HistoryAsync(evidence, cancellationToken),
        };
        var ownLadder = recipe.IsLadder(run.ListsLadder) ? Ladder.Assign(named, method) : null;
        if (ownLadder is not null && named.Facts.MassRange is not null && !method.Indexing.DescribesLadder())
            method = WithMembers(method, ownLadder);
        return new Evaluation(RunEvaluator.Evaluate(named, method, ladder, libraries), null, ownLadder)
        {
            Evidence = evidence,
        };
    }

    private async Task<InstrumentHistory?> HistoryAsync(
        InstrumentEvidence? evidence,
        CancellationToken cancellationToken
    )
    {
        if (evidence is null)
            return null;
        return new()
        {
            EarlierLadder = evidence.EarlierLadder is { } earlier
                ? await contents.SharedAsync<Ladder>(earlier.Ladder, cancellationToken)
                : null,
            RepeatabilityPercent = evidence.RepeatabilityPercent,
            IsLadderFromOtherColumn = evidence.IsOtherColumn,
        };
    }

    /// <summary>
    /// States the members that a ladder's spectra numbered, so that the ladder's own peaks get their indices.
    /// </summary>
    private static Method WithMembers(Method method, Ladder ladder) =>
        method with
        {
            Indexing = method.Indexing with
            {
                Series = ladder.Series,
                Members =
                [
                    .. ladder.Members.Select(member => new StatedMember
                    {
                        Carbon = member.Carbon,
                        TimeMin = member.TimeMin,
                    }),
                ],
            },
        };
}
