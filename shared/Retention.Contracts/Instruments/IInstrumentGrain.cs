namespace Retention.Contracts.Instruments;

/// <summary>One instrument, keyed by its id. Every call can be repeated without harm.</summary>
public interface IInstrumentGrain : IGrainWithStringKey
{
    /// <summary>Registers the instrument unless it is registered, and gives it either way.</summary>
    Task<Instrument> RegisterAsync(string name, string site, string actor);

    /// <summary>Reads what ladder a run offers now, if any, and records that. Reading here means that no late call can undo a newer one.</summary>
    Task<Instrument> TakeCalibrationAsync(string runId);

    /// <summary>The ladder that governs a sample, if any does.</summary>
    Task<LadderVersion?> LadderForAsync(Setup setup, DateTimeOffset acquiredAt);
}
