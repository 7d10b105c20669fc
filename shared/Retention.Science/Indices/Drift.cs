namespace Retention.Science.Indices;

/// <summary>
/// How a sample's times differ from those of its ladder's run: t(sample) = stretch × t(ladder) + shift.
/// </summary>
/// <param name="Stretch">The factor; 1.02 where all peaks come 2% late.</param>
/// <param name="ShiftMin">The constant.</param>
/// <param name="IsCorrected">Whether the indices are corrected for it. If not, it is part of their uncertainty.</param>
public sealed record Drift(double Stretch, double ShiftMin, bool IsCorrected)
{
    internal static Drift None { get; } = new(1, 0, false);

    /// <summary>The standard deviation of the compounds that show the drift about that line.</summary>
    public double ScatterMin { get; init; }

    /// <summary>The sample's times of the first and last compound that show the drift.</summary>
    internal (double FromMin, double ToMin) Seen { get; init; }

    /// <summary>The standard uncertainty of the stretch, which acts beyond those compounds.</summary>
    internal double StretchUncertainty { get; init; }

    /// <summary>How far a time in the sample lies outside the compounds that show the drift; 0 between them.</summary>
    internal double BeyondMin(double sampleTimeMin) =>
        Math.Abs(sampleTimeMin - Math.Clamp(sampleTimeMin, Seen.FromMin, Seen.ToMin));

    /// <summary>The standard uncertainty of the correction at a time in the sample.</summary>
    internal double UncertaintyMin(double sampleTimeMin) =>
        double.Hypot(ScatterMin, StretchUncertainty * BeyondMin(sampleTimeMin));

    internal double ToSample(double ladderTimeMin) => Stretch * ladderTimeMin + ShiftMin;

    internal double ToLadder(double sampleTimeMin) => (sampleTimeMin - ShiftMin) / Stretch;
}
