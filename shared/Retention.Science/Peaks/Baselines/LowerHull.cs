using Retention.Science.Signals;

namespace Retention.Science.Peaks.Baselines;

/// <summary>Bends a straight baseline down to the signal wherever it would cut through it, but not into a negative dip.</summary>
internal static class LowerHull
{
    // In standard deviations: how far below a line the smoothed signal must be, to be cut by it.
    private const double Cut = 4;

    public static Polyline Under(Series series, NoiseModel noise, Cluster cluster, Polyline line)
    {
        if (line.Times.Length > 2)
            return line;
        var (narrowest, lowest) = (int.MaxValue, double.MaxValue);
        foreach (var apex in cluster.Apexes)
            (narrowest, lowest) = (Math.Min(narrowest, apex.Width), Math.Min(lowest, apex.Height));
        var radius = narrowest / 8;
        var (fromMin, toMin) = (series.Times[cluster.From], series.Times[cluster.To]);
        var (times, levels) = (new List<double> { fromMin }, new List<double> { line.At(fromMin) });
        var floor = Math.Min(Lowest(series, cluster, -1, line), Lowest(series, cluster, 1, line));
        var (dipFrom, dipTo) = (0, -1);
        var corners = new List<int>();
        for (var i = cluster.From + 1; i < cluster.To; i += 1 + radius)
        {
            var tolerance = Cut * noise.OfMean(2 * radius + 1, i);
            if (line.Above(series, i, radius) >= -tolerance)
                continue;
            // A whole stretch below the line is a dip if any of it lies below where a smooth baseline could go.
            if (i > dipTo + 1 + radius)
                dipFrom = i;
            dipTo = i;
            if (dipFrom >= 0 && series.Around(i, radius) < floor - tolerance - 0.02 * lowest)
            {
                corners.RemoveAll(corner => corner >= dipFrom);
                dipFrom = -1;
            }
            if (dipFrom >= 0)
                corners.Add(i);
        }
        if (corners.Count == 0)
            return line;
        foreach (var corner in corners)
            Extend(times, levels, series.Times[corner], series.Around(corner, radius));
        Extend(times, levels, toMin, line.At(toMin));
        return new Polyline([.. times], [.. levels]);
    }

    /// <summary>The lowest that the baseline on one side would get by running straight on under the cluster.</summary>
    private static double Lowest(Series series, Cluster cluster, int direction, Polyline line)
    {
        var (apex, limit) = direction < 0 ? (cluster.Apexes[0], cluster.From) : (cluster.Apexes[^1], cluster.To);
        var half = apex.Half(direction);
        var slope = (series.Around(limit - direction * half, half / 2) - series.Around(limit, half / 2)) / half;
        return line.At(series.Times[limit]) + Math.Min(0, slope) * (cluster.To - cluster.From) / 2;
    }

    /// <summary>One step of Andrew's monotone chain: corners that the new one makes concave are dropped.</summary>
    private static void Extend(List<double> times, List<double> levels, double time, double level)
    {
        while (times.Count >= 2 && (levels[^1] - levels[^2]) * (time - times[^2]) >= (level - levels[^2]) * (times[^1] - times[^2]))
        {
            times.RemoveAt(times.Count - 1);
            levels.RemoveAt(levels.Count - 1);
        }
        times.Add(time);
        levels.Add(level);
    }
}
