using Retention.Science.Signals;

namespace Retention.Science.Peaks.Detection;

/// <summary>
/// A place across which no baseline may be drawn: a step, a gap, or a stretch in which integration is off.
/// </summary>
/// <param name="From">The last point before it.</param>
/// <param name="To">The first point after it.</param>
/// <param name="Height">The size of a step, in counts; infinite for a barrier that holds for every peak.</param>
internal sealed record BaselineBarrier(int From, int To, double Height = double.PositiveInfinity)
{
    public bool IsStep => double.IsFinite(Height);

    /// <summary>Whether it is a dip that was left unfilled, because a narrow peak stands in it.</summary>
    public bool IsDip { get; init; }
}

/// <summary>The points that a peak and its baseline may use.</summary>
/// <param name="IsCutBefore">
/// Whether the record itself starts at <paramref name="From"/>, so that a flank may go on unseen.
/// </param>
/// <param name="IsCutAfter">The same at <paramref name="To"/>.</param>
internal readonly record struct Room(int From, int To, bool IsCutBefore, bool IsCutAfter)
{
    public int End(int direction) => direction < 0 ? From : To;

    public bool IsCut(int direction) => direction < 0 ? IsCutBefore : IsCutAfter;

    public int Clamp(int point) => Math.Clamp(point, From, To);
}

/// <summary>The barriers of a run.</summary>
internal sealed class Barriers
{
    // An edge is a peak's own if the signal undoes this share of it within so many of that peak's widths, or of its
    // own lengths if that is further: a slow edge may be the end of a cluster.
    private const double MinReturnShare = 0.5;
    private const double ReturnWidths = 16;

    // In widths: how near to a swell's centre its edge lies, and how short a sharp edge is.
    private const double EdgeWidths = 3;
    private const double SharpWidths = 0.25;

    // A step under this share of a peak's height does not end it: the tail matters more.
    private const double MinStepShare = 0.05;

    // In widths: a step that takes longer than this is a slope to that peak.
    private const double MaxStepWidths = 10;

    // The same for a dip, which has two edges and a bottom.
    private const double MaxDipWidths = 30;

    // In standard deviations of bulge: twice the height at which a peak is first detected.
    private const double SlightSigmas = 40;

    private readonly List<BaselineBarrier> barriers;
    private readonly double[] middles;
    private readonly ScaledSignal signal;

    public Barriers(IEnumerable<BaselineBarrier> barriers, ScaledSignal signal)
    {
        this.barriers = [.. barriers];
        this.barriers.Sort((first, second) => (first.From + first.To).CompareTo(second.From + second.To));
        this.signal = signal;
        middles = [.. this.barriers.ConvertAll(barrier => (barrier.From + barrier.To) / 2.0)];
    }

    /// <summary>The room between the nearest barriers that matter to a candidate.</summary>
    public Room Around(PeakCandidate candidate)
    {
        var next = Sorted.FirstFrom(middles, candidate.Centre);
        var before = Nearest(candidate, next - 1, -1);
        var after = Nearest(candidate, next, 1);
        return new Room(
            Math.Min(before?.To ?? 0, candidate.Point),
            Math.Max(after?.From ?? signal.Count - 1, candidate.Point),
            before?.IsStep != true,
            after?.IsStep != true
        );
    }

    /// <summary>Whether a candidate is only the corner or the overshoot of a step.</summary>
    public bool IsOvershoot(PeakCandidate candidate)
    {
        var room = Around(candidate);
        var before = candidate.Centre - room.From;
        var after = room.To - candidate.Centre;
        // Across a gap the baseline has moved, which makes a slight step too.
        var isBesideGap =
            (room.From > 0 && before < EdgeWidths * candidate.Width)
            || (room.To < signal.Count - 1 && after < EdgeWidths * candidate.Width);
        if (isBesideGap && candidate.Height < SlightSigmas * candidate.Noise)
            return true;
        return (!room.IsCutBefore && before < candidate.Width) || (!room.IsCutAfter && after < candidate.Width);
    }

    /// <summary>Whether a step that is sharp beside the candidate's width makes up much of its height.</summary>
    public bool HasSharpEdge(PeakCandidate candidate) =>
        barriers.Exists(step =>
            step.IsStep
            && step.Height > candidate.Height / 4
            && step.To - step.From < SharpWidths * candidate.Width
            && Math.Abs(step.From - candidate.Centre) < EdgeWidths * candidate.Width
        );

    private BaselineBarrier? Nearest(PeakCandidate candidate, int first, int direction)
    {
        for (var i = first; i >= 0 && i < barriers.Count; i += direction)
        {
            if (!barriers[i].IsStep || Matters(barriers[i], candidate))
                return barriers[i];
        }
        return null;
    }

    private bool Matters(BaselineBarrier step, PeakCandidate candidate)
    {
        if (step.Height < MinStepShare * candidate.Height)
            return false;
        var widths = (step.To - step.From) / candidate.Width;
        if (step.IsDip)
        {
            // A broad dip that ends within a peak's core ends there only because the flank rises through its floor.
            var core = widths > MaxStepWidths ? EdgeWidths * candidate.Width : 0;
            return widths <= MaxDipWidths && (candidate.Point + core < step.From || candidate.Point - core > step.To);
        }
        if (widths > MaxStepWidths)
            return false;
        // An edge whose rise is soon undone is the flank of a clipped or overloaded peak.
        var isRising = signal.Around(step.To, 0) > signal.Around(step.From, 0);
        var upper = isRising ? step.To : step.From;
        var returned = signal.Around(upper, 0) - MinReturnShare * step.Height;
        var direction = isRising ? 1 : -1;
        var stride = Math.Max(candidate.Width, step.To - step.From) / 2;
        for (var i = 1; i <= 2 * ReturnWidths; i++)
        {
            if (signal.Around(upper + direction * (int)(i * stride), (int)(candidate.Width / 4)) < returned)
                return false;
        }
        return true;
    }
}
