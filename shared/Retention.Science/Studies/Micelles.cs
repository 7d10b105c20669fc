using MathNet.Numerics.Interpolation;

namespace Retention.Science.Studies;

/// <summary>
/// A surfactant's constants at one temperature, and the phase ratio that follows (Muijselaar 1994, eq. 8).
/// </summary>
/// <param name="MolarVolumeMlPerMol">The partial molar volume v.</param>
/// <param name="CmcMM">The critical micelle concentration.</param>
public sealed record Micelles(double MolarVolumeMlPerMol, double CmcMM)
{
    // Muijselaar, Claessens and Cramers, Anal. Chem. 66 (1994) 635, Table 8.
    private static readonly double[] SdsCelsius = [15, 20, 25, 30, 35, 40];
    private static readonly double[] SdsVolumes = [243.5, 245.6, 247.8, 250.0, 252.1, 254.3];
    private static readonly double[] SdsCmcInWater = [8.43, 8.25, 8.16, 8.23, 8.39, 8.60];
    private static readonly double[] SdsCmcInTrisBorate = [6.28, 6.39, 5.34, 5.28, 5.19, 5.38];

    // 288 K, as people round 15 °C, is still inside the table.
    private const double TableSlackK = 0.2;

    /// <summary>The share of the volume that each mM of surfactant in micelles takes.</summary>
    internal double VolumePerMM => MolarVolumeMlPerMol * 1e-6;

    /// <summary>The constants of SDS, interpolated linearly; null outside 15 to 40 °C.</summary>
    public static Micelles? Sds(Temperature temperature, SdsMedium medium = SdsMedium.TrisBorate)
    {
        if (temperature.Celsius < SdsCelsius[0] - TableSlackK || temperature.Celsius > SdsCelsius[^1] + TableSlackK)
            return null;
        return new(At(SdsVolumes), At(medium == SdsMedium.Water ? SdsCmcInWater : SdsCmcInTrisBorate));

        double At(double[] column) =>
            LinearSpline.InterpolateSorted(SdsCelsius, column).Interpolate(temperature.Celsius);
    }

    /// <summary>
    /// beta = v (C - cmc)/(1 - v (C - cmc)), the micelles' volume over the water's, so that k = K beta.
    /// </summary>
    /// <exception cref="InputException">There are no micelles at this concentration, or nothing else.</exception>
    public double MicellarToAqueous(double concentrationMM)
    {
        var share = VolumePerMM * (concentrationMM - CmcMM);
        return share <= 0 ? throw new InputException(UnderCmc(concentrationMM, CmcMM))
            : share >= 1
                ? throw new InputException(
                    $"at {Quantity.Concentration.Spell(concentrationMM)} micelles would fill the solution"
                )
            : share / (1 - share);
    }

    internal static string UnderCmc(double concentrationMM, double cmcMM) =>
        FormattableString.Invariant(
            $"{concentrationMM:0.##} mM is not above the cmc of {cmcMM:0.##} mM, so there are no micelles"
        );

    /// <summary>
    /// An observation's own constants, with those of SDS for any that it lacks, unless it names another surfactant.
    /// </summary>
    internal static Micelles? For(Observation observation, StudyOptions options)
    {
        var builtIn =
            MayBeSds(observation) && observation.Optional(Quantity.Temperature) is { } kelvin
                ? Sds(new Temperature(kelvin), options.SdsMedium)
                : null;
        return
            (observation.Optional(Quantity.MolarVolume) ?? builtIn?.MolarVolumeMlPerMol) is { } volume
            && (observation.Optional(Quantity.Cmc) ?? builtIn?.CmcMM) is { } cmc
            ? new(volume, cmc)
            : null;
    }

    internal static bool MayBeSds(Observation observation) =>
        observation.Phase?.Equals("SDS", StringComparison.OrdinalIgnoreCase) ?? true;

    /// <summary>Says which built-in constant stood in for one that the observation lacks.</summary>
    internal static string? Assumption(Observation observation, StudyOptions options) =>
        observation.Find(Quantity.Cmc) is null
            ? "the cmc is that of SDS in "
                + $"{(options.SdsMedium == SdsMedium.Water ? "water" : "20 mM Tris-borate")}; "
                + "give cmc_mM for another"
        : observation.Find(Quantity.MolarVolume) is null
            ? "the molar volume is that of SDS; give molar_volume_ml_per_mol for another"
        : null;
}
