namespace Retention.Science.Studies;

/// <summary>A kind of number that studies read.</summary>
/// <param name="Name">Its key in an observation, and its column's heading.</param>
/// <param name="Label">Its name for a person.</param>
/// <param name="Unit">Its unit; null for a pure number.</param>
/// <param name="IsPositive">Whether zero and below are impossible.</param>
public sealed record Quantity(string Name, string Label, string? Unit = null, bool IsPositive = true)
{
    // Cryogenic GC stops near -80 °C and high-temperature GC near 480 °C: beyond these the scale must be wrong.
    private const double ColdestK = 190;
    private const double HottestK = 760;

    // No measurement in any unit comes near this or its inverse, and within them no fit overflows.
    internal const double Vast = 1e30;

    /// <summary>The column's or capillary's temperature.</summary>
    public static Quantity Temperature { get; } = new("temperature_k", "temperature", "K");

    /// <summary>The surfactant's concentration.</summary>
    public static Quantity Concentration { get; } = new("concentration_mM", "concentration", "mM", IsPositive: false);

    /// <summary>The retention factor k.</summary>
    public static Quantity RetentionFactor { get; } = new("k", "k");

    /// <summary>The distribution coefficient K.</summary>
    public static Quantity Distribution { get; } = new("distribution_coefficient", "K");

    /// <summary>The retention index.</summary>
    public static Quantity Index { get; } = new("index", "index", IsPositive: false);

    /// <summary>The carbon number of a homologue.</summary>
    public static Quantity Carbon { get; } = new("carbon", "carbon number");

    /// <summary>The retention or migration time.</summary>
    public static Quantity Time { get; } = new("time_min", "time", "min");

    /// <summary>The hold-up time; in electrophoresis, the flow marker's.</summary>
    public static Quantity HoldUpTime { get; } = new("hold_up_min", "hold-up time", "min");

    /// <summary>The micelles' time.</summary>
    public static Quantity MicelleTime { get; } = new("micelle_time_min", "micelle time", "min");

    /// <summary>The plate number.</summary>
    public static Quantity Plates { get; } = new("plates", "plates");

    /// <summary>
    /// A column's phase ratio in Rouessac's sense, VM/VS. The micellar phase ratio is the other way up.
    /// </summary>
    public static Quantity MobileToStationary { get; } = new("mobile_to_stationary", "VM/VS");

    /// <summary>An open tube's inner diameter.</summary>
    public static Quantity Diameter { get; } = new("diameter_mm", "diameter", "mm");

    /// <summary>An open tube's film thickness.</summary>
    public static Quantity Film { get; } = new("film_um", "film thickness", "µm");

    /// <summary>The column's length.</summary>
    public static Quantity Length { get; } = new("length_m", "length", "m");

    /// <summary>The critical micelle concentration, where it is known beforehand.</summary>
    public static Quantity Cmc { get; } = new("cmc_mM", "cmc", "mM");

    /// <summary>The partial molar volume of the surfactant in micelles.</summary>
    public static Quantity MolarVolume { get; } = new("molar_volume_ml_per_mol", "molar volume", "ml/mol");

    /// <summary>Conductivity, in any one unit.</summary>
    public static Quantity Conductivity { get; } = new("conductivity", "conductivity", IsPositive: false);

    /// <summary>The mobile phase's mean linear velocity.</summary>
    public static Quantity Velocity { get; } = new("velocity_cm_per_s", "velocity", "cm/s");

    /// <summary>The plate height.</summary>
    public static Quantity PlateHeight { get; } = new("plate_height_mm", "plate height", "mm");

    /// <summary>The rate of a linear temperature programme.</summary>
    public static Quantity HeatingRate { get; } = new("rate_k_per_min", "heating rate", "K/min");

    /// <summary>The time between neighbouring homologues.</summary>
    public static Quantity Spacing { get; } = new("spacing_min", "spacing", "min");

    /// <summary>The enthalpy of vaporisation.</summary>
    public static Quantity Enthalpy { get; } = new("enthalpy_kJ_per_mol", "enthalpy of vaporisation", "kJ/mol");

    /// <summary>The logarithm of the octanol-water partition coefficient.</summary>
    public static Quantity LogP { get; } = new("log_p", "log P", IsPositive: false);

    /// <summary>The label with its unit, for an axis or a column.</summary>
    public string Title => Unit is null ? Label : $"{Label} ({Unit})";

    /// <summary>
    /// Why the numbers fill none of the given sets, naming what the nearest set lacks; null when they fill one.
    /// </summary>
    internal static string? Lacking(IEnumerable<IReadOnlyList<Quantity>> sets, Observation observation) =>
        sets.Select(set => set.Where(quantity => observation.Find(quantity) is null).ToList())
            .MinBy(lacking => lacking.Count)
            is [_, ..] least
            ? $"no {string.Join(" or ", least.Select(quantity => quantity.Label))}"
            : null;

    internal string Spell(double value) => FormattableString.Invariant($"{value:0.#####} {Unit}").TrimEnd();

    /// <summary>Why a value is impossible; null when it is not.</summary>
    internal string? Fault(double value)
    {
        if (!double.IsFinite(value))
            return $"{Label} is not a number";
        if (Math.Abs(value) is > Vast or (> 0 and < 1 / Vast))
            return $"{Label} is too large or too small to be a measurement";
        if (this == Temperature && value < ColdestK)
            return $"{Spell(value)} is too cold for a separation: if it is °C, head it temperature_c";
        if (this == Temperature && value > HottestK)
            return $"{Spell(value)} is too hot for a separation: check the temperature's unit";
        if (IsPositive && value <= 0)
            return $"{Label} is {Spell(value)}, but must be above zero";
        if (this == Concentration && value < 0)
            return $"{Label} is {Spell(value)}, but cannot be negative";
        return null;
    }
}
