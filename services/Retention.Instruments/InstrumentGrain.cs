using Retention.Contracts.Api;
using Retention.Contracts.Instruments;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Hosting.Workers;
using Retention.Instruments.Alerting;
using Retention.ReadModels.Batches;
using Retention.ReadModels.Instruments;
using Retention.Store.Events;
using static Retention.Contracts.Streams.Decisions;

namespace Retention.Instruments;

/// <summary>Holds one instrument's state in memory, and is the only writer of its stream.</summary>
[GrainType(InstrumentGrains.Type)]
internal sealed class InstrumentGrain(
    EventStore eventStore,
    AlertEvaluator alertEvaluator,
    Observations observations,
    LadderTable ladders,
    TimeProvider clock
) : Grain, IInstrumentGrain, IIncomingGrainCallFilter
{
    private static readonly string Self = Actors.Service(InstrumentsService.Name);

    private Instrument? state;

    // Each setup's latest ladders, which serve nearly every live run. Null until they are needed.
    private InstrumentLadders? latestLadders;

    /// <summary>
    /// Before each call, makes sure that memory is as new as the stream. While silos come and go a grain can briefly
    /// live twice, and a commit can succeed unheard; either would hand a sample a superseded ladder, which nothing
    /// would put right.
    /// </summary>
    public async Task Invoke(IIncomingGrainCallContext context)
    {
        try
        {
            if (
                context.InterfaceMethod.DeclaringType == typeof(IInstrumentGrain)
                && await observations.VersionAsync(this.GetPrimaryKeyString(), CancellationToken.None)
                    != state?.StreamVersion
            )
            {
                await ReloadAsync();
            }
            await context.Invoke();
        }
        catch (Exception fault) when (Faults.IsTransient(fault))
        {
            // The database's own exceptions do not cross to another process as what they are.
            throw new TimeoutException($"The instrument's grain cannot reach the store: {fault.Message}");
        }
    }

    public async Task<Instrument> RegisterAsync(string name, string site, string actor)
    {
        await UpdateAsync(actor, null, () => state is null ? Events(new InstrumentRegistered(name, site)) : Events());
        return state!;
    }

    public async Task<Instrument> TakeCalibrationAsync(string runId)
    {
        var run = (await eventStore.LoadAsync<Run>(runId))!;
        await UpdateAsync(Self, null, async () =>
            InstrumentRules.TakeCalibration(await ladders.FindAsync(runId, CancellationToken.None), run)
        );
        return state!;
    }

    public async Task<LadderVersion?> LadderForAsync(Setup setup, DateTimeOffset acquiredAt)
    {
        var known = await LaddersNearAsync(setup, acquiredAt);
        var ladder = LadderRules.ChooseByTime(known, setup, acquiredAt);
        if (ladder is not null && !known.IsSameColumn(ladder.AcquiredAt, acquiredAt))
            throw new TimeoutException($"{ladder.File} is from another column, so the run waits for a newer worker.");
        return ladder;
    }

    public async Task<InstrumentLadders> LaddersNearAsync(Setup setup, DateTimeOffset acquiredAt)
    {
        var known = await LatestLaddersAsync();
        if (known.With(setup).Any(ladder => ladder.AcquiredAt > acquiredAt))
            known = await ladders.AroundAsync(state!, LadderWindow.At(acquiredAt), CancellationToken.None);
        return known.Near(setup, acquiredAt);
    }

    public Task<Refusal?> InstallColumnAsync(ColumnInstalled column, string actor, string? reason) =>
        ChangeAsync(actor, reason, () => InstrumentRules.InstallColumn(state!, column));

    public Task<Refusal?> RecordMaintenanceAsync(MaintenanceRecorded work, string actor) =>
        ChangeAsync(actor, null, () => InstrumentRules.RecordMaintenance(state!, work, actor));

    public Task<Refusal?> MonitorAsync(Monitoring before, Monitoring after, string actor, string reason) =>
        ChangeAsync(actor, reason, () => InstrumentRules.ChangeMonitoring(state!, before, after));

    public Task<Refusal?> AcknowledgeAsync(int alert, string actor, string reason) =>
        UpdateAsync(actor, reason, () => InstrumentRules.Acknowledge(state!, alert, actor));

    public async Task ReviewAsync(bool charts)
    {
        if (state is null)
            return;
        var causes = await alertEvaluator.FindAsync(state, await LatestLaddersAsync(), charts);
        await UpdateAsync(Self, null, () => Events([.. AlertRules.Reconcile(state, causes, charts)]));
    }

    private async Task ReloadAsync() => Hold(await eventStore.LoadAsync<Instrument>(this.GetPrimaryKeyString()));

    private void Hold(Instrument? instrument)
    {
        state = instrument;
        latestLadders = null;
    }

    private async Task<InstrumentLadders> LatestLaddersAsync() =>
        latestLadders ??= await ladders.AroundAsync(state!, LadderWindow.Latest, CancellationToken.None);

    private async Task<Refusal?> ChangeAsync(string actor, string? reason, Func<OperationResult<DomainEvent[]>> decide)
    {
        var refusal = await UpdateAsync(actor, reason, decide);
        if (refusal is null)
            await ReviewAsync(charts: true);
        return refusal;
    }

    private Task<Refusal?> UpdateAsync(string actor, string? reason, Func<OperationResult<DomainEvent[]>> decide) =>
        UpdateAsync(actor, reason, () => Task.FromResult(decide()));

    private async Task<Refusal?> UpdateAsync(
        string actor,
        string? reason,
        Func<Task<OperationResult<DomainEvent[]>>> decide
    )
    {
        while (true)
        {
            var decision = await decide();
            if (decision.IsRefused || decision.Value.Length == 0)
                return decision.Refusal;
            var unitOfWork = eventStore.Begin(actor, reason);
            var next = state is null
                ? unitOfWork.Start<Instrument>(this.GetPrimaryKeyString(), decision.Value)
                : unitOfWork.Append(state, decision.Value);
            foreach (
                var message in decision
                    .Value.Select(domainEvent => AlertRules.Announce(domainEvent, next, clock.GetUtcNow()))
                    .OfType<WebhookMessage>()
            )
                WebhookQueue.Add(unitOfWork, message);
            foreach (var installed in decision.Value.OfType<ColumnInstalled>())
            {
                var near = await ladders.AroundAsync(next, LadderWindow.At(installed.At), CancellationToken.None);
                RecheckQueue.AddLadders(unitOfWork, LadderRules.AffectedByColumn(near, installed.At));
            }
            if (await unitOfWork.TrySaveAsync())
            {
                Hold(next);
                return null;
            }
            await ReloadAsync();
        }
    }
}
