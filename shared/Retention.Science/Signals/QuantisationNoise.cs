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
        var departures = new List<double>();
        var held = 0;
        var atZero = 0;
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
        if (departures.Count >= MinDepartures)
            return atZero > held / 2 ? departures[departures.Count * 2 / 3] : departures[departures.Count / 2] / 2;
        var smallest = departures[0];
        for (var i = 1; i < values.Length; i++)
            smallest = values[i] == values[i - 1] ? smallest : Math.Min(smallest, Math.Abs(values[i] - values[i - 1]));
        return Math.Min(smallest, ScaledSignal.FullScale / 100) / 2;
    }
}
