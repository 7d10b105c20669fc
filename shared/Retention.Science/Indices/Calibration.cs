namespace Retention.Science.Indices;

/// <summary>The relation between time and index that a run was evaluated with.</summary>
public sealed record Calibration
{
    /// <summary>How indices follow from the members.</summary>
    public IndexModel Model { get; init; }

    /// <summary>The index scale, where it is known.</summary>
    public HomologousSeries? Series { get; init; }

    /// <summary>Whether the homologues are in the run itself.</summary>
    public bool IsInternal { get; init; }

    /// <summary>The hold-up time; in MEKC, the flow marker's.</summary>
    public double? HoldUpTimeMin { get; init; }

    /// <summary>Its standard uncertainty.</summary>
    public double? HoldUpUncertaintyMin { get; init; }

    /// <summary>Where it came from.</summary>
    public MarkerSource? HoldUpSource { get; init; }

    /// <summary>The micelles' time.</summary>
    public double? MicelleTimeMin { get; init; }

    /// <summary>Its standard uncertainty.</summary>
    public double? MicelleUncertaintyMin { get; init; }

    /// <summary>Where it came from.</summary>
    public MarkerSource? MicelleSource { get; init; }

    /// <summary>The time of the micelle marker's peak, for comparison.</summary>
    public double? MicelleMarkerMin { get; init; }

    /// <summary>The slope of log k against carbon number; in a programme or gradient, of time in minutes.</summary>
    public double? Slope { get; init; }

    /// <summary>The intercept of the same line.</summary>
    public double? Intercept { get; init; }

    /// <summary>The run-to-run standard deviation of times that the uncertainties include.</summary>
    public double? RepeatabilityPercent { get; init; }

    /// <summary>
    /// Whether that figure comes from the instrument's own ladders and checks, and not from the method.
    /// </summary>
    public bool IsRepeatabilityMeasured { get; init; }

    /// <summary>The drift since the ladder's run that the sample's own peaks show; null where they show none.</summary>
    public Drift? Drift { get; init; }

    /// <summary>Whether the uncertainties allow for drift between the ladder's run and this one.</summary>
    public bool IncludesDrift => IsInternal || RepeatabilityPercent is not null || Drift is not null;

    /// <summary>Where the numbering comes from: all evidence that agrees with it, such as "the anchor".</summary>
    public IReadOnlyList<string> Source { get; init; } = [];

    /// <summary>The homologues, with their residuals.</summary>
    public IReadOnlyList<LadderMember> Members { get; init; } = [];
}
