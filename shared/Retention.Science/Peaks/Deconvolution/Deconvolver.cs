using Retention.Science.Peaks.Baselines;
using Retention.Science.Peaks.Measures;
using Retention.Science.Signals;

namespace Retention.Science.Peaks.Deconvolution;

/// <summary>Replaces the perpendiculars of a cluster with fitted shapes, wherever those describe the signal.</summary>
internal sealed class Deconvolver
{
    // Points are averaged down to no fewer than this in a half width, which lowers a height by under 0.1%.
    private const int PointsInHalfWidth = 8;

    // From this many peaks on, a cluster is too long for its sides to tell its baseline, which is then fitted too, with
    // one piece for every so many peaks.
    private const int PeaksInPiece = 4;

    // A fit has failed where its residual exceeds the noise by this share of the peak's height.
    private const double MostResidual = 0.04;

    // As a share of the lower peak: across a valley below this, a failed fit does not spoil the neighbour's.
    private const double Apart = 0.1;

    // No shape is that exact, so finer detail in a trace without noise is not fitted. A share of the tallest peak.
    private const double FinestDetail = 2e-5;

    // A misfit is taken to last for this many widths of a shape.
    private const double MisfitWidths = 4;

    // The equations grow with the square of the peaks.
    private const int MostPeaks = 300;

    private readonly ScaledSignal series;
    private readonly Polyline baseline;
    private readonly PeakShape shape;
    private readonly Cluster cluster;

    // The fit's origin and units: minutes for an x of 1, and counts for a y of 1.
    private readonly double originMin;
    private readonly double unitMin;
    private readonly double unitCounts;
    private readonly int bunch;
    private readonly double correlation;

    private Deconvolver(
        ScaledSignal series,
        NoiseModel noise,
        Cluster cluster,
        Polyline baseline,
        PeakShape shape,
        int half
    )
    {
        this.series = series;
        this.cluster = cluster;
        this.baseline = baseline;
        this.shape = shape;
        bunch = Math.Max(1, half / PointsInHalfWidth);
        originMin = series.Times[cluster.From];
        unitMin = (series.Times[cluster.To] - originMin) / (cluster.To - cluster.From);
        var tallest = cluster.Apexes.MaxBy(apex => apex.Height)!;
        unitCounts = Math.Max(noise.OfMean(bunch, tallest.Point), FinestDetail * tallest.Height);
        correlation = Math.Max(1, Math.Pow(noise.OfMean(2 * half, tallest.Point) / unitCounts, 2) * 2 * half / bunch);
    }

    /// <summary>Fits each cluster of regions, which are in order.</summary>
    public static List<PeakRegion> Apply(
        ScaledSignal series,
        NoiseModel noise,
        List<PeakRegion> dropped,
        PeakShape shape
    )
    {
        var regions = new List<PeakRegion>();
        for (int first = 0, next = 1; next <= dropped.Count; next++)
        {
            if (next < dropped.Count && Cluster.Meet(dropped[next - 1], dropped[next]))
                continue;
            var members = dropped[first..next];
            regions.AddRange(
                Apply(series, noise, Cluster.Of(series, members), Cluster.BaselineOf(series, members), members, shape)
            );
            first = next;
        }
        return regions;
    }

    private static List<PeakRegion> Apply(
        ScaledSignal series,
        NoiseModel noise,
        Cluster cluster,
        Polyline baseline,
        List<PeakRegion> dropped,
        PeakShape shape
    )
    {
        var regions = dropped.OrderBy(region => region.Top).ToList();
        var tops = regions.ConvertAll(region => region.Top.GetValueOrDefault());
        var halves = cluster.Apexes.Select(apex => apex.SteepHalf).Order().ToList();
        var fitter = new Deconvolver(series, noise, cluster, baseline, shape, halves[0]);
        var shoulders = ShoulderFinder.Find(series, noise, cluster, halves[halves.Count / 2], tops);
        var count = regions.Count + shoulders.Count;
        if (count <= MostPeaks && fitter.Data(count) is var data && data.X.Length > (Component.Parameters + 1) * count)
        {
            var start = tops.Select(
                    (top, i) =>
                        fitter.Guess(top, cluster.Apexes.Find(apex => apex.Point == top)!.Width / 2.0, 1) with
                        {
                            Region = i,
                        }
                )
                .Concat(shoulders.Select(point => fitter.Guess(point, halves[halves.Count / 2], 0.6)));
            var fit = ShapeSearch.Run(data, [.. start]);
            if (fit.Components.Length == 1)
                return dropped;
            if (fit.ApexVariances() is { } variances)
                return fitter.Settle(fit, variances, regions);
        }
        return dropped.Count == 1 ? dropped : dropped.ConvertAll(region => region.Flagged(PeakFlags.FitFailed));
    }

