using System.Numerics;
using Retention.Science.Signals;

namespace Retention.Science.Peaks.Detection;

/// <summary>The turning points of a trace that noise does not explain.</summary>
internal static class Turns
{
    /// <summary>
    /// The maxima (+1) or minima (-1) from which the signal moves by a swing, in standard deviations, on both sides.
    /// Of equal points it gives the middle one.
    /// </summary>
    public static List<int> Find(Series series, NoiseModel noise, int sign, double swing)
    {
        var y = series.Values;
        var turns = new List<int>();
        var (extreme, first, last, sense) = (y[0], 0, 0, (double)-sign);
        for (var start = 0; start < y.Length; start += Graininess.Block)
        {
            var (least, end) = (swing * noise.At(start), Math.Min(y.Length, start + Graininess.Block));
            if (end - start == Graininess.Block && IsUneventful(y[start..end], extreme, sense, least))
                continue;
            for (var i = start; i < end; i++)
            {
                var gain = sense * (y[i] - extreme);
                if (gain > 0)
                    (extreme, first, last) = (y[i], i, i);
                else if (gain == 0)
                    last = i;
                else if (-gain > least)
                {
                    if (sense == sign)
                        turns.Add((first + last) / 2);
                    (extreme, first, last, sense) = (y[i], i, i, -sense);
                }
            }
        }
        return turns;
    }

    /// <summary>Whether a block neither reaches the extreme so far nor turns back from it, as holds for most of a run.</summary>
    private static bool IsUneventful(ReadOnlySpan<double> block, double extreme, double sense, double least)
    {
        var eventful = Vector<long>.Zero;
        for (var i = 0; i < block.Length; i += Vector<double>.Count)
        {
            var gain = (new Vector<double>(block[i..]) - new Vector<double>(extreme)) * sense;
            eventful |=
                Vector.GreaterThanOrEqual(gain, Vector<double>.Zero)
                | Vector.LessThan(gain, new Vector<double>(-least));
        }
        return eventful == Vector<long>.Zero;
    }
}
