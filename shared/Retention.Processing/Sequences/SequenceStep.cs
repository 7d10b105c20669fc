using Retention.Contracts.Runs;
using Retention.Contracts.Sequences;
using Retention.Contracts.Streams;
using Retention.Science.Analysis;
using Retention.Science.Sequences;
using Retention.Science.Specifications;
using Retention.Store.Content;
using Retention.Store.Events;

namespace Retention.Processing.Sequences;

/// <summary>Quantifies and judges a sequence from its runs' current results.</summary>
public sealed class SequenceStep(ContentStore contents)
{
    /// <param name="attempts">Each injection's result, or the reason why it has none, in the table's order.</param>
    public static SequenceResult Evaluate(Sequence sequence, IReadOnlyList<Attempt<RunResult>> attempts) =>
        SequenceEvaluator.Combine(sequence.Rows, attempts, sequence.Plan.Method);

    /// <summary>
    /// Appends a revision to the sequence, and to each run the verdict on suitability that applies to it.
    /// </summary>
    /// <param name="runs">The sequence's runs, in the order of injection.</param>
    public async Task RunAsync(
        Sequence sequence,
        List<Run> runs,
        UnitOfWork unitOfWork,
        CancellationToken cancellationToken
    )
    {
        var inputs = runs.ConvertAll(SequenceInput.Of);
        var stored = await contents.FindAsync(inputs.Select(input => input.Result).OfType<string>(), cancellationToken);
        var attempts = inputs.ConvertAll(input => new Attempt<RunResult>(
            input.Result is null ? null : StoredJson.Read<RunResult>(stored[input.Result]),
            input.Error
        ));
        var result = Evaluate(sequence, attempts);

        var number = sequence.Revisions.Count + 1;
        var hash = unitOfWork.Store(new SequenceResultView(number, inputs, result));
        var failures = SequenceRules.FailuresOf(result);
        var causes = SequenceNotes.CausesOf(
            sequence,
            new(number, hash, failures, DateTimeOffset.MaxValue)
            {
                Declaration = sequence.Declarations.Count,
                Inputs = inputs,
            },
            runs.ToDictionary(run => run.Id)
        );
        unitOfWork.Append(
            sequence,
            new SequenceEvaluated(number, hash, SequenceEvaluator.Version, inputs, failures)
            {
                Causes = causes,
                HasWarnings = result.HasWarnings(),
                Samples = SampleTally.Of(result.Samples),
            }
        );
        // Runs carry the verdict of the current revision. That of one held back reaches them when it is approved.
        if (!SequenceSigningRules.HoldsBackLaterRevisions(sequence))
            JudgeRuns(sequence, runs, result, unitOfWork);
    }

    /// <summary>Appends to each run the result's verdict on suitability, where it is new to the run.</summary>
    /// <param name="runs">The result's runs, in the order of injection.</param>
    public static void JudgeRuns(Sequence sequence, IEnumerable<Run> runs, SequenceResult result, UnitOfWork unitOfWork)
    {
        foreach (var (run, injection) in runs.Zip(result.Injections))
        {
            if (SequenceRules.JudgeRun(sequence, run, injection.Result?.Suitability) is { } judged)
                unitOfWork.Append(run, judged);
        }
    }
}
