namespace Retention.Science.Peaks.Baselines;

/// <summary>
/// How far below a peak's foot the true baseline may lie, judged by how the flank runs into it. It is nothing where the
/// flank has levelled off, and grows smoothly as the foot becomes a valley. All levels are in counts. The method is our
/// own.
/// </summary>
internal static class ValleySlack
{
    // Where an exponential tail 1.6 widths long meets another, the valley is 5 times as high as it rises over one
    // width.
    private const double MaxRises = 5;

    // The valley between Gaussians is far shallower than a cosh that steepens alike, so the slack falls with the
    // square.
    private const double SteepeningFactor = 4;

    // A valley is no higher above the baseline than this many times the peak beyond it, less what noise can feign of
    // that.
    private const double MaxPeaksBeyond = 6;
    private const double NoiseSigmas = 5;

    // Beyond a foot the slack dies away over this share of the flank's length.
    private const double ReachShare = 0.6;

    /// <summary>
    /// How much of a flank may be left at a point, from how far it rises over one width inward and over two.
    /// </summary>
    public static double Remainder(double overOne, double overTwo)
    {
        if (overOne <= 0)
            return 0;
        // A parabola rises four times as much over two widths; a flank that is running out rises more.
        var steepening = (overTwo - 4 * overOne) / overOne;
        return overOne * (steepening > 0 ? Math.Min(MaxRises, SteepeningFactor / (steepening * steepening)) : MaxRises);
    }

    /// <param name="rise">How far the signal rises again beyond the foot.</param>
    public static double InValley(double remainder, double rise, double height, double noise) =>
        Math.Clamp(MaxPeaksBeyond * Math.Min(rise - NoiseSigmas * noise, height), 0, remainder);

    /// <summary>The slack where the record ends, from how far the flank fell over its last width.</summary>
    public static double AtEnd(double lastFall, double noise) => MaxRises * Math.Max(0, lastFall - NoiseSigmas * noise);

    /// <summary>The points beyond a foot over which its slack dies away.</summary>
    public static int Reach(double flankLength) => (int)Math.Ceiling(ReachShare * flankLength);
}
