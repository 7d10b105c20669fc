using System.Numerics;
using System.Runtime.Intrinsics;

namespace Retention.Science.Signals;

/// <summary>The noise that a coarse converter, or a threshold on counts, hides.</summary>
internal static class QuantisationNoise
{
    // Fewer departures from a held value than this may be clipped tops, not steps of the converter.
    private const int MinDepartures = 12;

    /// <summary>
    /// The noise that hides in a signal which often holds its value: half the converter's step; or, in a mass trace
    /// that is mostly zero and so shows only the upper tail of its noise, the size of the larger stray counts. Zero for
    /// other signals.
    /// </summary>
    public static double Of(ReadOnlySpan<double> values)
    {
        var held = Repeats(values[..^1]);
        if (held < values.Length / 5)
            return 0;
        var departures = new List<double>();
        var atZero = 0;
        for (var i = 2; i < values.Length; i++)
        {
            if (values[i - 1] != values[i - 2])
                continue;
            atZero += values[i - 1] == 0 ? 1 : 0;
            if (values[i] != values[i - 1])
                departures.Add(Math.Abs(values[i] - values[i - 1]));
        }
        if (departures.Count == 0)
            return 0;
        departures.Sort();
        if (departures.Count >= MinDepartures)
            return atZero > held / 2 ? departures[departures.Count * 2 / 3] : departures[departures.Count / 2] / 2;
        var smallest = departures[0];
        for (var i = 1; i < values.Length; i++)
            smallest = values[i] == values[i - 1] ? smallest : Math.Min(smallest, Math.Abs(values[i] - values[i - 1]));
        return Math.Min(smallest, ScaledSignal.FullScale / 100) / 2;
    }

    /// <summary>How many values equal the one before.</summary>
    private static int Repeats(ReadOnlySpan<double> values)
    {
        var earlier = Vectors.Of(values);
        var later = Vectors.Of(values[1..]);
        var repeats = 0;
        for (var k = 0; k < later.Length; k++)
            repeats += BitOperations.PopCount(Vector256.Equals(earlier[k], later[k]).ExtractMostSignificantBits());
        for (var i = 1 + Vectors.Lanes * later.Length; i < values.Length; i++)
            repeats += values[i] == values[i - 1] ? 1 : 0;
        return repeats;
    }
}
