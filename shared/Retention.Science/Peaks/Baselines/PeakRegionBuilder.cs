using Retention.Science.Peaks.Deconvolution;
using Retention.Science.Peaks.Detection;
using Retention.Science.Signals;

namespace Retention.Science.Peaks.Baselines;

/// <summary>Gives each peak of a run the limits and the baseline by which it is measured and drawn.</summary>
/// <param name="signal">The signal with its dips filled.</param>
/// <param name="unfilled">The same with its dips.</param>
internal sealed class PeakRegionBuilder(
    ScaledSignal signal,
    ScaledSignal unfilled,
    NoiseModel noise,
    DetectedPeaks detected,
    EventSchedule events
)
{
    // A flank has met the baseline where it is within this share of the peak's height of it.
    private const double LandedShare = 1e-3;

    // How far a baseline may lie above the smoothed signal, in standard deviations.
    private const double AboveSigmas = 6;

    /// <param name="shape">The shape to fit to fused peaks; null for perpendiculars.</param>
    public List<PeakRegion> Build(PeakShape? shape)
    {
        using var peeled = new PeeledSignal(signal);
        var outlines = peeled.Peel(detected.Candidates, detected.Barriers, noise);
        if (outlines.Count == 0)
            return [];
        var (free, carriers) = PeakFamily.Nest(outlines);
        var common = CommonBaseline.Under(peeled, free);
        var doubt = new BaselineDoubt(
            signal,
            unfilled,
            noise,
            common,
            CommonBaseline.Under(peeled, free, BaselineDoubt.Looseness)
        );
        PeakFamily.NestOnFeet(free, carriers, (head, direction) => Landing(head, direction, common, peeled));
        var families = PeakFamily.Gather(signal, outlines, carriers, common, events);

        // Riders go first, the slightest first, and are erased, so that the valleys of their carriers can be seen.
        var riders = families.FindAll(family => family.IsRider);
        using var erased = riders.Count > 0 ? signal.Copy() : null;
        var rest = erased ?? signal;
        var regions = new List<PeakRegion>();
        var splitter = new FusedPeakSplitter(signal, noise);
        riders.Reverse();
        foreach (var family in riders)
        {
            var row = splitter.Split(Place(family, common, peeled).OrderBy(peak => peak.Outline.Top));
            regions.AddRange(Regions(row, doubt, peeled));
            for (var point = family.Head.From; point <= family.Head.To; point++)
                rest.Values[point] = Math.Round(family.Head.OwnBaseline(point));
        }
        erased?.Refresh();

        var standing = new List<PlacedPeak>();
        foreach (var family in families.FindAll(family => !family.IsRider))
            standing.AddRange(Place(family, common, peeled));
        standing.Sort((first, second) => first.Outline.Top.CompareTo(second.Outline.Top));
        var divided = new FusedPeakSplitter(rest, noise).Split(standing);
        divided.RemoveAll(peak => peak.To - peak.From < 2);
        divided = divided.ConvertAll(peak => Redrawn(peak, common));
        var dropped = Regions(divided, doubt, peeled);
        regions.AddRange(shape is null ? dropped : Deconvolver.Apply(rest, noise, dropped, shape));
        return regions;
    }

    /// <summary>The members of a family, each still with the limits of the whole.</summary>
    private List<PlacedPeak> Place(PeakFamily family, Polyline common, PeeledSignal peeled)
    {
        var head = family.Head;
        var from = family.IsRider ? head.From : Landing(head, -1, common, peeled);
        var to = family.IsRider ? head.To : Landing(head, 1, common, peeled);
        foreach (var member in family.Members)
        {
            from = Math.Min(from, ReferenceEquals(member, head) ? from : member.Front.Point);
            to = Math.Max(to, ReferenceEquals(member, head) ? to : member.Back.Point);
        }
        var baseline = Baseline(family, common, from, to);
        return family.Members.ConvertAll(member =>
            !family.IsRider && events.LineUnder(member) is var (line, start, end)
                ? new PlacedPeak(member, family, line, Meeting(line, from, start), Meeting(line, to, end))
                : new PlacedPeak(member, family, baseline, from, to)
        );

        int Meeting(Polyline line, int limit, int bound)
        {
            var inward = bound < head.Top ? 1 : -1;
            if (inward * (limit - bound) <= 0)
                return bound;
            while (
                limit != bound
                && signal.Around(limit, (int)(head.Width / 4)) > line.At(limit) + LandedShare * head.Height
            )
                limit -= inward;
            return limit;
        }
    }

    /// <summary>A family's limit: its head's own, or further out where the common baseline passes under that.</summary>
    private static int Landing(PeakOutline head, int direction, Polyline common, PeeledSignal peeled)
    {
        var point = direction < 0 ? head.From : head.To;
        var reach = CommonBaseline.Reach(head, direction);
        var radius = (int)(head.Width / 4);
        var tolerance = LandedShare * head.Height + head.Candidate.Noise;
        bool IsAbove(int at) => (1 - head.Trust) * (peeled.Around(at, radius) - common.At(at)) > tolerance;
        if (
            head.Side(direction).Slack == 0
            && head.Side(direction).Level - common.At(head.Side(direction).Point) < tolerance
        )
            return point;
        while (direction * (reach - point) > 0 && IsAbove(point))
            point = head.Room.Clamp(point + direction * (1 + radius));
        return point;
    }

    private Polyline Baseline(PeakFamily family, Polyline common, int from, int to)
    {
        var pieces = family.Head.Fit?.IsCurved(family.Head.Height) == true ? Polyline.CurvePieces : 1;
        var places = new List<double>(pieces + 1);
        for (var i = 0; i <= pieces; i++)
            Sorted.Include(places, Math.Round(Linear.Between(from, to, (double)i / pieces)));
        if (!family.IsRider && (family.Head.Trust < 1 || from < family.Head.From || to > family.Head.To))
        {
            for (var i = Sorted.FirstFrom(common.Times, from); i < common.Times.Length && common.Times[i] < to; i++)
                Sorted.Include(places, common.Times[i]);
        }
        var corners = places.ToArray();
        // A curve that is close enough for a tall peak may still lie far above the ground, and above its neighbours.
        var radius = (int)(family.Head.Width / 4);
        var allowance = AboveSigmas * Math.Max(noise.OfMean(2 * radius + 1, from), family.Head.Candidate.Noise);
        double Level(double corner)
        {
            var level = family.BaselineAt(corner, common);
            var ceiling = signal.Around((int)corner, radius) + allowance;
            return level <= ceiling
                ? level
                : Math.Min(level, Math.Max(ceiling, signal.Around((int)corner, 0) + allowance));
        }
        return new Polyline(corners, Array.ConvertAll(corners, Level));
    }

    /// <summary>A peak that has taken over a neighbour's stretch needs its baseline there too.</summary>
    private PlacedPeak Redrawn(PlacedPeak peak, Polyline common)
    {
        var isCovered = peak.From >= peak.Baseline.Times[0] && peak.To <= peak.Baseline.Times[^1];
        if (isCovered || events.LineUnder(peak.Outline) is not null)
            return peak;
        return peak with { Baseline = Baseline(peak.Family, common, peak.From, peak.To) };
    }

    private List<PeakRegion> Regions(List<PlacedPeak> row, BaselineDoubt doubt, PeeledSignal peeled)
    {
        var regions = new List<PeakRegion>(row.Count);
        for (var i = 0; i < row.Count; i++)
        {
            var peak = row[i];
            var top = peak.Outline.Top;
            var (from, to) = detected.ClearOfDips(peak.From, top, peak.To);
            if (to - from < 2)
                continue;
            peak = peak with { From = from, To = to };
            if (events.Has(TimedEventKind.ValleyToValley, top))
                peak = ValleyToValley(peak);
            var head = peak.Family.Head;
            var isCutOff =
                (head.Front.IsCutOff && from <= head.Front.Point) || (head.Back.IsCutOff && to >= head.Back.Point);
            var areaDoubt = doubt.Of(peak, i > 0 ? row[i - 1] : null, i + 1 < row.Count ? row[i + 1] : null);
            regions.Add(
                new PeakRegion(peak.From, peak.To, OverTime(peak.Baseline))
                {
                    Top = top,
                    Skimmed = peak.Family.IsRider,
                    Doubt = events.SetsBaseline(top)
                        ? DoubtOfAnchors(peak, peeled) ?? DoubtOfValleys(row, i)
                        : areaDoubt,
                    Flags = isCutOff ? [PeakFlags.Truncated] : [],
                }
            );
        }
        return regions;
    }

    /// <summary>
    /// A held or forced baseline is in doubt where its range starts or ends on a flank, as when times have drifted.
    /// </summary>
    private AreaDoubt? DoubtOfAnchors(PlacedPeak peak, PeeledSignal peeled)
    {
        if (peak.Family.IsRider || events.LineUnder(peak.Outline) is not var (_, start, end))
            return null;
        double Flank(int anchor) => signal.Around(anchor, 0) - peeled.Around(anchor, 0);
        var isHeld = events.Has(TimedEventKind.HoldBaseline, peak.Outline.Top);
        var lift = Math.Max(Flank(start), isHeld ? 0 : Flank(end));
        if (lift < CurvatureDetector.Significant * noise.At(start))
            return null;
        var spread = lift * (peak.To - peak.From);
        return new AreaDoubt(spread, spread / 2);
    }

    /// <summary>Valley to valley is in doubt where its range takes only one of two fused peaks.</summary>
    private AreaDoubt? DoubtOfValleys(List<PlacedPeak> row, int place)
    {
        var peak = row[place];
        bool IsInRange(PlacedPeak one) => events.Has(TimedEventKind.ValleyToValley, one.Outline.Top);
        if (!IsInRange(peak))
            return null;
        double Lift(int valley) => signal.Around(valley, 0) - peak.Baseline.At(valley);
        var lift = 0.0;
        if (place > 0 && row[place - 1].To >= peak.From && !IsInRange(row[place - 1]))
            lift += Lift(peak.From);
        if (place + 1 < row.Count && row[place + 1].From <= peak.To && !IsInRange(row[place + 1]))
            lift += Lift(peak.To);
        if (lift < CurvatureDetector.Significant * noise.At(peak.Outline.Top))
            return null;
        // The triangle between the raised baseline and the common one.
        var spread = lift * (peak.To - peak.From) / 2;
        return new AreaDoubt(spread, spread / 2);
    }

    private PlacedPeak ValleyToValley(PlacedPeak peak)
    {
        var radius = (int)(peak.Outline.Width / 8);
        return peak with
        {
            Baseline = new Polyline(
                [peak.From, peak.To],
                [signal.Around(peak.From, radius), signal.Around(peak.To, radius)]
            ),
        };
    }

    private Polyline OverTime(Polyline overPoints)
    {
        var times = new double[overPoints.Times.Length];
        var levels = new double[times.Length];
        for (int i = 0, piece = 0; i < times.Length; i++)
        {
            times[i] = signal.Times[(int)overPoints.Times[i]];
            levels[i] = overPoints.At(overPoints.Times[i], ref piece);
        }
        return new Polyline(times, levels);
    }
}
