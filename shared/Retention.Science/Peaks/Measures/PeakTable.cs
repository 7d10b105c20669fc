using Retention.Science.Peaks.Baselines;
using Retention.Science.Signals;

namespace Retention.Science.Peaks.Measures;

/// <summary>A slice with its measures.</summary>
internal sealed record Row(Slice Slice, Peak Peak);

/// <summary>The peaks of a run while they are being settled. Changing a slice measures it again.</summary>
internal sealed class PeakTable
{
    // A valley above this share of the lower peak's height, and above the noise, is not baseline.
    private const double FusedValley = 0.01;

    private readonly Series series;
    private readonly NoiseModel noise;
    private readonly PeakMeter meter;
    private readonly PeakToPeak peakToPeak;
    private readonly List<Slice> riders;

    public PeakTable(Series series, NoiseModel noise, Trace? blank, List<Slice> slices)
    {
        slices.Sort((first, second) => first.From != second.From ? first.From - second.From : second.To - first.To);
        (this.series, this.noise) = (series, noise);
        (meter, peakToPeak) = (new PeakMeter(series, noise, blank), new PeakToPeak(series, noise, slices));
        riders = slices.FindAll(slice => slice.Skimmed);
        foreach (var slice in slices)
        {
            if (Measure(slice) is { } row)
                Rows.Add(row);
        }
    }

    public List<Row> Rows { get; } = [];

    /// <summary>Puts slices in the place of rows. Where one of them holds no peak, it changes nothing and gives false.</summary>
    public bool Replace(List<Row> old, List<Slice> slices)
    {
        var rows = slices.ConvertAll(Measure);
        if (rows.Contains(null))
            return false;
        Rows.RemoveAll(old.Contains);
        Rows.AddRange(rows.OfType<Row>());
        // What a rider gives up or takes is its carrier's gain or loss.
        var moved = old.ConvertAll(row => row.Slice).Concat(slices).Where(slice => slice.Skimmed).ToList();
        riders.RemoveAll(moved.Contains);
        riders.AddRange(slices.Where(slice => slice.Skimmed));
        for (var i = 0; i < Rows.Count; i++)
        {
            if (moved.Exists(rider => Carries(Rows[i].Slice, rider)))
                Rows[i] = Measure(Rows[i].Slice) ?? Rows[i];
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
            var (peak, before) = (Rows[i].Peak, i > 0 ? Rows[i - 1].Peak : null);
            peaks.Add(
                peak with
                {
                    AreaPercent = 100 * peak.Area / total,
                    Resolution = HalfHeight.Resolution(before, peak),
                    ResolutionTangent =
                        2 * (peak.TimeMin - before?.TimeMin) / (peak.WidthTangentMin + before?.WidthTangentMin),
                    PeakToValley = i > 0 ? PeakToValley(Rows[i - 1], Rows[i]) : null,
                    Flags =
                        IsDropped(Rows[i], Rows[i].Slice.From) || IsDropped(Rows[i], Rows[i].Slice.To)
                            ? [PeakFlags.Fused, .. peak.Flags]
                            : peak.Flags,
                }
            );
        }
        return peaks;
    }

    private static bool Carries(Slice slice, Slice rider) =>
        rider.To > slice.From
        && rider.From < slice.To
        && rider.To - rider.From < slice.To - slice.From
        && (!slice.Skimmed || (rider.From >= slice.From && rider.To <= slice.To));

    private Row? Measure(Slice slice) =>
        meter.Measure(slice, riders.FindAll(rider => Carries(slice, rider)), peakToPeak) is { } peak
            ? new Row(slice, peak)
            : null;

    /// <summary>Whether a limit is a perpendicular: the signal there is clearly above the baseline.</summary>
    private bool IsDropped(Row row, int limit) =>
        row.Slice.Shape is null
        && limit > 0
        && limit < series.Count - 1
        && row.Slice.Baseline.Above(series, limit, 0)
            > 4 * noise.At(limit) + FusedValley * row.Peak.Height / Math.Abs(series.Unit);

    private double? PeakToValley(Row left, Row right)
    {
        if (left.Slice.To < right.Slice.From)
            return null;
        var (from, to) = (series.PointAt(left.Peak.TimeMin), series.PointAt(right.Peak.TimeMin));
        var (baseline, radius) = ((left.Slice.Skimmed ? right : left).Slice.Baseline, (to - from) / 64);
        var valley = series.Lowest(from, to, radius);
        var depth = baseline.Above(series, valley, radius);
        var lower = Math.Min(baseline.Above(series, from, radius), baseline.Above(series, to, radius));
        return depth > 3 * noise.At(valley) + FusedValley / 10 * lower && lower >= depth ? lower / depth : null;
    }
}
