using Retention.Contracts.Api;
using Retention.Contracts.Instruments;
using Retention.Contracts.Streams;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Sites;
using Retention.Store.Events;

namespace Retention.Gateway.Operations.Instruments;

/// <summary>Checks what people record about an instrument, and hands it to the instrument's grain.</summary>
internal sealed class InstrumentChanges(
    EventStore eventStore,
    InstrumentReader reader,
    IGrainFactory grains,
    TimeProvider clock
)
{
    private const int MaxNoteLength = 1000;
    private const int MaxInjections = 10_000_000;
    private const int MaxDays = 3650;

    // The sender's clock may be a little ahead of ours.
    private static readonly TimeSpan Leeway = TimeSpan.FromMinutes(5);

    public Task<OperationResult<InstrumentDetail>> InstallColumnAsync(
        Caller caller,
        string name,
        InstallColumn request,
        CancellationToken cancellationToken
    ) =>
        ChangeAsync(
            caller,
            name,
            Permission.Change,
            Names.Check(request.Name, "A column")
                ?? UnlessWithin(request.EarlierInjections, MaxInjections, "The earlier injections"),
            (grain, instrument) =>
                AtAsync(
                    instrument,
                    request.At,
                    request.IsClockTime,
                    at =>
                        grain.InstallColumnAsync(
                            new(request.Name.Trim(), at, request.EarlierInjections),
                            caller.Actor,
                            request.Reason
                        ),
                    cancellationToken
                ),
            cancellationToken
        );

    public Task<OperationResult<InstrumentDetail>> RecordMaintenanceAsync(
        Caller caller,
        string name,
        RecordMaintenance request,
        CancellationToken cancellationToken
    ) =>
        ChangeAsync(
            caller,
            name,
            Permission.Change,
            string.IsNullOrWhiteSpace(request.Note) || request.Note.Length > MaxNoteLength
                ? Refusal.Invalid($"Say what was done, in at most {MaxNoteLength} characters.")
                : null,
            (grain, instrument) =>
                AtAsync(
                    instrument,
                    request.At,
                    request.IsClockTime,
                    at =>
                        grain.RecordMaintenanceAsync(
                            new(request.Kind, request.Note.Trim(), at, request.RestartCharts),
                            caller.Actor
                        ),
                    cancellationToken
                ),
            cancellationToken
        );

    public Task<OperationResult<InstrumentDetail>> MonitorAsync(
        Caller caller,
        string name,
        ChangeMonitoring request,
        CancellationToken cancellationToken
    ) =>
        ChangeAsync(
            caller,
            name,
            Permission.Administer,
            request == new ChangeMonitoring(request.Reason)
                ? Refusal.Invalid("Give at least one setting to change.")
                : Refusal.UnlessExplained(request.Reason)
                    ?? (request.CheckSample is null ? null : Names.Check(request.CheckSample, "A check sample"))
                    ?? UnlessWithin(request.CalibrationDays, MaxDays, "A ladder's life in days")
                    ?? UnlessWithin(request.SilenceHours, 24 * MaxDays, "The hours of silence")
                    ?? UnlessWithin(request.MostInjections, MaxInjections, "A column's injections"),
            (grain, instrument) =>
                grain.MonitorAsync(
                    instrument.Monitoring,
                    Apply(request, instrument.Monitoring),
                    caller.Actor,
                    request.Reason!
                ),
            cancellationToken
        );

    public Task<OperationResult<InstrumentDetail>> AcknowledgeAsync(
        Caller caller,
        string name,
        int alert,
        Explanation request,
        CancellationToken cancellationToken
    ) =>
        ChangeAsync(
            caller,
            name,
            Permission.Change | Permission.Review,
            Refusal.UnlessExplained(request.Reason),
            (grain, _) => grain.AcknowledgeAsync(alert, caller.Actor, request.Reason!),
            cancellationToken
        );

    private static Monitoring Apply(ChangeMonitoring change, Monitoring present) =>
        new()
        {
            CheckSample = change.CheckSample?.Trim() ?? present.CheckSample,
            CalibrationDays = change.CalibrationDays ?? present.CalibrationDays,
            SilenceHours = change.SilenceHours ?? present.SilenceHours,
            MostInjections = change.MostInjections ?? present.MostInjections,
        };

    private static Refusal? UnlessWithin(double? value, int most, string what) =>
        value is null || (value >= 0 && value <= most)
            ? null
            : Refusal.Invalid($"{what} must be from 0 to {most}, not {value}.");

    /// <summary>Records something at the time that was given, or else at the present one.</summary>
    private async Task<Refusal?> AtAsync(
        Instrument instrument,
        DateTimeOffset? given,
        bool isClockTime,
        Func<DateTimeOffset, Task<Refusal?>> record,
        CancellationToken cancellationToken
    )
    {
        if (given is not { } at)
            return await record(clock.GetUtcNow());
        if (isClockTime)
        {
            var zone = await eventStore.TimeZoneAsync(instrument, cancellationToken);
            if (SiteClock.CheckUnambiguous(at.DateTime, zone) is { } unclear)
                return unclear;
            at = SiteClock.Read(at.DateTime, zone).At;
        }
        if (at > clock.GetUtcNow() + Leeway)
            return Refusal.Invalid($"That time, {SiteClock.Format(at, withSeconds: false)}, is in the future.");
        return await record(at.ToUniversalTime());
    }

    private Task<OperationResult<InstrumentDetail>> ChangeAsync(
        Caller caller,
        string name,
        Permission anyOf,
        Refusal? invalid,
        Func<IInstrumentGrain, Instrument, Task<Refusal?>> ask,
        CancellationToken cancellationToken
    ) =>
        reader
            .FindAsync(caller, name, anyOf, cancellationToken)
            .Then<Instrument, InstrumentDetail>(async instrument =>
                (invalid ?? await ask(grains.Instrument(instrument.Id), instrument)) is { } refusal
                    ? refusal
                    : await reader.DetailAsync(caller, name, cancellationToken)
            );
}
