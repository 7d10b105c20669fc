using Retention.Contracts.Api;
using Retention.Contracts.Instruments;
using Retention.Contracts.Streams;
using Retention.Gateway.Operations.Access;

namespace Retention.Gateway.Operations.Instruments;

/// <summary>Checks what people record about an instrument, and hands it to the instrument's grain.</summary>
internal sealed class InstrumentChanges(InstrumentReader reader, IGrainFactory grains, TimeProvider clock)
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
                ?? UnlessPast(request.At)
                ?? UnlessWithin(request.EarlierInjections, MaxInjections, "The earlier injections"),
            (grain, _) =>
                grain.InstallColumnAsync(
                    new(request.Name.Trim(), When(request.At), request.EarlierInjections),
                    caller.Actor,
                    request.Reason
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
                : UnlessPast(request.At),
            (grain, _) =>
                grain.RecordMaintenanceAsync(
                    new(request.Kind, request.Note.Trim(), When(request.At), request.RestartCharts),
                    caller.Actor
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

    private Refusal? UnlessPast(DateTimeOffset? at) =>
        at > clock.GetUtcNow() + Leeway
            ? Refusal.Invalid("That time is in the future. Times are UTC unless they have an offset.")
            : null;

    private DateTimeOffset When(DateTimeOffset? at) => at?.ToUniversalTime() ?? clock.GetUtcNow();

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
