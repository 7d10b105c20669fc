using Retention.Contracts.Streams;

namespace Retention.Contracts.Instruments;

public sealed record InstrumentRegistered(string Name, string Site) : DomainEvent
{
    public override string Describe() => $"Registered {Name} at {Site}.";
}

/// <summary>A ladder was added, or replaced by a later revision of its run.</summary>
public sealed record CalibrationRecorded(LadderVersion Calibration) : DomainEvent
{
    public override string Describe() => $"Recorded {Calibration.File} (revision {Calibration.Revision}) as a ladder.";
}

public sealed record CalibrationWithdrawn(string RunId, string File) : DomainEvent
{
    public override string Describe() => $"Withdrew the ladder {File}.";
}

/// <summary>An instrument. Only its grain writes its stream.</summary>
public sealed record Instrument : StreamState, IStream<Instrument>
{
    // How many closed alerts and maintenance entries the state keeps. The stream has them all.
    private const int MaxPastItems = 50;

    public static string Kind => "instrument";

    public required string Name { get; init; }

    /// <summary>The stream's version when a ladder last came, changed or went, or a column was installed.</summary>
    /// <remarks>The ladders themselves are rows of <c>LadderTable</c>, so the state does not grow with them.</remarks>
    public int LaddersVersion { get; init; }

    /// <summary>The column or capillary in use; null until someone records one.</summary>
    public FittedColumn? Column { get; init; }

    /// <summary>When each column was installed. A ladder does not hold across such a time.</summary>
    public IReadOnlyList<DateTimeOffset> ColumnChanges { get; init; } = [];

    /// <summary>The latest rinses and maintenance, in the order in which they were recorded.</summary>
    public IReadOnlyList<MaintenanceEntry> Maintenance { get; init; } = [];

    /// <summary>Runs acquired before this are not charted.</summary>
    public DateTimeOffset? ChartsFrom { get; init; }

    public Monitoring Monitoring { get; init; } = new();

    /// <summary>Every alert that is open, and the latest that are not, oldest first.</summary>
    public IReadOnlyList<Alert> Alerts { get; init; } = [];

    public int AlertsRaised { get; init; }

    public override object Changeable() =>
        new
        {
            Column = Column?.Name,
            ChartsFrom,
            Monitoring,
        };

    public static Instrument Evolve(Instrument? state, Entry entry) =>
        (state, entry.Event) switch
        {
            (null, InstrumentRegistered registered) => new Instrument
            {
                Name = registered.Name,
                Site = registered.Site,
                InstrumentId = entry.Id,
            },
            ({ } instrument, CalibrationRecorded or CalibrationWithdrawn) => instrument with
            {
                LaddersVersion = entry.Version,
            },
            ({ } instrument, ColumnInstalled installed) => instrument.RestartCharts(installed.At) with
            {
                Column = new(installed.Name, installed.At, installed.EarlierInjections, Rinses: 0),
                ColumnChanges = [.. instrument.ColumnChanges, installed.At],
                LaddersVersion = entry.Version,
            },
            ({ } instrument, MaintenanceRecorded done) => instrument.RestartCharts(
                done.RestartsCharts ? done.At : null
            ) with
            {
                Maintenance =
                [
                    .. instrument.Maintenance.TakeLast(MaxPastItems - 1),
                    new(done.Kind, done.Note, done.At, done.RestartsCharts, entry.Actor),
                ],
                Column =
                    done.Kind == MaintenanceKind.Rinse
                    && instrument.Column is { } column
                    && done.At >= column.InstalledAt
                        ? column with
                        {
                            Rinses = column.Rinses + 1,
                        }
                        : instrument.Column,
            },
            ({ } instrument, MonitoringChanged changed) => instrument with { Monitoring = changed.Monitoring },
            ({ } instrument, AlertRaised raised) => instrument with
            {
                AlertsRaised = raised.Number,
                Alerts =
                [
                    .. instrument.Alerts.Except(instrument.Alerts.Where(alert => !alert.IsOpen).SkipLast(MaxPastItems)),
                    new(raised.Number, raised.Kind, raised.Subject, raised.Message, raised.RunId, entry.At),
                ],
            },
            ({ } instrument, AlertAcknowledged seen) => instrument.WithAlert(seen.Number, alert =>
                alert with
                {
                    Acknowledgement = new(entry.Actor, entry.At, entry.Reason),
                }
            ),
            ({ } instrument, AlertCleared cleared) => instrument.WithAlert(cleared.Number, alert =>
                alert with
                {
                    ClearedAt = entry.At,
                }
            ),
            _ => throw new InvalidOperationException($"{entry.Type} does not belong in {entry.Stream}."),
        };

    private Instrument RestartCharts(DateTimeOffset? at) =>
        at is null || at < ChartsFrom ? this : this with { ChartsFrom = at };

    private Instrument WithAlert(int number, Func<Alert, Alert> change) =>
        this with
        {
            Alerts = [.. Alerts.Select(alert => alert.Number == number ? change(alert) : alert)],
        };
}
