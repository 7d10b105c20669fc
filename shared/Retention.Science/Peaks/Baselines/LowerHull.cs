using Retention.Science.Peaks.Detection;
using Retention.Science.Signals;

namespace Retention.Science.Peaks.Baselines;

/// <summary>Bends a straight baseline down to the signal wherever it would cut through it, but not into a negative dip.</summary>
internal static class LowerHull
{
    // In standard deviations: how far below a line the smoothed signal must be, to be cut by it.
    private const double Cut = 4;

    // A dip among peaks is this many times as deep as any other valley, and the cluster this many times as long as it.
    private const double ChasmRatio = 4;

    public static Polyline Under(Series series, NoiseModel noise, Dips dips, Cluster cluster, Polyline line)
    {
        if (line.Times.Length > 2)
            return line;
        var narrowest = int.MaxValue;
        foreach (var apex in cluster.Apexes)
            narrowest = Math.Min(narrowest, apex.Width);
        var radius = narrowest / 8;
        var (fromMin, toMin) = (series.Times[cluster.From], series.Times[cluster.To]);
        var (times, levels) = (new List<double> { fromMin }, new List<double> { line.At(fromMin) });
        var corners = new List<int>();
        for (var i = cluster.From + 1; i < cluster.To; i += 1 + radius)
        {
            if (line.Above(series, i, radius) < -Cut * noise.OfMean(2 * radius + 1, i) && !dips.Reaches(i, radius))
                corners.Add(i);
        }
        RemoveChasm(series, cluster, line, corners, radius);
        foreach (var corner in corners)
            Extend(times, levels, series.Times[corner], series.Around(corner, radius));
        if (times.Count == 1)
            return line;
        Extend(times, levels, toMin, line.At(toMin));
        return new Polyline([.. times], [.. levels]);
    }

    /// <summary>
    /// Leaves out a dip that has peaks all around it and so no floor to be judged by: one short stretch that goes below both
    /// limits, and far deeper than any other.
    /// </summary>
    private static void RemoveChasm(Series series, Cluster cluster, Polyline line, List<int> corners, int radius)
    {
        if (corners.Count == 0)
            return;
        var lowest = 0;
        for (var i = 1; i < corners.Count; i++)
            lowest = series.Around(corners[i], radius) < series.Around(corners[lowest], radius) ? i : lowest;
        var lowerLimit = Math.Min(line.At(series.Times[cluster.From]), line.At(series.Times[cluster.To]));
        var (first, last, depth) = (lowest, lowest, lowerLimit - series.Around(corners[lowest], radius));
        bool Joins(int inner, int outer) =>
            outer >= 0 && outer < corners.Count && Math.Abs(corners[outer] - corners[inner]) <= 1 + radius;
        while (Joins(first, first - 1))
            first--;
        while (Joins(last, last + 1))
            last++;
        var other = 0.0;
        for (var i = 0; i < corners.Count; i++)
            other = i < first || i > last ? Math.Max(other, lowerLimit - series.Around(corners[i], radius)) : other;
        var tilt = Math.Abs(line.At(series.Times[cluster.From]) - line.At(series.Times[cluster.To]));
        if (
            depth > ChasmRatio * other
            && depth > tilt
            && corners[last] - corners[first] < (cluster.To - cluster.From) / ChasmRatio
        )
            corners.RemoveRange(first, last - first + 1);
    }

    /// <summary>One step of Andrew's monotone chain: corners that the new one makes concave are dropped.</summary>
    private static void Extend(List<double> times, List<double> levels, double time, double level)
    {
        while (
            times.Count >= 2
            && (levels[^1] - levels[^2]) * (time - times[^2]) >= (level - levels[^2]) * (times[^1] - times[^2])
        )
        {
            times.RemoveAt(times.Count - 1);
            levels.RemoveAt(levels.Count - 1);
        }
        times.Add(time);
        levels.Add(level);
    }
}
