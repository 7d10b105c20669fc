using Microsoft.Extensions.Logging;
using Retention.Contracts.Batches;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Hosting.Workers;
using Retention.Processing;
using Retention.Processing.Runs;
using Retention.ReadModels.Batches;
using Retention.ReadModels.Fleet;
using Retention.ReadModels.Instruments;
using Retention.Science;
using Retention.Science.Analysis;
using Retention.Science.Batches;
using Retention.Store.Content;
using Retention.Store.Events;

namespace Retention.Reprocessing.Working;

/// <summary>
/// Takes runs through all their remaining steps at once. It writes the events that the live services would.
/// </summary>
/// <param name="unitOfWork">The commit that is saved.</param>
/// <param name="draft">The commit for the runs' events: the same one, except in a preview.</param>
internal sealed class RunReprocessor(
    Batch batch,
    UnitOfWork unitOfWork,
    UnitOfWork draft,
    ContentSource contents,
    LadderLookup ladders,
    ILogger log
)
{
    private readonly RunPipeline pipeline = new(contents);

    /// <summary>Those of the revised runs whose new result is their current one. A preview has none.</summary>
    public List<Observation> Observations { get; } = [];

    public static RunRecord Leave(Leave decision) =>
        new(Report(decision.Run, decision.Outcome) with { Cause = decision.Cause });

    public async Task<List<RunRecord>> ReviseAsync(List<Plan> plans, CancellationToken cancellationToken)
    {
        var records = new List<RunRecord>();
        foreach (var plan in plans)
        {
            cancellationToken.ThrowIfCancellationRequested();
            records.Add(await ReviseAsync(plan, cancellationToken));
        }
        return records;
    }

    /// <summary>Records that a run is not tried again, since its file keeps ending the worker's process.</summary>
    public RunRecord GiveUp(Plan plan) => Fail(plan, [], new InvalidOperationException(WorkClaim.TooManyDeaths));

    private static BatchRun Report(Run run, RunOutcome outcome) =>
        new(run.Id, run.File.Name, run.Instrument, run.Labels.Sample, outcome);

    private async Task<RunRecord> ReviseAsync(Plan plan, CancellationToken cancellationToken)
    {
        var run = plan.Run;
        var steps = new List<DomainEvent>();
        RunResult result;
        IReadOnlyList<ResultDifference> differences;
        try
        {
            (result, differences) = await ComputeAsync(plan, steps, cancellationToken);
        }
        catch (Exception fault) when (!Faults.IsTransient(fault))
        {
            return Fail(plan, steps, fault);
        }
        var revised = draft.Append(
            plan.Request is { } request ? draft.AppendFor(batch.Actor, batch.Reason, run, request) : run,
            steps
        );
        if (draft == unitOfWork && !revised.IsPending && revised.CurrentNumber == revised.Latest!.Number)
            Observations.Add(Observation.Of(revised, result));
        var report = Report(revised, RunOutcome.Done) with
        {
            Before = run.Latest?.Number,
            After = draft == unitOfWork ? revised.Latest!.Number : null,
            AwaitsReview = revised.AwaitsChoice,
            Differences = differences,
        };
        return new RunRecord(report, (run.Offer ?? revised.Offer) is null ? null : run.InstrumentId, revised.Offer);
    }

    private RunRecord Fail(Plan plan, List<DomainEvent> steps, Exception fault)
    {
        var run = plan.Run;
        var cause = fault is InputException refusal
            ? refusal.In(run.File.Name).Message
            : $"{run.File.Name}: reprocessing faulted: {fault.Message}";
        if (fault is not InputException)
            log.LogError(fault, "Batch {Batch} faulted on run {Run}", batch.Id, run.Id);
        // An old run keeps its good result. A new one has nothing else to show, and must say why.
        if (plan.Request is null)
            run = draft.Append(
                run,
                [.. steps, fault is InputException ? new RunFailed(cause) : new StepFaulted(cause, Parked: true)]
            );
        return Leave(new(run, RunOutcome.Failed, cause));
    }

    private async Task<(RunResult Result, IReadOnlyList<ResultDifference> Differences)> ComputeAsync(
        Plan plan,
        List<DomainEvent> steps,
        CancellationToken cancellationToken
    )
    {
        var run = plan.Run;
        var recipe = plan.Recipe;
        Measurement measurement;
        if (plan.Request?.Kept is { } kept)
        {
            measurement = await contents.ReadAsync<Measurement>(kept.Measurement, cancellationToken);
        }
        else
        {
            using var opened = await pipeline.Acquisition.OpenAsync(run, recipe, cancellationToken);
            if (run.Acquisition is null)
            {
                var acquired = AcquisitionStep.Record(run, opened.Recording);
                steps.Add(acquired);
                run = run with { Labels = run.Labels.Or(acquired.Labels) };
            }
            measurement = await pipeline.Integration.MeasureAsync(run, recipe, opened.Recording, cancellationToken);
            steps.Add(IntegrationStep.Record(measurement, draft));
        }

        var (outcome, result) = await EvaluateAsync(plan with { Run = run }, measurement, cancellationToken);
        var differences =
            run.Latest?.Outcome.Result is { } before && before != outcome.Result
                ? Compare(
                    EarlierResult.Read(await contents.BytesAsync(before, cancellationToken)),
                    result,
                    Misfits(recipe, measurement)
                )
                : [];
        steps.Add(outcome);
        return (result, differences);
    }

    private async Task<(RunIndexed Outcome, RunResult Result)> EvaluateAsync(
        Plan plan,
        Measurement measurement,
        CancellationToken cancellationToken
    )
    {
        var ladder = ladders.For(plan.Run, plan.Recipe);
        var evidence = await ladders.EvidenceAsync(plan.Run, plan.Recipe, ladder, cancellationToken);
        var present = new LadderChanged(ladder)
        {
            IsOtherColumn = evidence?.IsOtherColumn,
            IsOrderInDoubt = evidence?.IsOrderInDoubt,
        };
        // With the same ladder the earlier result itself comes back, even if the algorithm has changed since.
        if (plan.Restored?.Outcome is { } earlier && present.IsAsIn(earlier))
        {
            return (
                earlier with
                {
                    Revision = plan.Run.Revisions.Count + 1,
                    Calibration = ladder,
                },
                await contents.ReadAsync<RunResult>(earlier.Result, cancellationToken)
            );
        }
        var evaluation = await pipeline.Indexing.EvaluateAsync(
            plan.Run,
            plan.Recipe,
            measurement,
            ladder,
            evidence,
            cancellationToken
        );
        // A preview's samples are indexed against the ladders that it would make.
        if (evaluation.OwnLadder is { } own)
            unitOfWork.Store(own);
        return (IndexingStep.Record(evaluation, plan.Run, draft), evaluation.Result);
    }

    // The results' hashes differ, so the report must not say that nothing does.
    private static List<ResultDifference> Compare(
        RunResult before,
        RunResult after,
        IEnumerable<ResultDifference> misfits
    ) =>
        [
            .. misfits
                .Concat(ResultComparison.Between(before, after))
                .DefaultIfEmpty(new ResultDifference(DifferenceKind.Other, 0)),
        ];

    private static IEnumerable<ResultDifference> Misfits(Recipe recipe, Measurement measurement) =>
        measurement
            .UnappliedEdits.Select(edit => (Time: edit.TimeMin ?? edit.StartMin, Text: edit.Describe()))
            .Concat(
                recipe
                    .PeakNames.Where(name => PeakNames.Find(measurement.Peaks, name.TimeMin) is null)
                    .Select(name =>
                        (Time: (double?)name.TimeMin, Text: $"name the peak at {name.TimeMin:0.####} min {name.Name}")
                    )
            )
            .Select(misfit => new ResultDifference(DifferenceKind.ManualChange, ResultComparison.Decisive)
            {
                TimeMin = misfit.Time,
                AfterText = misfit.Text,
            });
}
