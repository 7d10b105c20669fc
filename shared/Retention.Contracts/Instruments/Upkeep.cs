using Retention.Contracts.Streams;

namespace Retention.Contracts.Instruments;

/// <summary>
/// A column or capillary was fitted. Its injections are counted, and the control charts start again, from then.
/// </summary>
/// <param name="EarlierInjections">Those that it had had before, here or elsewhere.</param>
public sealed record ColumnInstalled(string Name, DateTimeOffset At, int EarlierInjections) : DomainEvent
{
    public override string Describe() => $"Installed the column {Name} on {At.UtcDateTime:yyyy-MM-dd HH:mm} UTC.";
}

public enum MaintenanceKind
{
    /// <summary>The column or capillary was rinsed, conditioned or baked out.</summary>
    Rinse,

    /// <summary>Any other work, such as a new liner or a trimmed column.</summary>
    Service,
}

/// <param name="RestartsCharts">
/// Whether the work changed the instrument so much that the charts need a new baseline.
/// </param>
public sealed record MaintenanceRecorded(MaintenanceKind Kind, string Note, DateTimeOffset At, bool RestartsCharts)
    : DomainEvent
{
    public override string Describe() =>
        $"Recorded {(Kind == MaintenanceKind.Rinse ? "a rinse" : "maintenance")} on "
        + $"{At.UtcDateTime:yyyy-MM-dd HH:mm} UTC"
        + $"{(RestartsCharts ? ", and restarted the control charts" : "")}: {Note}";
}

public sealed record MonitoringChanged(Monitoring Monitoring) : DomainEvent
{
    public override string Describe() => "Changed how the instrument is monitored.";
}

public sealed record FittedColumn(string Name, DateTimeOffset InstalledAt, int EarlierInjections, int Rinses);

public sealed record MaintenanceEntry(
    MaintenanceKind Kind,
    string Note,
    DateTimeOffset At,
    bool RestartsCharts,
    string Actor
);

/// <summary>When an instrument raises alerts. A limit of 0 is no limit.</summary>
public sealed record Monitoring
{
    /// <summary>
    /// The check sample's name, in which * stands for any text. A run without a sample's name goes by its file's.
    /// </summary>
    public string CheckSample { get; init; } = "check*";

    /// <summary>How long after its acquisition a ladder expires.</summary>
    public double CalibrationDays { get; init; } = 30;

    /// <summary>How long the instrument may send nothing. The default outlasts a long weekend.</summary>
    public double SilenceHours { get; init; } = 120;

    /// <summary>How many injections a column may take.</summary>
    public int MostInjections { get; init; }

    public DateTimeOffset? ExpiryOf(LadderVersion ladder) =>
        CalibrationDays > 0 && (DateTimeOffset.MaxValue - ladder.AcquiredAt).TotalDays > CalibrationDays + 1
            ? ladder.AcquiredAt.ToUniversalTime().AddDays(CalibrationDays)
            : null;
}
