using Retention.Science.Indices;

namespace Retention.Science.OvenModels;

/// <summary>
/// The retention of compounds on one stationary phase, from which their times follow under any oven programme.
/// </summary>
public sealed record OvenModel
{
    /// <summary>
    /// Real peaks are about this much wider than Golay's equation says, for the injection and the film.
    /// </summary>
    public const double UsualWidthFactor = 1.15;

    /// <summary>The stationary phase; null where no method stated one.</summary>
    public string? Phase { get; init; }

    /// <summary>
    /// The series to which the compounds with a carbon number belong; null where no method stated one.
    /// </summary>
    public HomologousSeries? Series { get; init; }

    /// <summary>The phase ratio, diameter/(4 film), of the column for which the parameters hold.</summary>
    public required double PhaseRatio { get; init; }

    /// <summary>The compounds.</summary>
    public required IReadOnlyList<ModelCompound> Compounds { get; init; }

    /// <summary>Measured over computed peak widths.</summary>
    public double WidthFactor { get; init; } = UsualWidthFactor;

    /// <summary>
    /// The distinct conditions of the runs that it was fitted to; none unless it was fitted to times.
    /// </summary>
    public IReadOnlyList<GcConditions> FittedTo { get; init; } = [];

    /// <summary>The times that were left out because the compound's other runs contradict them.</summary>
    public IReadOnlyList<TimeOutlier> Outliers { get; init; } = [];

    /// <summary>What a chemist should know before trusting it.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>A method's conditions, for a prediction by this model.</summary>
    /// <exception cref="InputException">One is missing or impossible, or the phase is another.</exception>
    public GcConditions ConditionsOf(Methods.Method method)
    {
        var conditions = GcConditions.Of(method);
        OvenPredictor.RequirePhase(this, conditions);
        return conditions;
    }

    /// <summary>Refuses a model that no fit could have made, such as one from a damaged file.</summary>
    /// <exception cref="InputException">A value is impossible.</exception>
    public void Validate()
    {
        Methods.Require.Between(PhaseRatio, 0.1, 1e5, "phaseRatio");
        Methods.Require.Between(WidthFactor, 1e-3, 1e3, "widthFactor");
        Methods.Require.Each(Compounds, "compounds", compound => compound.Validate(), compound => compound.Name);
        Methods.Require.That(Compounds.Count > 0, "compounds", "cannot be empty");
        Methods.Require.Each(FittedTo, "fittedTo", _ => { });
    }
}

/// <summary>A time that was left out of a fit.</summary>
/// <param name="Name">The compound.</param>
/// <param name="Method">The run, as its table or its study names it.</param>
/// <param name="TimeMin">The time as it was given.</param>
/// <param name="ResidualMin">That time less the one that the compound's other runs predict.</param>
public sealed record TimeOutlier(string Name, string Method, double TimeMin, double ResidualMin);

/// <summary>The flags of an oven model's compounds and of its predicted peaks.</summary>
public static class OvenModelFlags
{
    /// <summary>
    /// The compound was measured at one temperature only, so how its retention moves with temperature is assumed.
    /// </summary>
    public const string OneProgramme = "one-programme";

    /// <summary>No usual parameters reproduce the compound's measurements, and no single one is to blame.</summary>
    public const string PoorFit = "poor-fit";

    /// <summary>The peak outlasts the programme, and is predicted as if the last hold went on.</summary>
    public const string AfterEnd = "after-end";

    /// <summary>The peak elutes far above or below the temperatures at which the compound was measured.</summary>
    public const string Extrapolated = "extrapolated";

    /// <summary>
    /// The peak's index rests on a member of the ladder that is flagged <see cref="PoorFit"/> or is unevenly spaced.
    /// </summary>
    public const string DoubtfulIndex = "doubtful-index";
}