    private double X(double timeMin) => (timeMin - originMin) / unitMin;

    private double TimeMin(double x) => originMin + x * unitMin;

    private Component Guess(int point, double half, double share) =>
        Component.Gaussian(
            Math.Max(1, share * baseline.Above(series, point, (int)half / 4) / unitCounts),
            X(series.Times[point]),
            half
        );

    private FitData Data(int peaks)
    {
        var (x, y, near) = (new List<double>(), new List<double>(), 0);
        for (int from = cluster.From, size; from + (size = BunchAt(from, ref near)) - 1 <= cluster.To; from += size)
        {
            x.Add(X(series.MiddleTime(from, from + size - 1)));
            y.Add((series.Mean(from, from + size - 1) - baseline.At(TimeMin(x[^1]))) / unitCounts);
        }
        if (peaks < PeaksInPiece)
            return new FitData([.. x], [.. y], [], shape, correlation);
        // Splines cannot undo the corners of the drawn baseline, so they start from a straight one.
        double[] aboveChord =
        [
            .. x.Select((at, i) => y[i] + (baseline.At(TimeMin(at)) - Chord(TimeMin(at))) / unitCounts),
        ];
        return new FitData([.. x], aboveChord, Column.Splines([.. x], peaks / PeaksInPiece), shape, correlation)
        {
            AboveDrawn = [.. y],
        };
    }

    private double Chord(double timeMin) =>
        Linear.Between(
            baseline.At(originMin),
            baseline.At(series.Times[cluster.To]),
            X(timeMin) / (cluster.To - cluster.From)
        );

    /// <summary>
    /// The points to average at a place: more among wide peaks and far from any, so that one narrow peak does not slow
    /// the whole fit.
    /// </summary>
    /// <param name="near">The last apex before the place asked for earlier.</param>
    private int BunchAt(int point, ref int near)
    {
        var apexes = cluster.Apexes;
        while (near + 1 < apexes.Count && apexes[near + 1].Point <= point)
            near++;
        int Scale(Apex apex) => Math.Max(apex.SteepHalf, Math.Abs(apex.Point - point) / 6);
        var size =
            Math.Min(Scale(apexes[near]), Scale(apexes[Math.Min(near + 1, apexes.Count - 1)])) / PointsInHalfWidth;
        return size < 4 * bunch ? bunch : size * 2 / 3;
    }

    /// <summary>
    /// Keeps the fit for each run of overlapping peaks that it describes throughout, and the perpendiculars for the
    /// rest.
    /// </summary>
    private List<PeakRegion> Settle(ShapeFit fit, double[] variances, List<PeakRegion> dropped)
    {
        var parts = fit
            .Components.Select(
                (component, k) => (Component: component, Variance: variances[k], Apex: component.Apex(shape))
            )
            .OrderBy(part => part.Apex)
            .ToList();
        var regions = new List<PeakRegion>();
        for (int first = 0, next = 1; next <= parts.Count; next++)
        {
            if (next < parts.Count && Overlap(parts[next - 1].Component, parts[next].Component))
                continue;
            var run = parts[first..next];
            var own = run.Select(part => part.Component.Region).OfType<int>().Select(index => dropped[index]).ToList();
            if (run.TrueForAll(part => Describes(fit, part.Component, dropped)))
            {
                // The peaks that the signal shows are those nearest its maxima; any others are shoulders.
                var seen = own.ConvertAll(region =>
                    run.MinBy(part => Math.Abs(part.Apex - X(series.Times[region.Top ?? 0]))).Component
                );
                regions.AddRange(
                    run.Select(part =>
                        RegionOf(fit, part.Component, part.Variance, !seen.Contains(part.Component)) with
                        {
                            Doubt = DoubtOf(fit, part.Component, dropped),
                        }
                    )
                );
            }
            else
                regions.AddRange(dropped.Count == 1 ? own : own.Select(region => region.Flagged(PeakFlags.FitFailed)));
            first = next;
        }
        return regions;
    }

