using System.Runtime.CompilerServices;
using Retention.Science.Peaks.Detection;
using Retention.Science.Signals;

namespace Retention.Science.Peaks.Baselines;

/// <summary>
/// Finds a peak's feet: both limits move out from the inflection points while the signal falls below the chord between
/// them, and levels off as a flank does. A background that curves away does not level off, so it stops the search.
/// </summary>
internal sealed class PeakBoundaryFinder(PeeledSignal signal, PeakCandidate candidate, Room room)
{
    // A flank has ended where it falls by less than this share of the height, plus the noise, over the look-ahead. The
    // noise counts for no more than a small share of the height, so that a faint peak is not cut short.
    private const double MinFall = 4e-4;
    private const double NoiseSigmas = 1.5;
    private const double MaxNoiseShare = 0.02;

    // As shares of the length of the flank so far: the look-ahead, and the radius of the smoothing. A tail is flatter
    // than a top, so it bears more of both.
    private const double LookAhead = 0.4;
    private const double Smoothing = 0.15;
    private const int Probes = 4;

    // In widths: within the core a flank need not level off yet; beyond the other, the common baseline takes a cluster
    // over.
    private const double CoreWidths = 3;
    private const double MaxClusterWidths = 40;

    // A flank that falls by this share of the height may level off later, beyond a shoulder.
    private const double ShoulderFall = 0.01;

    // Slack of this share of the height marks the chord of a fused neighbour, whose flank is then the outermost.
    private const double FusedShare = 0.05;

    // A peak that stands lower above its chord than this share of what its curvature promised is a corner.
    private const double MinHeightShare = 0.3;

    // A run that ends while the flank falls by this share of the height in one width has cut the peak off.
    private const double CutOffFall = 0.05;

    // A Gaussian is down to 0.04% at the place of 3% plus twice the way from 10% to 3%, and an exponential tail to
    // 0.3%.
    private const double UpperShare = 0.1;
    private const double LowerShare = 0.03;

    // Likewise from higher up: a Gaussian is down to 0.04% at the place of 25% plus 3.5 times the way from 60%.
    private const double CoreUpperShare = 0.6;
    private const double CoreLowerShare = 0.25;
    private const double CoreFactor = 3.5;

    // What is left there is ground if it exceeds this share of the height, and most of it is kept half as far again.
    private const double MinPedestalShare = 0.015;
    private const double PedestalReach = 1.5;
    private const double TailKeeps = 0.6;
    private const double GroundKeeps = 0.8;

    private readonly double width = Math.Max(1, candidate.Width);
    private readonly int step = (int)Math.Round(Math.Max(1, candidate.Width));
    private readonly int radius = (int)(candidate.Width / 4);
    private double frontOrigin = candidate.Centre;
    private double backOrigin = candidate.Centre;
    private Foot front;
    private Foot back;

    /// <summary>The outline; null where no peak stands above the chord.</summary>
    public PeakOutline? Find()
    {
        front = FootAt(room.Clamp(candidate.Point - step));
        back = FootAt(room.Clamp(candidate.Point + step));
        if (back.Point - front.Point < 2)
            return null;
        var summit = signal.Around(candidate.Point, radius);
        for (var hasMoved = true; hasMoved; )
        {
            var reached = Math.Max(candidate.Height, summit - Chord(candidate.Point));
            var nextFront = Advance(front.Point, -1, reached);
            var nextBack = Advance(back.Point, 1, reached);
            hasMoved = nextFront != front.Point || nextBack != back.Point;
            if (signal.SlackAt(nextFront) > FusedShare * reached)
                frontOrigin = Math.Min(frontOrigin, nextFront + CoreWidths * width);
            if (signal.SlackAt(nextBack) > FusedShare * reached)
                backOrigin = Math.Max(backOrigin, nextBack - CoreWidths * width);
            front = FootAt(nextFront);
            back = FootAt(nextBack);
        }
        var (top, height) = Top();
        if (height < MinHeightShare * candidate.Height)
            return null;
        return new PeakOutline(
            candidate,
            room,
            Describe(front, -1, top, height),
            Describe(back, 1, top, height),
            top,
            height
        );
    }

    private Foot FootAt(int point) => new(point, Level(point));

