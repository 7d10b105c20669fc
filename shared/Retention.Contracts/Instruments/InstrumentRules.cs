using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using static Retention.Contracts.Streams.Decisions;
using Decision = Retention.Contracts.Streams.OperationResult<Retention.Contracts.Streams.DomainEvent[]>;

namespace Retention.Contracts.Instruments;

/// <summary>
/// The events for each command to an instrument. A repeated command gives none, so callers may retry.
/// </summary>
public static class InstrumentRules
{
    /// <summary>Records the ladder that a run offers, or that it offers none any more.</summary>
    /// <param name="recorded">What the instrument has recorded for that run; null if nothing.</param>
    public static Decision TakeCalibration(LadderVersion? recorded, Run run)
    {
        if (recorded == run.Offer)
            return Events();
        if (run.Offer is { } offer)
            return Events(new CalibrationRecorded(offer));
        return Events(new CalibrationWithdrawn(run.Id, run.File.Name));
    }

    public static Decision InstallColumn(Instrument instrument, ColumnInstalled column)
    {
        if (instrument.Column is not { } present)
            return Events(column);
        if (column == new ColumnInstalled(present.Name, present.InstalledAt, present.EarlierInjections))
            return Events();
        if (column.At < present.InstalledAt)
        {
            return Refusal.Conflict(
                $"{present.Name} was installed on {present.InstalledAt.UtcDateTime:yyyy-MM-dd HH:mm} UTC, "
                    + "and the next column cannot be dated before that."
            );
        }
        return Events(column);
    }

    public static Decision RecordMaintenance(Instrument instrument, MaintenanceRecorded work, string actor)
    {
        var isKnown = instrument.Maintenance.Contains(new(work.Kind, work.Note, work.At, work.RestartsCharts, actor));
        return isKnown ? Events() : Events(work);
    }

    /// <param name="before">The settings that the person was looking at.</param>
    public static Decision ChangeMonitoring(Instrument instrument, Monitoring before, Monitoring after)
    {
        if (instrument.Monitoring == after)
            return Events();
        return instrument.Monitoring == before ? Events(new MonitoringChanged(after)) : Refusal.Overtaken;
    }

    public static Decision Acknowledge(Instrument instrument, int number, string actor)
    {
        if (instrument.Alerts.FirstOrDefault(known => known.Number == number) is not { } alert)
            return Refusal.NotFound($"{instrument.Name} has no alert {number} to acknowledge.");
        if (alert.Acknowledgement is not { } seen)
            return Events(new AlertAcknowledged(number));
        return seen.Actor == actor ? Events() : Refusal.Conflict($"{seen.Actor} has acknowledged this alert already.");
    }
}