    /// <summary>
    /// A fitted area has the doubt of the baseline under it, unless that was fitted too; and the misfit, which the
    /// shapes share out by guess, in place of a perpendicular's error.
    /// </summary>
    private AreaDoubt DoubtOf(ShapeFit fit, Component component, List<PeakRegion> dropped)
    {
        var apex = series.PointAt(TimeMin(component.Apex(shape)));
        var under = dropped.Find(region => apex <= region.To) ?? dropped[^1];
        var spread = fit.Levels.Length > 0 ? 0 : under.Doubt?.Spread ?? 0;
        var misfit = unitCounts * Math.Sqrt(Math.Max(1, fit.MisfitUnder(component)) * correlation);
        return new AreaDoubt(spread, double.Hypot(spread / 2, MisfitWidths * component.Width * misfit));
    }

    private bool Overlap(Component left, Component right)
    {
        var from = left.Apex(shape);
        var to = right.Apex(shape);
        var valley = Enumerable
            .Range(0, 17)
            .Select(i => Linear.Between(from, to, i / 16.0))
            .Min(x => left.At(x, shape) + right.At(x, shape));
        return valley > Apart * Math.Min(left.At(from, shape), right.At(to, shape));
    }

    private bool Describes(ShapeFit fit, Component component, List<PeakRegion> dropped)
    {
        var apex = component.Apex(shape);
        var height = component.At(apex, shape);
        var point = series.PointAt(TimeMin(apex));
        // A shape may not leave the peak that it stands for, nor put much of its area outside the cluster.
        var inPlace = component.Region is not { } index || (point >= dropped[index].From && point <= dropped[index].To);
        var inside =
            component.Centre - 1.5 * component.Width > fit.Data.X[0]
            && component.Centre + 1.5 * component.Width < fit.Data.X[^1];
        return inPlace && inside && height > 3 && fit.Describes(component, MostResidual);
    }

    private PeakRegion RegionOf(ShapeFit fit, Component component, double variance, bool shoulder)
    {
        const int samples = 400;
        component = fit.Describes(component, 0) ? component : fit.WithResiduals(component);
        var (start, end) = component.Extent(shape);
        var x = Enumerable.Range(0, samples + 1).Select(i => Linear.Between(start, end, (double)i / samples)).ToArray();
        var profile = new Profile(
            Array.ConvertAll(x, TimeMin),
            Array.ConvertAll(x, at => unitCounts * component.At(at, shape))
        );
        var apex = component.Apex(shape);
        var height = unitCounts * component.At(apex, shape);

        // The limits that are shown are where the shape is down to a thousandth; the area is that of the whole shape.
        var from = Math.Max(
            cluster.From,
            series.PointAt(profile.Times[Array.FindIndex(profile.Heights, at => at > height / 1000)]) - 1
        );
        var to = Math.Min(
            cluster.To,
            series.PointAt(profile.Times[Array.FindLastIndex(profile.Heights, at => at > height / 1000)]) + 1
        );
        double Level(double time) =>
            Chord(time)
            + unitCounts
                * fit.Baseline[Math.Min(Sorted.FirstFrom(fit.Data.X, X(time) - bunch / 2.0), fit.Baseline.Length - 1)];
        var line =
            fit.Levels.Length == 0
                ? baseline
                : Polyline.Along(Level, series.Times[from], series.Times[to], Polyline.CurvePieces / 4);
        var uncertainty = unitMin * Math.Sqrt(variance * correlation * Math.Max(1, fit.MisfitUnder(component)));
        return new PeakRegion(from, to, line)
        {
            Top = series.PointAt(TimeMin(apex)),
            Shape = profile,
            Apex = new PeakApex(TimeMin(apex), uncertainty, height),
            Flags = shoulder ? [PeakFlags.Deconvolved, PeakFlags.Shoulder] : [PeakFlags.Deconvolved],
        };
    }
}
