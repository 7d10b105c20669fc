using Retention.Science.Signals;

namespace Retention.Science.Peaks.Baselines;

/// <summary>
/// A baseline in counts: straight pieces between two or more corners, continued straight beyond the ends.
/// </summary>
internal sealed class Polyline(double[] times, double[] levels)
{
    /// <summary>The pieces that stand for a curve; they stay within 0.4% of its sag.</summary>
    public const int CurvePieces = 16;

    public ReadOnlySpan<double> Times => times;

    /// <summary>Follows a curve between two times.</summary>
    public static Polyline Along(Func<double, double> curve, double fromMin, double toMin, int pieces = CurvePieces)
    {
        var times = new double[pieces + 1];
        var levels = new double[pieces + 1];
        for (var i = 0; i <= pieces; i++)
            levels[i] = curve(times[i] = Linear.Between(fromMin, toMin, (double)i / pieces));
        return new Polyline(times, levels);
    }

    public double At(double timeMin)
    {
        var piece = Math.Clamp(Sorted.FirstFrom(times, timeMin) - 1, 0, times.Length - 2);
        return At(timeMin, ref piece);
    }

    /// <summary>The level at a time, searching on from the piece that held an earlier time.</summary>
    public double At(double timeMin, ref int piece)
    {
        while (piece < times.Length - 2 && timeMin > times[piece + 1])
            piece++;
        return levels[piece]
            + (levels[piece + 1] - levels[piece]) * (timeMin - times[piece]) / (times[piece + 1] - times[piece]);
    }

    /// <summary>Takes the line off values at rising times.</summary>
    public void SubtractFrom(ReadOnlySpan<double> timesMin, Span<double> values)
    {
        for (int i = 0, piece = 0; i < values.Length; piece++)
        {
            var end = piece < times.Length - 2 ? times[piece + 1] : double.PositiveInfinity;
            var slope = (levels[piece + 1] - levels[piece]) / (times[piece + 1] - times[piece]);
            for (; i < values.Length && timesMin[i] <= end; i++)
                values[i] -= levels[piece] + slope * (timesMin[i] - times[piece]);
        }
    }

    /// <summary>How far the smoothed signal is above this line at a point.</summary>
    public double Above(ScaledSignal series, int point, int radius) =>
        series.Around(point, radius) - At(series.MiddleTime(point - radius, point + radius));
}
