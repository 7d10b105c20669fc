namespace Retention.Science.Signals;

/// <summary>A detector's signal against time. The arrays are kept, not copied.</summary>
public sealed class Trace
{
    /// <summary>Pairs times, which must rise but need not be evenly spaced, with finite signal values.</summary>
    public Trace(ReadOnlyMemory<double> timesMin, ReadOnlyMemory<double> signal)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(signal.Length, timesMin.Length);
        TimesMin = timesMin;
        Signal = signal;
    }

    /// <summary>The time of each point, in minutes.</summary>
    public ReadOnlyMemory<double> TimesMin { get; }

    /// <summary>The signal at each point, in the channel's unit.</summary>
    public ReadOnlyMemory<double> Signal { get; }

    /// <summary>The number of points.</summary>
    public int Count => Signal.Length;
}
