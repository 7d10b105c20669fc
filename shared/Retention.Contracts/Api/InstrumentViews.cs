using Retention.Contracts.Instruments;
using Retention.Science.Instruments;

namespace Retention.Contracts.Api;

/// <summary>The latest verdict on an instrument's system suitability.</summary>
public sealed record SuitabilityView(string RunId, DateTimeOffset AcquiredAt, IReadOnlyList<string> Failures)
{
    public bool Passed => Failures.Count == 0;
}

/// <summary>An instrument as lists show it.</summary>
/// <param name="OpenAlerts">The kind of each alert that is open.</param>
public sealed record InstrumentSummary(
    string Id,
    string Name,
    string Site,
    FittedColumn? Column,
    DateTimeOffset? LastReceivedAt,
    SuitabilityView? Suitability,
    IReadOnlyList<AlertKind> OpenAlerts
)
{
    /// <summary>For each of <see cref="OpenAlerts"/>, its <see cref="Alert.Category"/> or else its kind.</summary>
    public IReadOnlyList<string> OpenAlertCategories { get; init; } = [];
}

public sealed record InstrumentList(IReadOnlyList<InstrumentSummary> Instruments);

/// <summary>The latest ladder of one method and set of conditions.</summary>
/// <param name="PredatesColumn">
/// Whether it was acquired before the present column was installed, which also expires it.
/// </param>
public sealed record CalibrationView(
    string RunId,
    string File,
    string Setup,
    DateTimeOffset AcquiredAt,
    DateTimeOffset? ExpiresAt,
    bool PredatesColumn,
    bool IsExpired
)
{
    /// <summary>The zone in which its time was recorded; null if its site had none.</summary>
    public string? TimeZone { get; init; }

    /// <param name="latest">Ladders that include the latest of each setup.</param>
    public static IReadOnlyList<CalibrationView> AllOf(
        Instrument instrument,
        InstrumentLadders latest,
        DateTimeOffset now
    ) =>
        [
            .. from ladder in latest.Versions.GroupBy(one => one.Setup, (_, all) => all.MaxBy(one => one.AcquiredAt)!)
            let expiry = instrument.Monitoring.ExpiryOf(ladder)
            let predates = ladder.AcquiredAt < instrument.Column?.InstalledAt
            orderby ladder.AcquiredAt descending
            select new CalibrationView(
                ladder.RunId,
                ladder.File,
                ladder.Setup.Describe(),
                ladder.AcquiredAt,
                expiry,
                predates,
                predates || expiry < now
            )
            {
                TimeZone = ladder.TimeZone,
            },
        ];
}

/// <param name="Injections">On the present column; all of them where none is recorded.</param>
/// <param name="Maintenance">The latest first, as are the alerts.</param>
public sealed record InstrumentDetail(
    InstrumentSummary Instrument,
    int Injections,
    Monitoring Monitoring,
    DateTimeOffset? ChartsFrom,
    IReadOnlyList<CalibrationView> Calibrations,
    IReadOnlyList<MaintenanceEntry> Maintenance,
    IReadOnlyList<Alert> Alerts
)
{
    /// <summary>Its site's time zone; null if that has none.</summary>
    public string? TimeZone { get; init; }
}

public sealed record ChartList(string Instrument, IReadOnlyList<InstrumentChart> Charts);

public sealed record InstrumentAlert(string Instrument, string Site, Alert Alert);

public sealed record AlertList(IReadOnlyList<InstrumentAlert> Alerts);

/// <param name="At">When it was done; now if not given.</param>
public sealed record InstallColumn(
    string Name,
    DateTimeOffset? At = null,
    int EarlierInjections = 0,
    string? Reason = null
)
{
    /// <summary>Whether <see cref="At"/> is a reading of the site's clock, and not an instant.</summary>
    public bool IsClockTime { get; init; }
}

public sealed record RecordMaintenance(
    MaintenanceKind Kind,
    string Note,
    DateTimeOffset? At = null,
    bool RestartCharts = false
)
{
    /// <summary>Whether <see cref="At"/> is a reading of the site's clock, and not an instant.</summary>
    public bool IsClockTime { get; init; }
}

/// <summary>Changes the settings that it gives, and keeps the others.</summary>
public sealed record ChangeMonitoring(
    string? Reason,
    string? CheckSample = null,
    double? CalibrationDays = null,
    double? SilenceHours = null,
    int? MostInjections = null
);

/// <summary>Chooses the runs to compare. It needs a sample, a compound or both.</summary>
/// <param name="Sample">A sample's name, in which * stands for any text.</param>
/// <param name="Runs">How many of each instrument's latest runs to take.</param>
public sealed record ComparisonQuery(
    string? Sample = null,
    string? Compound = null,
    string? Method = null,
    DateTimeOffset? From = null,
    DateTimeOffset? To = null,
    int? Runs = null
);

public sealed record ComparedInstrument(string Name, string Site);

/// <param name="Setups">The methods and conditions that its runs had.</param>
/// <param name="Index">Null where no run has one.</param>
public sealed record CompoundComparison(
    string Compound,
    IReadOnlyList<string> Setups,
    Precision? Index,
    Precision TimeMin
);

public sealed record Comparison(
    IReadOnlyList<ComparedInstrument> Instruments,
    IReadOnlyList<CompoundComparison> Compounds,
    IReadOnlyList<string> Warnings
);

/// <param name="Url">Null removes the webhook.</param>
public sealed record SetWebhook(string? Url, string? Reason = null);

/// <param name="Host">Null when there is none.</param>
/// <param name="Waiting">Messages that are yet to be delivered.</param>
/// <param name="LastProblem">Why the last attempt failed; null if it did not.</param>
/// <param name="Secret">The key of the signatures. It is shown only when the webhook is set.</param>
public sealed record WebhookView(
    string? Host,
    int Waiting,
    DateTimeOffset? LastDeliveredAt,
    string? LastProblem,
    string? Secret = null
)
{
    /// <summary>Messages that were given up, after three days of attempts.</summary>
    public int Dropped { get; init; }
}

/// <summary>The body that a webhook receives.</summary>
/// <param name="Type"><c>alert.raised</c>, <c>alert.acknowledged</c>, <c>alert.cleared</c> or <c>test</c>.</param>
/// <param name="Text">One line for a person, in the field that chat services show.</param>
public sealed record WebhookMessage(string Type, DateTimeOffset Timestamp, string Text, InstrumentAlert? Data);
