using System.Diagnostics;
using MassTransit;
using Microsoft.Extensions.Logging;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Hosting.Operation;
using Retention.Science;
using Retention.Store.Journaling;

namespace Retention.Hosting.Workers;

/// <summary>
/// One service's step on a run's way. It acts only while the run waits for that step, and its commit is guarded by the
/// stream's version, so a repeated message does nothing.
/// </summary>
public abstract class RunStep<TMessage>(string role, Journal journal, ILogger log) : IConsumer<TMessage>
    where TMessage : RunMessage
{
    // Once may be chance. The third time, a person should look.
    private const int MostFaults = 3;

    protected Journal Journal => journal;

    protected string Actor { get; } = Actors.Service(role);

    public async Task Consume(ConsumeContext<TMessage> context)
    {
        var cancellation = context.CancellationToken;
        Activity.Current?.SetTag("retention.run", context.Message.RunId);
        while (
            await journal.LoadAsync<Run>(context.Message.RunId, cancellation) is { } run
            && run.NextMessage() is TMessage
        )
        {
            var (commit, started) = (journal.Begin(Actor), TimeProvider.System.GetUtcNow());
            try
            {
                if (await OutcomeAsync(run, commit, cancellation) is not { } outcome)
                    return;
                commit.Append(run, outcome);
                if (!await commit.TrySaveAsync(cancellation))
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
    protected abstract Task<DomainEvent?> WorkAsync(Run run, Commit commit, CancellationToken cancellation);

    private async Task<DomainEvent?> OutcomeAsync(Run run, Commit commit, CancellationToken cancellation)
    {
        try
        {
            return await WorkAsync(run, commit, cancellation);
        }
        catch (InputException refusal)
        {
            return new RunFailed(refusal.In(run.File.Name).Message);
        }
        catch (Exception fault) when (!Faults.IsPassing(fault))
        {
            log.LogError(fault, "{Role} faulted on run {Run}", role, run.Id);
            return new StepFaulted($"{role}: {fault.Message}", Parked: run.Faults + 1 >= MostFaults);
        }
    }
}
