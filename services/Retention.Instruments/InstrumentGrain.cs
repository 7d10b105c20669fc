using Retention.Contracts.Api;
using Retention.Contracts.Instruments;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Hosting.Workers;
using Retention.Instruments.Alerting;
using Retention.ReadModels.Instruments;
using Retention.Store.Events;

namespace Retention.Instruments;

/// <summary>Holds one instrument's state in memory, and is the only writer of its stream.</summary>
[GrainType(InstrumentGrains.Type)]
internal sealed class InstrumentGrain(
    EventStore eventStore,
    AlertEvaluator alertEvaluator,
    Observations observations,
    TimeProvider clock
) : Grain, IInstrumentGrain, IIncomingGrainCallFilter
{
    private static readonly string Self = Actors.Service(InstrumentsService.Name);

    private Instrument? state;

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
        await UpdateAsync(actor, null, () => state is null ? Then(new InstrumentRegistered(name, site)) : Then());
        return state!;
    }

    public async Task<Instrument> TakeCalibrationAsync(string runId)
    {
        var run = (await eventStore.LoadAsync<Run>(runId))!;
        await UpdateAsync(Self, null, () => state!.Calibrations.FirstOrDefault(known => known.RunId == runId)
            == run.Offer
                ? Then()
            : run.Offer is { } offer ? Then(new CalibrationRecorded(offer))
            : Then(new CalibrationWithdrawn(runId, run.File.Name)));
        return state!;
    }

    public Task<LadderVersion?> LadderForAsync(Setup setup, DateTimeOffset acquiredAt) =>
        Task.FromResult(LadderRules.ChooseByTime(state?.Calibrations ?? [], setup, acquiredAt));

    public Task<Refusal?> InstallColumnAsync(ColumnInstalled column, string actor, string? reason) =>
        ChangeAsync(actor, reason, () => state!.Column switch
            {
                { } present
                    when column == new ColumnInstalled(present.Name, present.InstalledAt, present.EarlierInjections) =>
                    Then(),
                { } present when column.At < present.InstalledAt => Refusal.Conflict(
                    $"{present.Name} was installed on {present.InstalledAt.UtcDateTime:yyyy-MM-dd HH:mm} UTC, "
                        + "and the next column cannot be dated before that."
                ),
                _ => Then(column),
            });

    public Task<Refusal?> RecordMaintenanceAsync(MaintenanceRecorded work, string actor) =>
        ChangeAsync(actor, null, () =>
            state!.Maintenance.Contains(new(work.Kind, work.Note, work.At, work.RestartsCharts, actor))
                ? Then()
                : Then(work)
        );

    public Task<Refusal?> MonitorAsync(Monitoring before, Monitoring after, string actor, string reason) =>
        ChangeAsync(actor, reason, () => state!.Monitoring == after ? Then()
            : state.Monitoring == before ? Then(new MonitoringChanged(after))
            : Refusal.Overtaken);

    public Task<Refusal?> AcknowledgeAsync(int alert, string actor, string reason) =>
        UpdateAsync(actor, reason, () => state!.Alerts.FirstOrDefault(known => known.Number == alert) switch
            {
                null => Refusal.NotFound($"{state.Name} has no alert {alert} to acknowledge."),
                { Acknowledgement: null } => Then(new AlertAcknowledged(alert)),
                { Acknowledgement: var seen } => seen.Actor == actor
                    ? Then()
                    : Refusal.Conflict($"{seen.Actor} has acknowledged this alert already."),
            });

    public async Task ReviewAsync(bool charts)
    {
        if (state is null)
            return;
        var causes = await alertEvaluator.FindAsync(state, charts);
        await UpdateAsync(Self, null, () => Then([.. AlertRules.Reconcile(state, causes, charts)]));
    }

    private static OperationResult<DomainEvent[]> Then(params DomainEvent[] events) => events;

    private async Task ReloadAsync() => state = await eventStore.LoadAsync<Instrument>(this.GetPrimaryKeyString());

    private async Task<Refusal?> ChangeAsync(string actor, string? reason, Func<OperationResult<DomainEvent[]>> decide)
    {
        var refusal = await UpdateAsync(actor, reason, decide);
        if (refusal is null)
            await ReviewAsync(charts: true);
        return refusal;
    }

    private async Task<Refusal?> UpdateAsync(string actor, string? reason, Func<OperationResult<DomainEvent[]>> decide)
    {
        while (true)
        {
            var decision = decide();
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
            if (await unitOfWork.TrySaveAsync())
            {
                state = next;
                return null;
            }
            await ReloadAsync();
        }
    }
}
