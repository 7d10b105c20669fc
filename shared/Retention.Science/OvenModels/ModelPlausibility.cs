using MathNet.Numerics.Statistics;

namespace Retention.Science.OvenModels;

/// <summary>
/// Compares a model with what real compounds do. Three parameters fit two or three runs exactly, even under a misstated
/// gas or programme, so such a mistake shows in the parameters and not in the residuals.
/// </summary>
internal static class ModelPlausibility
{
    // The phase ratio for which RetentionParameters.Typical holds: a film of 0.25 µm in 0.25 mm.
    private const double TypicalPhaseRatio = 250;
    private const int NewtonSteps = 8;

    // Factors on the usual θ. In the Bonn group's published parameters, a mixture's median lies within 6% of it and
    // a sound compound within 15%.
    private const double MaxMedianFactor = 1.13;
    private const double MaxCompoundFactor = 1.3;

    // The median of fewer is no steadier than one compound.
    private const int MinForMedian = 3;

    // Tc is nearly linear in ln(carbon + 2), for alkanes and for esters. A skipped carbon number halves one step.
    private const double CarbonOffset = 2;
    private const double MaxStepFactor = 1.35;

    public static IEnumerable<string> Warnings(OvenModel model)
    {
        if (ThetaWarning(model) is { } theta)
            yield return theta;
        if (UnevenMembers(model) is [_, ..] uneven)
        {
            var members = uneven.Select(member => $"{member.Name} (carbon {member.Carbon})");
            yield return $"These homologues are unevenly spaced, so indices near them are doubtful: {ModelChecks.List(members)}. Check the carbon numbers.";
        }
    }

    /// <summary>The members of the ladder on either side of a sudden change in the step for each carbon.</summary>
    public static List<ModelCompound> UnevenMembers(OvenModel model)
    {
        static double Step(ModelCompound from, ModelCompound to) =>
            (to.CharacteristicC - from.CharacteristicC)
            / Math.Log((to.Carbon!.Value + CarbonOffset) / (from.Carbon!.Value + CarbonOffset));

        var members = model
            .Compounds.Where(compound => compound.Carbon is not null && compound.Flags.Count == 0)
            .OrderBy(compound => compound.Carbon)
            .ToList();
        List<ModelCompound> uneven = [];
        for (var i = 1; i < members.Count - 1; i++)
        {
            var change = Step(members[i], members[i + 1]) / Step(members[i - 1], members[i]);
            if (!IsWithin(change, MaxStepFactor))
                uneven.AddRange(members.GetRange(i - 1, 3));
        }
        return [.. uneven.Distinct()];
    }

    private static string? ThetaWarning(OvenModel model)
    {
        var factors = model
            .Compounds.Where(compound => compound.Flags.Count == 0)
            .Select(compound => (compound.Name, Factor: ThetaFactor(compound.Parameters, model.PhaseRatio)))
            .Where(compound => double.IsFinite(compound.Factor))
            .ToList();
        var median = factors.Select(compound => compound.Factor).Median();
        if (factors.Count >= MinForMedian && !IsWithin(median, MaxMedianFactor))
        {
            var causes =
                model.FittedTo.Count > 0
                    ? "the gas, the outlet, the flow or pressure (above the air's, not absolute), the column's sizes, "
                        + "and each run's rates and holds"
                    : "the table's units (°C, and k itself) and the column's sizes";
            return $"The compounds' θ is {median:0.00} times the usual, so their enthalpies, entropies and predicted "
                + $"times may be far outside the stated errors. Check {causes}.";
        }
        var unusual = factors.FindAll(compound => !IsWithin(compound.Factor, MaxCompoundFactor));
        if (unusual.Count == 0)
            return null;
        var names = unusual.Select(compound => $"{compound.Name} ({compound.Factor:0.00} times)");
        return $"θ is far from the usual for: {ModelChecks.List(names)}. "
            + "Check for a mistyped value, a wrong unit, or names that are swapped in one run.";
    }

    /// <summary>
    /// θ over the usual θ, both for the typical column. A thicker film raises Tc, and θ faster still.
    /// </summary>
    private static double ThetaFactor(RetentionParameters parameters, double phaseRatio)
    {
        var (a, b, c) = parameters.Coefficients();
        var shift = Math.Log(phaseRatio / TypicalPhaseRatio);
        double Theta(double at) => at * at / (b - c * at);

        // Newton's steps to the temperature at which k is 1 on that column.
        var kelvin = parameters.CharacteristicK;
        for (var i = 0; i < NewtonSteps; i++)
            kelvin += (a + b / kelvin + c * Math.Log(kelvin) + shift) * Theta(kelvin);
        return Theta(kelvin) / RetentionParameters.Typical(kelvin).ThetaK;
    }

    private static bool IsWithin(double ratio, double factor) => ratio >= 1 / factor && ratio <= factor;
}
