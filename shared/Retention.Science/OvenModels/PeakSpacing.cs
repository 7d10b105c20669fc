namespace Retention.Science.OvenModels;

/// <summary>The widths and resolutions of predicted peaks, which are taken to be Gaussian.</summary>
internal static class PeakSpacing
{
    public const double WidthHalfPerSigma = 2.3548;

    public static double WidthHalfMin(Elution elution, OvenModel model) =>
        model.WidthFactor * WidthHalfPerSigma * elution.SigmaS / 60;

    /// <summary>From widths at half height, as for measured peaks (USP 621).</summary>
    public static double Resolution(Elution before, Elution peak, OvenModel model) =>
        1.18 * (peak.TimeS - before.TimeS) / 60 / (WidthHalfMin(before, model) + WidthHalfMin(peak, model));

    /// <summary>
    /// The least resolution of neighbours under some conditions (infinite for one compound), and the last peak.
    /// </summary>
    public static (double MinResolution, Elution Last) Summarise(
        OvenModel model,
        GcConditions conditions,
        double stepK = OvenTimeline.UsualStepK
    )
    {
        var solver = new ElutionSolver(conditions, model.PhaseRatio, default, stepK);
        var peaks = model
            .Compounds.Select(compound => solver.Elute(compound.Parameters))
            .OrderBy(peak => peak.TimeS)
            .ToList();
        var least = double.PositiveInfinity;
        for (var i = 1; i < peaks.Count; i++)
            least = Math.Min(least, Resolution(peaks[i - 1], peaks[i], model));
        return (least, peaks[^1]);
    }
}
