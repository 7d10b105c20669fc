using Retention.Science.Signals;

namespace Retention.Science.Peaks.Baselines;

/// <summary>A peak with the slighter ones that lie within its limits and share its baseline.</summary>
internal sealed class PeakFamily(PeakOutline head, bool isRider)
{
    // The usual rule: a peak under about a tenth of its neighbour's height is skimmed. At that limit it must stand on
    // as much of the neighbour as its own height; a smaller one on less, in proportion.
    private const double SkimHeightShare = 0.12;
    private const double SkimRaise = 10;
    private const double SkimWidthRatio = 2;

    // A peak without a maximum of its own is a shoulder, and part of its carrier, unless it is this much narrower.
    private const double ShoulderWidthRatio = 6;

    // A peak whose feet have less slack than this share of its height stands on level ground, and keeps that for its
    // baseline. Ground that is raised by only a small share of the height is the tails of its neighbours.
    private const double LevelSlackShare = 0.5;
    private const double TailShare = 0.05;

    // From this trust on, the curve through its sides is a peak's baseline whatever it stands on.
    private const double MinTrust = 0.5;

    public PeakOutline Head => head;

    /// <summary>Whether it is skimmed off another family.</summary>
    public bool IsRider => isRider;

    /// <summary>The head and the others.</summary>
    public List<PeakOutline> Members { get; } = [head];

    /// <summary>
    /// The peaks that lie within no other's limits, in order, and for each of the others the slightest that it lies
    /// within.
    /// </summary>
    /// <param name="outlines">In order of their tops.</param>
    public static (List<PeakOutline> Free, Dictionary<PeakOutline, PeakOutline> Carriers) Nest(
        List<PeakOutline> outlines
    )
    {
        var tops = outlines.ConvertAll(outline => (double)outline.Top).ToArray();
        var carriers = new Dictionary<PeakOutline, PeakOutline>(ReferenceEqualityComparer.Instance);
        foreach (var carrier in outlines)
        {
            var to = carrier.To;
            for (var i = Sorted.FirstFrom(tops, carrier.From); i < tops.Length && tops[i] <= to; i++)
            {
                var peak = outlines[i];
                if (peak.Rank < carrier.Rank && !(carriers.GetValueOrDefault(peak)?.Rank < carrier.Rank))
                    carriers[peak] = carrier;
            }
        }
        return (outlines.FindAll(outline => !carriers.ContainsKey(outline)), carriers);
    }

    /// <summary>
    /// Gives a carrier to each free peak that lies on a weightier one's flank, beyond its foot but short of where it
    /// meets the common baseline.
    /// </summary>
    /// <param name="landing">Where a peak's flank meets that baseline, in a direction.</param>
    public static void NestOnFeet(
        List<PeakOutline> free,
        Dictionary<PeakOutline, PeakOutline> carriers,
        Func<PeakOutline, int, int> landing
    )
    {
        for (var i = 0; i < free.Count; i++)
        {
            for (var direction = -1; direction <= 1; direction += 2)
            {
                var end = landing(free[i], direction);
                for (var j = i + direction; j >= 0 && j < free.Count; j += direction)
                {
                    if (free[j].Rank > free[i].Rank || direction * (end - free[j].Side(direction).Point) < 0)
                        break;
                    carriers.TryAdd(free[j], free[i]);
                }
            }
        }
    }