    /// <summary>
    /// How far a point is down the outermost flank: the peak's own, or that of a fused peak that has been passed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double FlankLength(int point) =>
        double.MaxNative(double.MaxNative(frontOrigin - point, point - backOrigin), 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Level(int point)
    {
        var wanted = Math.Max(radius, (int)(Smoothing * FlankLength(point)));
        wanted = Math.Min(wanted, Math.Min(point - room.From, room.To - point));
        return signal.Around(point, wanted);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Chord(int point) =>
        front.Level + (back.Level - front.Level) * (point - front.Point) / (back.Point - front.Point);

    /// <summary>How far the smoothed signal is below the chord, or its continuation.</summary>
    private double Fall(int point)
    {
        var within = room.Clamp(point);
        return Chord(within) - Level(within);
    }

    /// <summary>The next limit on one side; the same where the flank has ended.</summary>
    private int Advance(int limit, int direction, double height)
    {
        var look = (int)Math.Round(Math.Max(width, LookAhead * FlankLength(limit)));
        var next = limit;
        var fall = 0.0;
        for (var probe = 1; probe <= Probes; probe++)
        {
            var point = room.Clamp(limit + direction * ((probe * look + Probes - 1) / Probes));
            if (Fall(point) is var depth && depth > fall)
            {
                next = point;
                fall = depth;
            }
        }
        var tolerance = MinFall * height + Math.Min(NoiseSigmas * candidate.Noise, MaxNoiseShare * height);
        var widths = Math.Abs(limit - candidate.Centre) / width;
        var further = limit + direction * Math.Min(Math.Abs(next - limit), Math.Max(1, look / 2));
        if (widths < CoreWidths)
            return fall > tolerance / 10 ? further : limit;
        if (fall <= tolerance)
            return limit;

        // How much less the signal falls over several look-aheads than it would if it went on as over the first.
        double Levelling(int looks) => fall * looks - Math.Max(fall, Fall(limit + direction * looks * look));
        if (Levelling(2) > tolerance / 2)
            return further;
        var hasLanded = fall >= Remainder(limit, direction) + signal.SlackAt(limit);
        var isOnNeighbour = fall < signal.SlackAt(next) && widths < MaxClusterWidths;
        var isShoulder = fall > ShoulderFall * height && Math.Max(Levelling(3), Levelling(5)) > tolerance;
        return !hasLanded && (isOnNeighbour || isShoulder) ? further : limit;
    }

    private double Remainder(int point, int direction) =>
        ValleySlack.Remainder(-Fall(point - direction * step), -Fall(point - 2 * direction * step));

    private (int Point, double Height) Top()
    {
        var top = candidate.Point;
        var height = double.MinValue;
        var from = Math.Max(front.Point + 1, (int)(candidate.Centre - CoreWidths / 2 * width));
        var to = Math.Min(back.Point - 1, (int)(candidate.Centre + CoreWidths / 2 * width) + 1);
        for (var point = from; point <= to; point += 1 + radius / 2)
        {
            if (-Fall(point) is var above && above > height)
            {
                top = point;
                height = above;
            }
        }
        return (top, height);
    }

    private Foot Describe(Foot foot, int direction, int top, double height)
    {
        var rise = 0.0;
        var departure = 0.0;
        for (var i = 1; i <= Probes; i++)
        {
            var point = foot.Point + direction * i * step;
            if (i <= CoreWidths)
                rise = Math.Max(rise, signal.Recorded(point, radius) - Chord(point));
            departure += Fall(point) / Probes;
        }
        var inner = foot.Point - direction * step;
        var lastFall = Math.Min(-Fall(inner), Level(inner) - foot.Level);
        var isAtEnd = room.IsCut(direction) && Math.Abs(room.End(direction) - foot.Point) <= radius;
        var isCutOff = isAtEnd && lastFall > CutOffFall * height + CurvatureDetector.Significant * candidate.Noise;
        var slack = isAtEnd
            ? ValleySlack.AtEnd(isCutOff ? height : lastFall, candidate.Noise)
            : ValleySlack.InValley(Remainder(foot.Point, direction), rise, height, candidate.Noise);
        var lower = Distance(top, foot.Point, height, LowerShare);
        var waist = Distance(top, foot.Point, height, CoreLowerShare);
        var core = waist + CoreFactor * (waist - Distance(top, foot.Point, height, CoreUpperShare));
        return foot with
        {
            Slack = Math.Max(slack, signal.SlackAt(foot.Point)),
            Reach = ValleySlack.Reach(Math.Max(CoreWidths * width, FlankLength(foot.Point))),
            Extent = lower + 2 * (lower - Distance(top, foot.Point, height, UpperShare)),
            CoreExtent = core,
            Pedestal = Pedestal(top, foot.Point, core, height),
            Departure = departure,
            IsAtEnd = isAtEnd,
            IsCutOff = isCutOff,
        };
    }

    /// <summary>From 0 to 1: how surely a flank runs out onto raised ground, at a distance from the top.</summary>
    private double Pedestal(int top, int end, double distance, double height)
    {
        if (PedestalReach * distance > Math.Abs(end - top))
            return 0;
        var direction = Math.Sign(end - top);
        var point = top + direction * (int)distance;
        var near = -Fall(point);
        var raised = Linear.Ramp(near / (MinPedestalShare * height + 2 * candidate.Noise), 1, 2);
        if (raised == 0)
            return 0;
        var kept = -Fall(top + direction * (int)(PedestalReach * distance)) / near;
        return raised * Linear.Ramp(kept, TailKeeps, GroundKeeps);
    }

    /// <summary>The points from the top to where a flank is down to a share of the height.</summary>
    private double Distance(int top, int end, double height, double share)
    {
        var direction = Math.Sign(end - top);
        var stride = 1 + radius;
        var last = height;
        for (var distance = stride; distance < Math.Abs(end - top) + stride; distance += stride)
        {
            var above = -Fall(top + direction * distance);
            if (above < share * height)
                return distance - stride * (share * height - above) / (last - above);
            last = above;
        }
        return Math.Abs(end - top);
    }
}
