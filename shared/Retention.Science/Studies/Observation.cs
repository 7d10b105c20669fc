namespace Retention.Science.Studies;

/// <summary>One measurement for a study: a row of a table, or a named peak of a run.</summary>
public sealed record Observation
{
    /// <summary>The label that names the compound.</summary>
    public const string CompoundLabel = "compound";

    /// <summary>The label that names the stationary phase or surfactant.</summary>
    public const string PhaseLabel = "phase";

    /// <summary>The label that names the homologous series.</summary>
    public const string SeriesLabel = "series";

    /// <summary>The label of a group that was measured at one temperature.</summary>
    public const string CelsiusLabel = "temperature_c";

    // What a table may call the phase in MEKC.
    internal const string SurfactantLabel = "surfactant";

    // The phase that a selectivity study compares a group's with.
    internal const string ReferenceLabel = "reference";

    /// <summary>Text that tells groups apart, such as the compound and the phase.</summary>
    public IReadOnlyDictionary<string, string> Labels { get; init; } = new Dictionary<string, string>();

    /// <summary>The numbers, by <see cref="Quantity.Name"/>.</summary>
    public IReadOnlyDictionary<string, double> Values { get; init; } = new Dictionary<string, double>();

    /// <summary>Where it came from.</summary>
    public ObservationSource? Source { get; init; }

    /// <summary>Why it stays out of the fit; null when it is used.</summary>
    public string? LeftOut { get; init; }

    /// <summary>For an oven model: the peak with its run's column, carrier and programme.</summary>
    internal OvenModels.MeasuredTime? Measured { get; init; }

    /// <summary>How long the run's oven holds its first temperature; 0 where no method states that.</summary>
    internal double InitialHoldMin { get; init; }

    internal string? Compound => Labels.GetValueOrDefault(CompoundLabel);

    internal string? Phase => Labels.GetValueOrDefault(PhaseLabel) ?? Labels.GetValueOrDefault(SurfactantLabel);

    /// <summary>A number, or null where it was not measured.</summary>
    public double? Find(Quantity quantity) => Values.TryGetValue(quantity.Name, out var value) ? value : null;

    /// <summary>The same observation with one number set; unchanged when that is null.</summary>
    public Observation With(Quantity quantity, double? value) =>
        value is null
            ? this
            : this with
            {
                Values = new Dictionary<string, double>(Values) { [quantity.Name] = value.Value },
            };

    /// <summary>A number that the model cannot do without.</summary>
    internal double Need(Quantity quantity) => Optional(quantity) ?? throw Refuse($"{quantity.Name} is missing");

    /// <summary>A number that may be absent, but not impossible.</summary>
    internal double? Optional(Quantity quantity) =>
        Find(quantity) is { } value
            ? quantity.Fault(value) is { } fault
                ? throw Refuse(fault)
                : value
            : null;

    internal InputException Refuse(string cause) => new(Source?.Place is { } place ? $"{cause} ({place})" : cause);
}

/// <summary>Where an observation came from.</summary>
/// <param name="Place">For a person: "line 12", or a run's file.</param>
/// <param name="Run">The run: its id on the platform, or what a table calls it.</param>
/// <param name="Revision">The revision of the run's result.</param>
public sealed record ObservationSource(string? Place, string? Run = null, int? Revision = null);