    /// <summary>
    /// Decides which peaks are skimmed, and so head families of their own. Carriers come before their riders.
    /// </summary>
    /// <param name="common">The baseline of the free peaks, over points.</param>
    public static List<PeakFamily> Gather(
        ScaledSignal signal,
        List<PeakOutline> outlines,
        Dictionary<PeakOutline, PeakOutline> carriers,
        Polyline common,
        EventSchedule events
    )
    {
        var families = new List<PeakFamily>();
        var familyOf = new Dictionary<PeakOutline, PeakFamily>(ReferenceEqualityComparer.Instance);
        List<PeakOutline> weightiestFirst = [.. outlines];
        weightiestFirst.Sort((first, second) => second.Rank - first.Rank);
        foreach (var peak in weightiestFirst)
        {
            if (!carriers.TryGetValue(peak, out var carrier))
            {
                families.Add(familyOf[peak] = new PeakFamily(peak, isRider: false));
                continue;
            }
            var family = familyOf[peak] = familyOf[carrier];
            var raise = peak.OwnBaseline(peak.Top) - family.BaselineAt(peak.Top, common);
            if (!IsSkimmed(peak, carrier, raise, events))
                family.Members.Add(peak);
            else if (IsDistinct(signal, peak, carrier))
                families.Add(familyOf[peak] = new PeakFamily(peak, isRider: true));
        }
        return families;
    }

    /// <summary>The level of its baseline at a point.</summary>
    public double BaselineAt(double point, Polyline common)
    {
        if (isRider)
            return head.OwnBaseline(point);
        // Beyond the limits of the curve through the head's sides, it runs parallel to the common baseline.
        var within = head.Fit is null ? point : Math.Clamp(point, head.Fit.From, head.Fit.To);
        if (within == point)
            return head.Trust == 1 ? head.Fit!.At(point) : head.Blend(common.At(point), point);
        var atLimit = common.At(within);
        return head.Blend(atLimit, within) + common.At(point) - atLimit;
    }

    private static bool IsSkimmed(PeakOutline peak, PeakOutline carrier, double raise, EventSchedule events)
    {
        if (events.Has(TimedEventKind.Drop, peak.Top))
            return false;
        if (events.Has(TimedEventKind.Skim, peak.Top) && peak.Height < carrier.Height)
            return true;
        var share = peak.Height / carrier.Height;
        var isOnBackground = Detection.BaselineHumps.WidthRatio * peak.Width < carrier.Width;
        var isSmall =
            peak.Height + raise < SkimHeightShare * carrier.Height && peak.Width < SkimWidthRatio * carrier.Width;
        var isOnLevelGround =
            peak.Front.Slack + peak.Back.Slack
            < Math.Min(raise - TailShare * peak.Height, LevelSlackShare * peak.Height);
        return peak.Trust > MinTrust
            || isOnLevelGround
            || isOnBackground
            || (isSmall && raise > SkimRaise * share * peak.Height);
    }

    /// <summary>Whether a rider is a peak of its own, and not a shoulder or a kink in a steep flank.</summary>
    private static bool IsDistinct(ScaledSignal signal, PeakOutline peak, PeakOutline carrier)
    {
        var flankFall = Math.Abs(peak.Chord(peak.Top) - peak.Chord(peak.Top + Math.Max(2, peak.Width)));
        var isSharp = ShoulderWidthRatio * peak.Width < carrier.Width && peak.Height > flankFall / 2;
        // What spans much of the carrier's flank is its own corner, as at the tip of an overloaded triangle.
        var isCorner =
            Math.Abs(peak.Front.Level - peak.Back.Level) > carrier.Height / 2 && peak.Height < carrier.Height;
        return peak.Trust > MinTrust || (!isCorner && (isSharp || HasMaximum(signal, peak)));
    }

    private static bool HasMaximum(ScaledSignal signal, PeakOutline peak)
    {
        var radius = (int)(peak.Width / 4);
        var lowest = double.MaxValue;
        var downhill = peak.Front.Level > peak.Back.Level ? 1 : -1;
        var end = peak.Side(downhill).Point;
        for (var point = peak.Side(-downhill).Point; downhill * (end - point) > 0; point += downhill * (1 + radius))
        {
            var level = signal.Around(point, radius);
            if (level > lowest + peak.Candidate.Noise)
                return true;
            lowest = Math.Min(lowest, level);
        }
        return false;
    }
}
