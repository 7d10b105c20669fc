namespace Retention.Science.Peaks;

/// <summary>
/// The flags that the integrator puts on a peak. <see cref="Analysis.ResultFlags.Explain"/> puts each into words.
/// </summary>
public static class PeakFlags
{
    /// <summary>Divided from a neighbour by a perpendicular.</summary>
    public const string Fused = "fused";

    /// <summary>Skimmed off a larger peak.</summary>
    public const string Skimmed = "skimmed";

    /// <summary>Cut flat by the detector's range.</summary>
    public const string Clipped = "clipped";

    /// <summary>Drawn by too few points.</summary>
    public const string Undersampled = "undersampled";

    /// <summary>Cut off by the start or end of the run.</summary>
    public const string Truncated = "truncated";

    /// <summary>Measured on a fitted shape.</summary>
    public const string Deconvolved = "deconvolved";

    /// <summary>Divided from other compounds by their ions' traces.</summary>
    public const string IonDeconvolved = "ion-deconvolved";

    /// <summary>Its spectrum changes from front to back.</summary>
    public const string MixedSpectrum = "mixed-spectrum";

    /// <summary>Found by the fit alone.</summary>
    public const string Shoulder = "shoulder";

    /// <summary>Left as without deconvolution, since no shape fitted.</summary>
    public const string FitFailed = "fit-failed";

    /// <summary>With an area that differs by over 5% between the baselines that the data allow.</summary>
    public const string DoubtfulBaseline = "doubtful-baseline";

    /// <summary>Changed by hand.</summary>
    public const string Manual = "manual";

    /// <summary>
    /// What a flag means, in one sentence for a chemist; null for a flag that is not the integrator's.
    /// </summary>
    internal static string? Explain(string flag) =>
        flag switch
        {
            Fused => "The signal does not return to the baseline between this peak and a neighbour, "
                + "so a perpendicular divides their areas.",
            Skimmed =>
                "The peak rides on the flank of a much larger one, and only the area above that flank is counted.",
            Clipped => "The top is flat, as when a detector is overloaded, so the height and the area are too low.",
            Undersampled =>
                "Fewer than five points span the width at half height, so the time, height and widths are rough.",
            Truncated => "The run starts or ends inside this peak, so part of its area is missing.",
            Deconvolved => "The figures are those of a shape fitted to overlapping peaks.",
            MixedSpectrum => "The spectrum changes across the peak, so its area is probably that of several compounds. "
                + "Deconvolve the total ion current, or quantify on an ion that only one of them has.",
            IonDeconvolved => "The compound was told from others by its ions' traces, "
                + "and its area is its share of the total ion current.",
            Shoulder => "The peak has no maximum of its own and was found by fitting shapes.",
            FitFailed =>
                "No fitted shapes described these overlapping peaks, so they are divided as without deconvolution.",
            DoubtfulBaseline => "The area changes by more than 5% between the baselines that the trace allows, "
                + "so look at the plot before you use it.",
            Manual => "A manual change made or altered this peak.",
            _ => null,
        };
}
