using Retention.Science.Indices;

namespace Retention.Science.Studies;

/// <summary>
/// Between the retention factor k, which is measured, and the distribution coefficient K, which has the thermodynamics.
/// </summary>
internal static class Partition
{
    /// <summary>The gas constant R, in J/(mol K).</summary>
    public const double GasConstant = 8.314462618;

    // Open tubes have a VM/VS from about 5 (a thick film) to 5000 (a thin one in a wide bore). A size in the wrong unit
    // moves it a thousandfold.
    private const double MinOpenTubeRatio = 2;
    private const double MaxOpenTubeRatio = 10_000;

    // Even a tightly packed column holds more mobile phase than this for each part of stationary phase.
    private const double MinColumnRatio = 0.5;

    public static readonly Quantity[] RetentionQuantities =
    [
        Quantity.RetentionFactor,
        Quantity.Time,
        Quantity.HoldUpTime,
        Quantity.MicelleTime,
    ];

    public static readonly Quantity[] PhaseRatioQuantities =
    [
        Quantity.MobileToStationary,
        Quantity.Diameter,
        Quantity.Film,
        Quantity.Concentration,
        Quantity.Cmc,
        Quantity.MolarVolume,
    ];

    /// <summary>The ways in which an observation can give k, each with the given conditions.</summary>
    public static Quantity[][] WaysToRetention(params Quantity[] conditions) =>
        [
            [.. conditions, Quantity.RetentionFactor],
            [.. conditions, Quantity.Time, Quantity.HoldUpTime],
        ];

    public static bool HasRetentionFactor(Observation observation) =>
        observation.Find(Quantity.RetentionFactor) is not null
        || (observation.Find(Quantity.Time) is not null && observation.Find(Quantity.HoldUpTime) is not null);

    /// <summary>k as given, or from the times.</summary>
    public static double RetentionFactor(Observation observation)
    {
        if (observation.Optional(Quantity.RetentionFactor) is { } given)
            return given;
        var time = observation.Need(Quantity.Time);
        var holdUp = observation.Need(Quantity.HoldUpTime);
        var micelles = observation.Optional(Quantity.MicelleTime);
        if (micelles is null && observation.Find(Quantity.Concentration) > 0)
            throw observation.Refuse("with a surfactant, k needs micelle_time_min too");
        return time <= holdUp
                ? throw observation.Refuse(
                    $"k is not above zero: {Quantity.Time.Spell(time)} is not after the hold-up time"
                )
            : time >= micelles
                ? throw observation.Refuse($"k is infinite: {Quantity.Time.Spell(time)} is not before the micelle time")
            : RetentionFactors.At(time, holdUp, micelles);
    }

    /// <summary>K/k, which is VM/VS of a column and 1/beta of micelles; null where it is not known.</summary>
    public static double? DistributionPerRetention(Observation observation, StudyOptions options)
    {
        if (observation.Optional(Quantity.MobileToStationary) is { } ratio)
            return ratio;
        if (observation.Find(Quantity.Film) is not null)
            return OpenTubeRatio(observation);
        if (observation.Optional(Quantity.Concentration) is not { } concentration)
            return null;
        if (Micelles.For(observation, options) is { } micelles)
            return 1 / micelles.MicellarToAqueous(concentration);
        return Micelles.MayBeSds(observation)
            ? throw observation.Refuse(
                "the constants of SDS are built in for 15 to 40 °C only; give cmc_mM and molar_volume_ml_per_mol"
            )
            : null;
    }

    /// <summary>What was assumed in finding a phase ratio.</summary>
    public static string? Assumption(Observation observation, StudyOptions options) =>
        observation.Find(Quantity.MobileToStationary) switch
        {
            < MinColumnRatio => "mobile_to_stationary is below that of any column: it is VM/VS, and not VS/VM",
            null when observation.Find(Quantity.Film) is null => Micelles.Assumption(observation, options),
            _ => null,
        };

    // VM/VS = d/(4 film), with both in one unit.
    private static double OpenTubeRatio(Observation observation)
    {
        var diameter = observation.Need(Quantity.Diameter);
        var film = observation.Need(Quantity.Film);
        var ratio = diameter * 1000 / (4 * film);
        if (ratio is < MinOpenTubeRatio or > MaxOpenTubeRatio)
            throw observation.Refuse(
                $"no open tube of {Quantity.Diameter.Spell(diameter)} has a film of {Quantity.Film.Spell(film)}: "
                    + "check their units"
            );
        return ratio;
    }
}
