using System.Text.Json.Serialization;

namespace Retention.Science.Studies;

/// <summary>All that a study found: a fit or a refusal for each group.</summary>
/// <param name="Kind">The study's <see cref="StudyKind.Name"/>.</param>
/// <param name="Fits">The groups that could be fitted, in the order of their first observations.</param>
/// <param name="Refusals">The groups that could not.</param>
public sealed record StudyResult(string Kind, IReadOnlyList<StudyFit> Fits, IReadOnlyList<GroupRefusal> Refusals)
{
    /// <summary>What an oven-model study has fitted; null for other kinds, and where the runs give no model.</summary>
    public OvenModels.OvenModel? Model { get; init; }
}

/// <summary>Why a group has no result.</summary>
/// <param name="Labels">The group.</param>
/// <param name="Cause">What is wrong.</param>
public sealed record GroupRefusal(IReadOnlyDictionary<string, string> Labels, string Cause)
{
    /// <summary>The group and the cause, as one message.</summary>
    public override string ToString() => Labels.Count == 0 ? Cause : $"{Grouping.Describe(Labels)}: {Cause}";
}

/// <summary>One group's fit. It describes itself, so that one table, plot or page serves every kind of study.</summary>
public sealed record StudyFit
{
    /// <summary>The group.</summary>
    public IReadOnlyDictionary<string, string> Labels { get; init; } = new Dictionary<string, string>();

    /// <summary>The fitted and derived values. Every fit of one kind lists the same names in the same order.</summary>
    public required IReadOnlyList<FittedValue> Values { get; init; }

    /// <summary>What the fit answers with yes or no.</summary>
    public IReadOnlyList<Finding> Findings { get; init; } = [];

    /// <summary>The title of the points' x axis, with its unit.</summary>
    public required string XTitle { get; init; }

    /// <summary>The title of their y axis.</summary>
    public required string YTitle { get; init; }

    /// <summary>Every observation of the group, used or not.</summary>
    public IReadOnlyList<FitPoint> Points { get; init; } = [];

    /// <summary>The model over the valid range, then any that it is compared with.</summary>
    public IReadOnlyList<FitCurve> Curves { get; init; } = [];

    /// <summary>The measured range, outside which the values are not known to hold.</summary>
    public required ValidRange Range { get; init; }

    /// <summary>What a chemist should know before trusting the values.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>A value by its name, such as <c>enthalpyKjMol</c>.</summary>
    public FittedValue this[string name] =>
        Values.FirstOrDefault(value => value.Name == name)
        ?? throw new KeyNotFoundException($"This fit has no value named {name}.");

    /// <summary>A finding by its name, such as <c>hasMinimum</c>.</summary>
    public bool Holds(string name) => Findings.Single(finding => finding.Name == name).Holds;

    /// <summary>The group, for a heading or a legend; empty when there is only one.</summary>
    public string Describe() => Grouping.Describe(Labels);
}

/// <summary>A number that a fit gives.</summary>
/// <param name="Name">Its JSON field.</param>
/// <param name="Label">Its name for a person.</param>
/// <param name="Unit">Its unit.</param>
/// <param name="Value">Null where the data do not give it.</param>
/// <param name="Error">Its standard error.</param>
/// <param name="Role">How prominent it is.</param>
public sealed record FittedValue(
    string Name,
    string Label,
    string? Unit,
    double? Value,
    double? Error = null,
    ValueRole Role = ValueRole.Headline
)
{
    /// <summary>Null where the data do not give it.</summary>
    public double? Value { get; } = Finite(Value);

    /// <summary>Its standard error.</summary>
    public double? Error { get; } = Finite(Value) is null ? null : Finite(Error);

    /// <summary>The label with its unit, for a column's heading.</summary>
    [JsonIgnore]
    public string Title => Unit is null ? Label : $"{Label} ({Unit})";

    internal static FittedValue Statistic(string name, string label, double? value, string? unit = null) =>
        new(name, label, unit, value, Role: ValueRole.Statistic);

    private static double? Finite(double? number) => number is { } known && double.IsFinite(known) ? known : null;
}

/// <summary>What a value is for.</summary>
public enum ValueRole
{
    /// <summary>What the study is done for.</summary>
    Headline,

    /// <summary>A coefficient, or a value of lesser interest.</summary>
    Detail,

    /// <summary>A measure of the fit itself, which has no standard error.</summary>
    Statistic,
}

/// <summary>A question that a fit answers with yes or no.</summary>
/// <param name="Name">Its JSON field.</param>
/// <param name="Label">Its name for a person.</param>
/// <param name="Holds">The answer.</param>
public sealed record Finding(string Name, string Label, bool Holds);

/// <summary>
/// An observation on the fit's axes. Coordinates are null only for an unused one that cannot be placed.
/// </summary>
public sealed record FitPoint
{
    /// <summary>The compound.</summary>
    public string? Compound { get; init; }

    /// <summary>Its place along the x axis.</summary>
    public double? X { get; init; }

    /// <summary>What was observed.</summary>
    public double? Y { get; init; }

    /// <summary>What the model gives there.</summary>
    public double? Fitted { get; init; }

    /// <summary>Observed less fitted.</summary>
    public double? Residual => Y - Fitted;

    /// <summary>
    /// Whether it shaped the fit. One that did not is either left out or, by the study's design, only compared.
    /// </summary>
    public bool Used { get; init; }

    /// <summary>Why it was left out.</summary>
    public string? LeftOut { get; init; }

    /// <summary>What the study derives for this point alone.</summary>
    public IReadOnlyList<FittedValue> Values { get; init; } = [];

    /// <summary>The table's line, or the run and revision.</summary>
    public ObservationSource? Source { get; init; }
}

/// <summary>A model, sampled for drawing.</summary>
/// <param name="Name">Its name in a legend.</param>
/// <param name="X">Rising values of x.</param>
/// <param name="Y">The model at each.</param>
public sealed record FitCurve(string Name, IReadOnlyList<double> X, IReadOnlyList<double> Y);

/// <summary>The span of the condition that was varied.</summary>
/// <param name="Label">The condition.</param>
/// <param name="Unit">Its unit.</param>
/// <param name="From">Its least measured value.</param>
/// <param name="To">Its greatest.</param>
public sealed record ValidRange(string Label, string? Unit, double From, double To)
{
    // A value that went from Celsius to kelvin by another route may differ in its last digits.
    private const double Rounding = 1e-9;

    /// <summary>Whether a value lies in the range, ends included.</summary>
    public bool Contains(double value) => value >= From - Rounding && value <= To + Rounding;

    /// <summary>Such as "313 to 423 K".</summary>
    public override string ToString() => FormattableString.Invariant($"{From:0.###} to {To:0.###} {Unit}").TrimEnd();

    internal static ValidRange Of(Quantity quantity, IReadOnlyCollection<double> values) =>
        new(quantity.Label, quantity.Unit, values.Min(), values.Max());
}
