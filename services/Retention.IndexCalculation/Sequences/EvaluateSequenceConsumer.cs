using MassTransit;
using Retention.Contracts.Batches;
using Retention.Contracts.Runs;
using Retention.Contracts.Sequences;
using Retention.Contracts.Streams;
using Retention.Science.Analysis;
using Retention.Science.Sequences;
using Retention.Store.Batches;
using Retention.Store.Content;
using Retention.Store.Journaling;
using Retention.Store.ReadModels;

namespace Retention.IndexCalculation.Sequences;

/// <summary>Gives a sequence a new revision once its runs have settled, and marks the runs that depend on its suitability checks.</summary>
internal sealed class EvaluateSequenceConsumer(
    Journal journal,
    ContentStore contents,
    SequenceSearch search,
    BatchTable batches
) : IConsumer<EvaluateSequence>, IConsumer<RunSettled>, IConsumer<BatchSettled>
{
    public Task Consume(ConsumeContext<EvaluateSequence> context) =>
        EvaluateAsync(context.Message.SequenceId, context.CancellationToken);

    public async Task Consume(ConsumeContext<RunSettled> context)
    {
        foreach (var id in await search.HoldingAsync([context.Message.RunId], context.CancellationToken))
            await EvaluateAsync(id, context.CancellationToken);
    }

    public async Task Consume(ConsumeContext<BatchSettled> context)
    {
        await foreach (var runs in batches.RevisedAsync(context.Message.BatchId, context.CancellationToken))
        {
            foreach (var id in await search.HoldingAsync([.. runs], context.CancellationToken))
                await EvaluateAsync(id, context.CancellationToken);
        }
    }

    private async Task EvaluateAsync(string id, CancellationToken cancellation)
    {
        while (await journal.LoadAsync<Sequence>(id, cancellation) is { } sequence)
        {
            // In mid-batch the standards and the samples may have been integrated in different ways.
            if (sequence.Revisions.Count > 0 && await batches.AwaitsAnyAsync(sequence.RunIds, cancellation))
                return;
            var runs = sequence.InOrder(await journal.LoadAsync<Run>(sequence.RunIds, cancellation));
            if (runs.Exists(run => run.IsPending) || sequence.Reflects(runs))
                return;
            var inputs = runs.ConvertAll(SequenceInput.Of);
            var stored = await contents.FindAsync(inputs.Select(input => input.Result).OfType<string>(), cancellation);
            var result = SequenceEvaluator.Combine(
                sequence.Rows,
                inputs.ConvertAll(input => new Attempt<RunResult>(
                    input.Result is null ? null : StoredJson.Read<RunResult>(stored[input.Result]),
                    input.Error
                )),
                sequence.Plan.Method
            );

            var commit = journal.Begin(Actors.Service(IndexCalculationService.Name));
            var number = sequence.Revisions.Count + 1;
            commit.Append(
                sequence,
                new SequenceEvaluated(
                    number,
                    commit.Keep(new SequenceResultView(number, inputs, result)),
                    SequenceEvaluator.Version,
                    inputs,
                    result.Suitability.Count == 0
                        ? null
                        : [.. result.Suitability.SelectMany(verdict => verdict.Failures).Distinct()]
                )
            );
            foreach (var (run, injection) in runs.Zip(result.Injections))
            {
                if (
                    injection.Result?.Suitability is { Injections.Count: > 0 } verdict
                    && run.Suitability?.Failures.SequenceEqual(verdict.Failures) != true
                )
                    commit.Append(run, new SuitabilityJudged(id, verdict.Failures));
            }
            if (await commit.TrySaveAsync(cancellation))
                return;
        }
    }
}
