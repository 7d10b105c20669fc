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

    internal double ToSample(double ladderTimeMin) => Stretch * ladderTimeMin + ShiftMin;

    internal double ToLadder(double sampleTimeMin) => (sampleTimeMin - ShiftMin) / Stretch;
}
