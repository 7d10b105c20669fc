using Retention.Science.Peaks.Baselines;
using Retention.Science.Signals;

namespace Retention.Science.Peaks.Measures;

/// <summary>A region with its measures.</summary>
internal sealed record Row(PeakRegion Region, Peak Peak)
{
    public bool Covers(double timeMin) => Peak.StartMin <= timeMin && timeMin <= Peak.EndMin;
}

/// <summary>The peaks of a run while they are being settled. Changing a region measures it again.</summary>
internal sealed class PeakTable
{
    // A valley above this share of the lower peak's height, and above the noise, is not baseline.
    private const double FusedValley = 0.01;

    private readonly ScaledSignal series;
    private readonly NoiseModel noise;
    private readonly PeakMeasurer measurer;
    private readonly PeakToPeak peakToPeak;
    private readonly List<PeakRegion> riders;

    public PeakTable(ScaledSignal series, NoiseModel noise, Trace? blank, List<PeakRegion> regions)
    {
        regions.Sort((first, second) => first.From != second.From ? first.From - second.From : second.To - first.To);
        this.series = series;
        this.noise = noise;
        measurer = new PeakMeasurer(series, noise, blank);
        peakToPeak = new PeakToPeak(series, noise, regions, blank);
        riders = regions.FindAll(region => region.Skimmed);
        foreach (var region in regions)
        {
            if (Measure(region) is { } row)
                Rows.Add(row);
        }
    }

    public List<Row> Rows { get; } = [];

    /// <summary>Peaks that are in the trace but not in the table.</summary>
    public List<Peak> Hidden { get; } = [];

    /// <summary>Whether a time lies within the limits of a peak in the table.</summary>
    public bool Covers(double timeMin) => Rows.Exists(row => row.Covers(timeMin));

    public void LeaveOut(Predicate<Peak> isLeftOut)
    {
        Hidden.AddRange(Rows.FindAll(row => isLeftOut(row.Peak)).ConvertAll(row => row.Peak));
        Rows.RemoveAll(row => isLeftOut(row.Peak));
    }

    /// <summary>
    /// Puts regions in the place of rows. Where one of them holds no peak, it changes nothing and gives false.
    /// </summary>
    public bool Replace(List<Row> old, List<PeakRegion> regions)
    {
        var rows = regions.ConvertAll(Measure);
        if (rows.Contains(null))
            return false;
        Rows.RemoveAll(old.Contains);
        Rows.AddRange(rows.OfType<Row>());
        if (regions.Count == 0)
            Hidden.AddRange(old.Select(row => row.Peak));
        // A hidden peak that a person integrates is in the table again.
        if (old.Count == 0)
            Hidden.RemoveAll(peak => rows.Exists(row => row!.Covers(peak.TimeMin)));
        // What a rider gives up or takes is its carrier's gain or loss.
        var moved = old.ConvertAll(row => row.Region).Concat(regions).Where(region => region.Skimmed).ToList();
        riders.RemoveAll(moved.Contains);
        riders.AddRange(regions.Where(region => region.Skimmed));
        for (var i = 0; i < Rows.Count; i++)
        {
            if (moved.Exists(rider => Carries(Rows[i].Region, rider)))
                Rows[i] = Measure(Rows[i].Region) ?? Rows[i];
        }
        return true;
    }

    /// <summary>The peaks in order of time, with the measures that depend on the others.</summary>
    public List<Peak> Finish()
    {
        Rows.Sort((first, second) => first.Peak.TimeMin.CompareTo(second.Peak.TimeMin));
        var total = 0.0;
        foreach (var row in Rows)
            total += row.Peak.Area ?? 0;
        var peaks = new List<Peak>(Rows.Count);
        for (var i = 0; i < Rows.Count; i++)
        {
            var peak = Rows[i].Peak;
            var before = i > 0 ? Rows[i - 1].Peak : null;
            peaks.Add(
                peak with
                {
                    AreaPercent = 100 * peak.Area / total,
                    Resolution = HalfHeight.Resolution(before, peak),
                    ResolutionTangent =
                        2 * (peak.TimeMin - before?.TimeMin) / (peak.WidthTangentMin + before?.WidthTangentMin),
                    PeakToValley = i > 0 ? PeakToValley(Rows[i - 1], Rows[i]) : null,
                    Flags =
                        IsDropped(Rows[i], Rows[i].Region.From) || IsDropped(Rows[i], Rows[i].Region.To)
                            ? [PeakFlags.Fused, .. peak.Flags]
                            : peak.Flags,
                }
            );
        }
        return HiddenPeaks.Note(peaks, Hidden);
    }

    private static bool Carries(PeakRegion region, PeakRegion rider) =>
        rider.To > region.From
        && rider.From < region.To
        && rider.To - rider.From < region.To - region.From
        && (!region.Skimmed || (rider.From >= region.From && rider.To <= region.To));

    private Row? Measure(PeakRegion region) =>
        measurer.Measure(region, riders.FindAll(rider => Carries(region, rider)), peakToPeak) is { } peak
            ? new Row(region, peak)
            : null;

    /// <summary>Whether a limit is a perpendicular: the signal there is clearly above the baseline.</summary>
    private bool IsDropped(Row row, int limit) =>
        row.Region.Shape is null
        && limit > 0
        && limit < series.Count - 1
        && row.Region.Baseline.Above(series, limit, 0)
            > 4 * noise.At(limit) + FusedValley * row.Peak.Height / Math.Abs(series.Unit);

    private double? PeakToValley(Row left, Row right)
    {
        if (left.Region.To < right.Region.From)
            return null;
        var from = series.PointAt(left.Peak.TimeMin);
        var to = series.PointAt(right.Peak.TimeMin);
        var baseline = (left.Region.Skimmed ? right : left).Region.Baseline;
        var radius = (to - from) / 64;
        var valley = series.Lowest(from, to, radius);
        var depth = baseline.Above(series, valley, radius);
        var lower = Math.Min(baseline.Above(series, from, radius), baseline.Above(series, to, radius));
        return depth > 3 * noise.At(valley) + FusedValley / 10 * lower && lower >= depth ? lower / depth : null;
    }
}
