using Retention.Science.Signals;

namespace Retention.Science.Peaks.Deconvolution;

/// <summary>Decides how many shapes a cluster holds and whether they are alike, and fits them.</summary>
internal static class ShapeSearch
{
    // Weights on the difference between neighbours' shapes: held equal, and all but free.
    private const double Alike = 1e6;
    private const double Free = 4;

    // A mean squared residual up to this is noise, given the error of the noise's own estimate.
    private const double NoiseAlone = 1.7;

    // As a share of a peak's height.
    private const double MostResidualOnFreeBaseline = 0.002;

    // What another peak must gain in chi-squared: six standard deviations.
    private const double WorthAPeak = 36;

    // A shoulder is believed if it is this many widths from its neighbour (a resolution of 0.3), has at least this
    // share of its area, and is no more than this many times as wide or narrow. Anything else is how an odd shape gets
    // imitated.
    private const double LeastSeparation = 1.2;
    private const double LeastShare = 0.01;
    private const double MostWidthRatio = 2.2;

    private const int Rounds = 3;

    // Where so many poor fits in a row hide no peak, it is the shape that does not suit the cluster, and the search is
    // given up.
    private const int MostFailures = 3;

    public static ShapeFit Run(FitData data, List<Component> start)
    {
        var fit = Fit(data, start, null);
        if (
            Array.FindAll(fit.Components, component => IsCredible(component, fit)) is var kept
            && kept.Length < fit.Components.Length
        )
            fit = Fit(
                data,
                [
                    .. start.Where(component => component.Region is not null),
                    .. kept.Where(component => component.Region is null),
                ],
                null
            );
        for (var round = 0; round < Rounds && AddHidden(fit) is { } more; round++)
            fit = Fit(data, more, fit.Levels);
        // A free baseline takes up whatever the shapes miss, so it is believed only where they miss next to nothing.
        if (
            data.Splines.Length > 0
            && fit.Components.Count(component => fit.Describes(component, MostResidualOnFreeBaseline))
                < 0.8 * fit.Components.Length
        )
        {
            fit = Fit(data with { Y = data.AboveDrawn ?? data.Y, Splines = [] }, fit.Components, null);
        }
        return fit;
    }

    /// <summary>
    /// Neighbours usually share a shape, and assuming so makes areas far more precise. The data may overrule it.
    /// </summary>
    private static ShapeFit Fit(FitData data, IEnumerable<Component> start, double[]? levels)
    {
        var alike = ShapeFit.Solve(data, start, levels, Alike);
        if (alike.Components.Length == 1)
            return alike;
        var free = ShapeFit.Solve(data, alike.Components, alike.Levels, Free);
        // Freeing n parameters gains n by chance, with a standard deviation of the root of 2n.
        var freed = 2.0 * (alike.Components.Length - 1);
        var mostByChance =
            (freed + 4 * Math.Sqrt(2 * freed)) * data.Correlation * Math.Max(1, free.Misfit / data.X.Length);
        return alike.Misfit - free.Misfit > mostByChance ? free : alike;
    }

    /// <summary>
    /// Tries two shapes in the place of each one that fits badly, and keeps them where only noise is then left.
    /// </summary>
    private static List<Component>? AddHidden(ShapeFit fit)
    {
        var components = fit.Components.ToList();
        var shape = fit.Data.Shape;
        var tried = new HashSet<int>();
        var failures = 0;
        foreach (
            var k in Enumerable.Range(0, components.Count).OrderByDescending(k => fit.MisfitUnder(fit.Components[k]))
        )
        {
            var suspect = fit.Components[k];
            if (fit.MisfitUnder(suspect) < NoiseAlone || failures > MostFailures + tried.Count)
                break;
            if (tried.Contains(k))
                continue;
            var near = fit.Components[Math.Max(0, k - 1)..Math.Min(fit.Components.Length, k + 2)];
            var from = Sorted.FirstFrom(fit.Data.X, near[0].Centre - 4 * near[0].Width);
            var to = Sorted.FirstFrom(fit.Data.X, near[^1].Centre + 5 * near[^1].Width);
            if (to - from < 2 * Component.Parameters * (near.Length + 1))
                continue;
            var x = fit.Data.X[from..to];
            var residuals = fit.Residuals[from..to];
            var y = x.Select((at, i) => residuals[i] + near.Sum(component => component.At(at, shape))).ToArray();
            var local = new FitData(
                x,
                y,
                fit.Levels.Length > 0 ? Column.Splines(x, 1) : [],
                shape,
                fit.Data.Correlation
            );
            if (Split(local, near, suspect, residuals.Sum(residual => residual * residual)) is not { } better)
            {
                failures++;
                continue;
            }
            components.RemoveAll(near.Contains);
            components.AddRange(better.Components);
            tried.UnionWith([k - 2, k - 1, k + 1, k + 2]);
        }
        return tried.Count > 0 ? components : null;
    }

    private static ShapeFit? Split(FitData data, Component[] near, Component suspect, double misfit)
    {
        ShapeFit? best = null;
        // The share that goes to the new peak, and its side. The pair keeps the suspect's centre.
        foreach (var (share, side) in new[] { (0.3, 1), (0.3, -1), (0.1, 1), (0.1, -1) })
        {
            var width = 0.75 * suspect.Width;
            var gap = 0.66 * suspect.Width * side / Math.Sqrt(share * (1 - share));
            var main = suspect with
            {
                Area = suspect.Area * (1 - share),
                Centre = suspect.Centre - share * gap,
                Width = width,
                Skew = suspect.Skew / 4,
            };
            var added = main with { Area = suspect.Area * share, Centre = main.Centre + gap, Region = null };
            var fit = Fit(data, [.. near.Where(component => component != suspect), main, added], null);
            var explained = fit.Misfit < NoiseAlone * data.X.Length || fit.Misfit < misfit / 100;
            if (
                explained
                && fit.Misfit < (best?.Misfit ?? misfit - WorthAPeak * data.Correlation)
                && Array.TrueForAll(fit.Components, component => IsCredible(component, fit))
            )
            {
                best = fit;
            }
            if (best?.Misfit < 1.2 * data.X.Length)
                break;
        }
        return best;
    }

    private static bool IsCredible(Component component, ShapeFit fit)
    {
        if (component.Region is not null)
            return true;
        var neighbour = fit
            .Components.Where(other => !ReferenceEquals(other, component))
            .MinBy(other => Math.Abs(other.Centre - component.Centre))!;
        var shape = fit.Data.Shape;
        var apex = component.Apex(fit.Data.Shape);
        return Math.Abs(apex - neighbour.Apex(shape)) > LeastSeparation * Math.Min(component.Width, neighbour.Width)
            && Math.Abs(Math.Log(component.Width / neighbour.Width)) < Math.Log(MostWidthRatio)
            && Math.Min(component.Area / neighbour.Area, neighbour.Area / component.Area) > LeastShare
            && component.At(apex, shape) > Detection.CurvatureDetector.Significant
            && apex > fit.Data.X[0]
            && apex < fit.Data.X[^1];
    }
}
