namespace Retention.Science.Signals;

/// <summary>Subtracts a blank run, which need not be sampled at the same times.</summary>
internal static class Blank
{
    /// <summary>The trace's signal less the blank's. Beyond the blank's ends, its first and last values hold.</summary>
    /// <exception cref="InputException">The blank and the trace have no time in common.</exception>
    public static double[] Subtract(Trace trace, Trace blank, List<string> warnings)
    {
        var times = trace.TimesMin.Span;
        var known = blank.TimesMin.Span;
        if (known.Length < 2 || known[0] >= times[^1] || known[^1] <= times[0])
            throw new InputException("the blank run covers none of the trace's time");
        var slack = (times[^1] - times[0]) / 100;
        if (known[0] > times[0] + slack || known[^1] < times[^1] - slack)
            warnings.Add(
                $"The blank covers only {known[0]:0.###} to {known[^1]:0.###} min; "
                    + "beyond that its end values were subtracted."
            );
        var signal = trace.Signal.ToArray();
        for (var i = 0; i < signal.Length; i++)
            signal[i] -= At(blank, times[i]);
        return signal;
    }

    /// <summary>The blank's signal at a time, interpolated.</summary>
    public static double At(Trace blank, double timeMin)
    {
        var times = blank.TimesMin.Span;
        var signal = blank.Signal.Span;
        var found = times.BinarySearch(timeMin);
        if (found >= 0)
            return signal[found];
        var after = ~found;
        if (after == 0 || after == times.Length)
            return signal[Math.Max(0, after - 1)];
        return Linear.Between(
            signal[after - 1],
            signal[after],
            (timeMin - times[after - 1]) / (times[after] - times[after - 1])
        );
    }
}
