using Retention.Science.Peaks.Baselines;
using Retention.Science.Signals;

namespace Retention.Science.Peaks.Measures;

/// <summary>
/// Measures regions of a trace as peaks. The formulas are those of USP 621 and of Rouessac and Rouessac, chapter 1.
/// </summary>
internal sealed class PeakMeasurer(ScaledSignal series, NoiseModel noise, Trace? blank)
{
    // With fewer points across the half-height width, the height and the widths depend on where the points fall.
    private const double LeastPoints = 5;

    // Baselines that differ by more than this share of the area make it doubtful.
    private const double MaxSpreadShare = 0.05;

    /// <summary>
    /// The peak, without what depends on its neighbours; null where nothing stands above the baseline.
    /// </summary>
    public Peak? Measure(PeakRegion region, List<PeakRegion> riders, PeakToPeak peakToPeak)
    {
        if (region.To - region.From < 2)
            return null;
        var profile = region.Shape ?? Profile.Of(series, region, riders);
        var (area, centroid, variance) = profile.Moments();
        var (top, radius) = Top(profile, region);
        if (!(area > 0 && profile.Smooth(top, radius) > 0))
            return null;
        var point = region.Shape is null ? region.From + top : series.PointAt(profile.Times[top]);
        var summit = ApexOf(region, profile, top, radius, point);
        var time = summit.TimeMin;
        var height = summit.Height;

        (double? Front, double? Back) Halves(double share) =>
            (
                Positive(time - profile.Crossing(share * height, top, -1, radius)),
                Positive(profile.Crossing(share * height, top, 1, radius) - time)
            );
        var half = Halves(0.5);
        var widthTangent = Positive(
            profile.TangentFoot(height, top, 1, radius) - profile.TangentFoot(height, top, -1, radius)
        );
        var tenth = Halves(0.1);
        var twentieth = Halves(0.05);
        var widthHalf = half.Front + half.Back;
        var widthTenth = tenth.Front + tenth.Back;
        var widthTwentieth = twentieth.Front + twentieth.Back;
        var asymmetry = tenth.Back / tenth.Front;
        // Moments mean little unless both flanks are there.
        var whole = widthTwentieth is not null && variance > 0;
        var step = (series.Times[series.Inside(point + 1)] - series.Times[series.Inside(point - 1)]) / 2;
        var points = (widthHalf ?? 2 * (half.Front ?? half.Back) ?? area / height) / step;

        List<string> flags = [.. region.Flags];
        if (region.Skimmed)
            flags.Add(PeakFlags.Skimmed);
        if (summit.Clipped)
            flags.Add(PeakFlags.Clipped);
        if (points < LeastPoints)
            flags.Add(PeakFlags.Undersampled);
        var span = region.To - region.From;
        var stepMin = (series.Times[region.To] - series.Times[region.From]) / span;
        var doubt = region.Doubt
            ?? new AreaDoubt(0, span * double.Hypot(noise.OfMean(span, point), noise.At(point) / 2));
        if (doubt.Spread * stepMin > MaxSpreadShare * area)
            flags.Add(PeakFlags.DoubtfulBaseline);
        return new Peak
        {
            TimeMin = time,
            TimeUncertaintyMin = summit.UncertaintyMin,
            StartMin = series.Times[region.From],
            EndMin = series.Times[region.To],
            Area = 60 * area * Math.Abs(series.Unit),
            AreaUncertainty = 60 * doubt.Uncertainty * stepMin * Math.Abs(series.Unit),
            Height = height * Math.Abs(series.Unit),
            WidthHalfMin = widthHalf,
            WidthTenthMin = widthTenth,
            WidthTwentiethMin = widthTwentieth,
            WidthTangentMin = widthTangent,
            CentroidMin = whole ? centroid : null,
            VarianceMin2 = whole ? variance : null,
            Plates = HalfHeight.Plates(time, widthHalf),
            PlatesTangent = 16 * Square(time / widthTangent),
            PlatesMoments = whole ? centroid * centroid / variance : null,
            PlatesFoleyDorsey = 41.7 * Square(time / widthTenth) / (asymmetry + 1.25),
            Tailing = widthTwentieth / (2 * twentieth.Front),
            Asymmetry = asymmetry,
            SignalToNoise = 2 * height / peakToPeak.Near(point, points),
            Baseline = Corners(region),
            Flags = flags,
        };
    }

    private static double? Positive(double? value) => value > 0 ? value : null;

    private static double? Square(double? value) => value * value;

    /// <summary>
    /// The highest point, and the radius over which the profile can be smoothed without changing its shape.
    /// </summary>
    private (int Top, int Radius) Top(Profile profile, PeakRegion region)
    {
        var top = profile.Highest();
        // The maximum that was seen is the apex, unless it is a trifle on something far taller.
        if (
            region is { Top: { } seen, Shape: null }
            && Math.Clamp(seen - region.From, 0, profile.Count - 1) is var own
            && profile.Heights[own] > profile.Heights[top] / 3
        )
        {
            top = own;
        }
        var height = profile.Heights[top];
        var half = Math.Min(top - profile.Below(height / 2, top, -1, 0), profile.Below(height / 2, top, 1, 0) - top);
        var radius = region.Shape is not null ? 0 : half / (height > 200 * noise.At(region.From + top) ? 8 : 4);
        var from = Math.Max(1, top - half / 2 - 1);
        var to = Math.Min(profile.Count - 2, top + half / 2 + 1);
        height = profile.Smooth(top, radius);
        for (var i = from; i <= to; i++)
        {
            if (profile.Smooth(i, radius) is var level && level > height)
            {
                top = i;
                height = level;
            }
        }
        return (top, radius);
    }

    private PeakApex ApexOf(PeakRegion region, Profile profile, int top, int radius, int point)
    {
        if (region.Apex is { } fitted)
            return fitted;
        if (
            ApexInterpolator.Ceiling(series.Values[region.From..(region.To + 1)], top, noise.Sigma)
            is not var (from, to)
        )
            return ApexInterpolator.Of(profile, top, radius, points => noise.OfMean(points, point));
        return ApexInterpolator.Flat(profile.Times[from], profile.Times[to], profile.Mean(from, to));
    }

    /// <summary>
    /// The baseline in the recorded signal's own terms, so that it can be drawn on it: any blank is added back.
    /// </summary>
    private List<BaselinePoint> Corners(PeakRegion region)
    {
        var start = series.Times[region.From];
        var end = series.Times[region.To];
        var line = blank is null ? region.Baseline : Polyline.Along(region.Baseline.At, start, end);
        var piece = 0;
        BaselinePoint At(double time) =>
            new(
                time,
                series.Zero + series.Unit * line.At(time, ref piece) + (blank is null ? 0 : Blank.At(blank, time))
            );
        var corners = new List<BaselinePoint>(line.Times.Length) { At(start) };
        var apart = (end - start) / 1000;
        foreach (var time in line.Times)
        {
            if (time > start + apart && time < end - apart)
                corners.Add(At(time));
        }
        corners.Add(At(end));
        return corners;
    }
}
