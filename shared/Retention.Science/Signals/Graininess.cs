using System.Numerics;

namespace Retention.Science.Signals;

/// <summary>What a trace shows from one point to the next: the converter's step, and noise that changes along the run.</summary>
internal static class Graininess
{
    /// <summary>The points that share one value of <see cref="Roughness"/>.</summary>
    public const int Block = 16;

    // The mean zigzag of white noise whose standard deviation is 1, by simulation.
    private const double ZigzagOfUnitNoise = 0.366;

    // Fewer departures from a held value than this may be clipped tops, not steps of the converter.
    private const int LeastDepartures = 12;

    // A detector may be off at the start, for the solvent and at the end, and saturated besides.
    private const int LeastRests = 6;

    /// <summary>
    /// The noise that hides in a signal which often holds its value: half the converter's step; or, in a mass trace that is
    /// mostly zero and so shows only the upper tail of its noise, the size of the larger stray counts. Zero for other signals.
    /// </summary>
    public static double Resolution(ReadOnlySpan<double> values)
    {
        var (departures, held, atZero) = (new List<double>(), 0, 0);
        for (var i = 2; i < values.Length; i++)
        {
            if (values[i - 1] != values[i - 2])
                continue;
            held++;
            atZero += values[i - 1] == 0 ? 1 : 0;
            if (values[i] != values[i - 1])
                departures.Add(Math.Abs(values[i] - values[i - 1]));
        }
        if (held < values.Length / 5 || departures.Count == 0)
            return 0;
        departures.Sort();
        if (departures.Count >= LeastDepartures)
            return atZero > held / 2 ? departures[departures.Count * 2 / 3] : departures[departures.Count / 2] / 2;
        var smallest = departures[0];
        for (var i = 1; i < values.Length; i++)
            smallest = values[i] == values[i - 1] ? smallest : Math.Min(smallest, Math.Abs(values[i] - values[i - 1]));
        return Math.Min(smallest, Series.FullScale / 100) / 2;
    }

    /// <summary>Whether the signal holds one value for a whole block in many separate places, as between peaks that have no noise.</summary>
    public static bool RestsOften(ReadOnlySpan<double> values)
    {
        var rests = 0;
        for (int i = 1, held = 0; i < values.Length && rests < LeastRests; i++)
        {
            held = values[i] == values[i - 1] ? held + 1 : 0;
            rests += held == Block ? 1 : 0;
        }
        return rests == LeastRests;
    }

    /// <summary>
    /// The white noise around each block, from zigzags: four second differences in a row whose signs alternate. No peak
    /// makes one, however narrow, so this holds on top of peaks too. It is <paramref name="sigma"/> unless clearly more.
    /// </summary>
    public static double[] Roughness(ReadOnlySpan<double> values, double sigma)
    {
        var roughness = new double[values.Length / Block + 1];
        Array.Fill(roughness, sigma);
        var sums = new double[Math.Max(0, values.Length - 5) / Block];
        for (var block = 0; block < sums.Length; block++)
        {
            var sum = Vector<double>.Zero;
            for (var i = block * Block; i < (block + 1) * Block; i += Vector<double>.Count)
            {
                Vector<double> p = new(values[i..]),
                    q = new(values[(i + 1)..]),
                    r = new(values[(i + 2)..]);
                Vector<double> s = new(values[(i + 3)..]),
                    t = new(values[(i + 4)..]),
                    u = new(values[(i + 5)..]);
                Vector<double> a = p - q - q + r,
                    b = r + r - q - s,
                    c = r - s - s + t,
                    d = t + t - s - u;
                var up = Vector.MinNative(Vector.MinNative(a, b), Vector.MinNative(c, d));
                var down = Vector.MaxNative(Vector.MaxNative(a, b), Vector.MaxNative(c, d));
                sum += Vector.MaxNative(Vector<double>.Zero, Vector.MaxNative(up, -down));
            }
            sums[block] = Vector.Sum(sum);
        }
        for (var block = 0; block < roughness.Length && sums.Length >= 3; block++)
        {
            // Three blocks scatter by 47% and fifteen by 21%, so each must exceed the run's noise by 4.5 times its scatter.
            var (near, wide) = (Mean(sums, block, 3), Mean(sums, block, Math.Min(15, sums.Length)));
            var level = wide > 2 * sigma ? wide : sigma;
            roughness[block] = near > (level > sigma ? 1.5 : 3.2) * level ? near : level;
        }
        return roughness;
    }

    private static double Mean(double[] sums, int block, int count)
    {
        var total = 0.0;
        foreach (var sum in sums.AsSpan(Math.Clamp(block - count / 2, 0, sums.Length - count), count))
            total += sum;
        return total / (count * Block * ZigzagOfUnitNoise);
    }
}
