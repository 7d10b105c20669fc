using System.Diagnostics;
using MassTransit;
using Microsoft.Extensions.Logging;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Hosting.Operation;
using Retention.Processing;
using Retention.ReadModels.Fleet;
using Retention.Science;
using Retention.Store.Events;

namespace Retention.Hosting.Workers;

/// <summary>
/// One service's step on a run's way. It acts only while the run waits for that step, and its commit is guarded by the
/// stream's version, so a repeated message does nothing. A run is parked if its step keeps faulting, or keeps ending
/// the process.
/// </summary>
public abstract class RunStepConsumer<TMessage>(string role, EventStore eventStore, WorkClaims claims, ILogger log)
    : IConsumer<TMessage>
    where TMessage : RunMessage
{
    // One fault may be chance, so the step is repeated. This many park the run until a person retries it.
    private const int MaxFaults = 3;

    protected EventStore EventStore => eventStore;

    protected string Actor { get; } = Actors.Service(role);

    public async Task Consume(ConsumeContext<TMessage> context)
    {
        var cancellationToken = context.CancellationToken;
        Activity.Current?.SetTag("retention.run", context.Message.RunId);
        while (
            await eventStore.LoadAsync<Run>(context.Message.RunId, cancellationToken) is { } run
            && RunPipeline.NextMessage(run) is TMessage
        )
        {
            await using var claim = await claims.TryClaimAsync(run.Id, context.Message, cancellationToken);
            if (claim is null)
                return;
            var unitOfWork = eventStore.Begin(Actor);
            var started = TimeProvider.System.GetUtcNow();
            try
            {
                var outcome =
                    claim.Deaths >= WorkClaims.MaxDeaths
                        ? new StepFaulted($"{role}: {WorkClaim.TooManyDeaths}", Parked: true)
                        : await OutcomeAsync(run, unitOfWork, cancellationToken);
                if (outcome is null)
                    return;
                unitOfWork.Append(run, outcome);
                // The commit also queues the run's next message. If another writer came first, load the run again.
                if (!await claim.TryFinishAsync(unitOfWork, cancellationToken))
                    continue;
                StepMetrics.Record(role, run, started, outcome);
                return;
            }
            catch
            {
                StepMetrics.Record(role, run, started, null);
                throw;
            }
        }
    }

    /// <summary>Does the step and gives the event that records it; null when the run must wait for another.</summary>
    protected abstract Task<DomainEvent?> WorkAsync(
        Run run,
        UnitOfWork unitOfWork,
        CancellationToken cancellationToken
    );

    private async Task<DomainEvent?> OutcomeAsync(Run run, UnitOfWork unitOfWork, CancellationToken cancellationToken)
    {
        try
        {
            return await WorkAsync(run, unitOfWork, cancellationToken);
        }
        catch (InputException refusal)
        {
            return new RunFailed(refusal.In(run.File.Name).Message);
        }
        catch (Exception fault) when (!Faults.IsTransient(fault))
        {
            log.LogError(fault, "{Role} faulted on run {Run}", role, run.Id);
            return new StepFaulted($"{role}: {fault.Message}", Parked: run.Faults + 1 >= MaxFaults);
        }
    }
}
