using Retention.Contracts.Streams;

namespace Retention.Contracts.Instruments;

/// <summary>One instrument, keyed by its id. Every call can be repeated without harm.</summary>
public interface IInstrumentGrain : IGrainWithStringKey
{
    /// <summary>Registers the instrument unless it is registered, and gives it either way.</summary>
    Task<Instrument> RegisterAsync(string name, string site, string actor);

    /// <summary>
    /// Reads what ladder a run offers now, if any, and records that. Reading here means that no late call can undo a
    /// newer one.
    /// </summary>
    Task<Instrument> TakeCalibrationAsync(string runId);

    /// <summary>The ladder that governs a sample, if any does. Workers of release 1.0.0 call this.</summary>
    /// <exception cref="TimeoutException">
    /// The ladder is from another column. Such a worker cannot flag that, so the run is left to a later release's.
    /// </exception>
    Task<LadderVersion?> LadderForAsync(Setup setup, DateTimeOffset acquiredAt);

    /// <summary>
    /// The ladders that can matter to one run: the one that would govern it, and the latest before it.
    /// </summary>
    Task<InstrumentLadders> LaddersNearAsync(Setup setup, DateTimeOffset acquiredAt);

    /// <summary>
    /// Records a new column, unless it is dated before the present one. This and the next three give null on success.
    /// </summary>
    Task<Refusal?> InstallColumnAsync(ColumnInstalled column, string actor, string? reason);

    Task<Refusal?> RecordMaintenanceAsync(MaintenanceRecorded work, string actor);

    /// <param name="before">The settings that the change was decided on.</param>
    Task<Refusal?> MonitorAsync(Monitoring before, Monitoring after, string actor, string reason);

    Task<Refusal?> AcknowledgeAsync(int alert, string actor, string reason);

    /// <summary>Raises the alerts that are due, and clears those whose cause has gone.</summary>
    /// <param name="charts">Whether to judge the control charts too, which only new readings can change.</param>
    Task ReviewAsync(bool charts);
}

public static class InstrumentGrains
{
    public const string Type = "instrument";

    /// <summary>
    /// An instrument's grain. Naming its type works before any silo has answered, where asking by interface would
    /// throw.
    /// </summary>
    public static IInstrumentGrain Instrument(this IGrainFactory grains, string id) =>
        grains.GetGrain<IInstrumentGrain>(GrainId.Create(Type, id));
}
