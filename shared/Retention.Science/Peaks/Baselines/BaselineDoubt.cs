using Retention.Science.Signals;

namespace Retention.Science.Peaks.Baselines;

/// <summary>How far a peak's area may be off, in counts times points.</summary>
/// <param name="Spread">The difference in area between the baselines that the data allow.</param>
/// <param name="Uncertainty">The standard uncertainty from those baselines, the noise and any perpendiculars.</param>
internal readonly record struct AreaDoubt(double Spread, double Uncertainty);

/// <summary>Weighs the baseline that was drawn against the others that the data allow. The method is our own.</summary>
/// <param name="common">The common baseline, over points.</param>
/// <param name="loose">The same with far more slack, which passes under more valleys.</param>
/// <param name="unfilled">The signal with its dips.</param>
internal sealed class BaselineDoubt(
    ScaledSignal signal,
    ScaledSignal unfilled,
    NoiseModel noise,
    Polyline common,
    Polyline loose
)
{
    /// <summary>The factor on the slack of the loose baseline.</summary>
    public const double Looseness = 4;

    // A background that bends away from the baseline by d, half a span beyond the limits, sags by about d/4 on average
    // between them.
    private const double SagShare = 0.3;

    // A baseline that ends on a shoulder is too high by the fall beyond it at that end, and by half as much on average.
    private const double FallShare = 0.5;

    // Under a tangent, an exponential flank sags by about this share of its fall.
    private const double SkimShare = 0.08;

    // Roughness is not independent from one mean to the next, so a fit understates what it does to an area.
    private const double RoughnessFactor = 6;

    // Peaks are a little wider at their feet than their curvature says.
    private const double FootWidening = 1.25;

    // The part of a tail that no limit includes, as a share of the area.
    private const double LostTail = 5e-4;

    // A flank is gone within this many widths. If the signal there is in a dip, the peak may stand lower by this share
    // of the depth, on average.
    private const double FlankWidths = 4;
    private const double UndercutShare = 0.3;

    // A fall counts beyond this many standard deviations.
    private const double FallSigmas = 3;

    public AreaDoubt Of(PlacedPeak peak, PlacedPeak? before, PlacedPeak? after)
    {
        var head = peak.Family.Head;
        var span = peak.To - peak.From;
        var (frontStrip, frontDivision) = AtLimit(peak, before, peak.From);
        var (backStrip, backDivision) = AtLimit(peak, after, peak.To);
        var level = peak.Family.IsRider
            ? SkimShare * Math.Abs(head.Front.Level - head.Back.Level)
            : Math.Max(Sag(peak), FallShare * FallBeyond(peak)) + Lowering(peak) + Tilt(peak);
        var drawn = span * (level + (frontStrip + backStrip) / 2);
        var share = head.Fit is null ? 0 : Math.Min(1, span / (head.Fit.To - head.Fit.From));
        var fitted = head.Fit is null
            ? 0
            : share
                * (Math.Max(RoughnessFactor * head.Fit.RoughError, 2 * head.Fit.Disagreement) + head.Fit.CornerSpread);
        var spread =
            Linear.Between(drawn, fitted, head.Trust) + Undercut(peak, -1) + Undercut(peak, 1) + peak.Shoulders;

        var top = peak.Outline.Top;
        var anchors = span * noise.OfMean(1 + head.Width, top);
        var ofBaseline = Linear.Between(anchors, share * (head.Fit?.AreaError ?? 0), head.Trust);
        var ofPoints = span * noise.OfMean(span, top);
        var ofShape = frontDivision + backDivision + LostTail * Math.Sqrt(2 * Math.PI) * peak.Outline.Candidate.Size;
        return new AreaDoubt(
            spread + Math.Abs(Misplaced(peak, before, peak.From) + Misplaced(peak, after, peak.To)),
            Math.Sqrt(spread * spread / 4 + ofBaseline * ofBaseline + ofPoints * ofPoints + ofShape * ofShape)
        );
    }

    private double Net(PlacedPeak peak, int point) =>
        signal.Around(point, (int)(peak.Outline.Width / 4)) - peak.Baseline.At(point);

    /// <summary>
    /// The signal at a limit that no overlap of peaks explains, and the area that a perpendicular there may misplace.
    /// </summary>
    private (double Strip, double Division) AtLimit(PlacedPeak peak, PlacedPeak? neighbour, int limit)
    {
        var net = Math.Abs(Net(peak, limit)) - 2 * noise.OfMean(1 + peak.Outline.Width / 2, limit);
        if (net <= 0)
            return (0, 0);
        if (neighbour is null || (neighbour.To != limit && neighbour.From != limit))
            return (net, 0);
        var own = Net(peak, peak.Outline.Top);
        var other = Net(neighbour, neighbour.Outline.Top);
        double Flank(PeakOutline outline, double height)
        {
            var distance = (limit - outline.Top) / (FootWidening * outline.Width);
            return height * Math.Exp(-distance * distance / 2);
        }
        var unexplained = Math.Max(0, net - Flank(peak.Outline, own) - Flank(neighbour.Outline, other));
        // Equal Gaussians give each other as much as they take; a tail or a taller neighbour does not.
        var imbalance = 0.2 + 0.3 * Math.Abs(own - other) / (Math.Abs(own) + Math.Abs(other) + 1);
        return (unexplained, imbalance * net * (peak.Outline.Width + neighbour.Outline.Width) / 2);
    }

    /// <summary>
    /// The area that a perpendicular gives to a peak from its neighbour's flank, less what it takes. It is large where
    /// the neighbour falls slowly, so that a skim would be as fair.
    /// </summary>
    private double Misplaced(PlacedPeak peak, PlacedPeak? neighbour, int limit)
    {
        if (neighbour is null || (neighbour.To != limit && neighbour.From != limit))
            return 0;
        var half = Net(peak, limit) / 2;
        if (half <= 0)
            return 0;
        // The distance over which a Gaussian flank that has come down to half the valley falls by a factor of e.
        double Decay(PlacedPeak one) =>
            Math.Abs(limit - one.Outline.Top) / (2 * Math.Log(Math.Max(2, Net(one, one.Outline.Top) / half)));
        return half * (Decay(neighbour) - Decay(peak));
    }

    /// <summary>The area that a peak may have lost, because a flank runs straight on into a dip.</summary>
    private double Undercut(PlacedPeak peak, int direction)
    {
        var outline = peak.Outline;
        var limit = direction < 0 ? peak.From : peak.To;
        var distance = Math.Max(FlankWidths * outline.Width, outline.Side(direction).CoreExtent);
        var point = outline.Top + direction * (int)Math.Ceiling(distance);
        var atLimit = peak.Baseline.At(limit);
        var isBeyond = direction * (point - limit) > 0;
        var ground = isBeyond ? atLimit + outline.Chord(point) - outline.Chord(limit) : peak.Baseline.At(point);
        var radius = (int)(outline.Width / 4);
        var sigma = Math.Max(outline.Candidate.Noise, noise.OfMean(2 * radius + 1, limit));
        var depth = Math.Min(ground, atLimit) - unfilled.Around(point, radius) - FallSigmas * sigma;
        return UndercutShare * Math.Max(0, depth) * (peak.To - peak.From);
    }

    /// <summary>How far the signal goes on falling beyond the limits, as it does beyond a shoulder.</summary>
    private static double FallBeyond(PlacedPeak peak)
    {
        var head = peak.Family.Head;
        return Math.Max(head.Front.Departure, head.Back.Departure) - FallSigmas * head.Candidate.Noise;
    }

    private double Sag(PlacedPeak peak)
    {
        var room = peak.Family.Head.Room;
        var reach = (peak.To - peak.From) / 2;
        var start = common.At(peak.From);
        var slope = (common.At(peak.To) - start) / (peak.To - peak.From);
        double Departure(int point)
        {
            var place = Math.Clamp(room.Clamp(point), common.Times[0], common.Times[^1]);
            return Math.Abs(common.At(place) - start - slope * (place - peak.From));
        }
        return SagShare * (Departure(peak.From - reach) + Departure(peak.To + reach)) / 2;
    }

    /// <summary>
    /// A chord that climbs by more than the peak is high may span a ramp, whose corner then passes for the peak.
    /// </summary>
    private static double Tilt(PlacedPeak peak)
    {
        var head = peak.Family.Head;
        return SkimShare * Math.Max(0, Math.Abs(head.Front.Level - head.Back.Level) - head.Height);
    }

    private double Lowering(PlacedPeak peak) => Math.Abs(common.At(peak.Outline.Top) - loose.At(peak.Outline.Top));
}
