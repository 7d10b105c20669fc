using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Retention.Science;
using Retention.Science.Signals;

namespace Retention.Formats;

/// <summary>What every reader does to turn its numbers into a sound trace.</summary>
internal static class Traces
{
    // Far beyond any detector or clock, yet squares and sums of such values stay finite.
    public const double LargestValue = 1e100;

    public static Memory<double> EvenTimes(int count, double firstMin, double stepMin)
    {
        if (count > 1 && !(stepMin > 0))
            throw new InputException("the file is damaged: the time between its points is not above zero.");
        var memory = WorkingMemory.ForTrace(count);
        var times = memory.Span;
        for (var i = 0; i < times.Length; i++)
            times[i] = firstMin + i * stepMin;
        return memory;
    }

    public static long CountPoints(IEnumerable<Channel> channels) => channels.Sum(channel => (long)channel.Trace.Count);

    /// <summary>
    /// The positions of the points whose time and value are not NaN, the readers' mark for missing. The user is told of
    /// the others.
    /// </summary>
    public static int[] KnownPoints(double[] times, double[] values, List<string> warnings)
    {
        int[] known = [.. Enumerable.Range(0, times.Length).Where(i => !double.IsNaN(times[i] + values[i]))];
        if (known.Length < times.Length)
            warnings.Add(
                $"{times.Length - known.Length} of {times.Length} points are marked as missing and were left out."
            );
        return known;
    }

    /// <summary>
    /// Warns of a stretch of zeros after a detector's first reading. An interrupted copy leaves such a stretch, and
    /// values that are stored plainly have no checksum that would show it.
    /// </summary>
    public static void WarnOfZeros(string channel, Trace trace, List<string> warnings)
    {
        // One sector of a compound file holds 128 whole numbers.
        const int minZeros = 128;
        var signal = trace.Signal.Span;
        var first = signal.IndexOfAnyExcept(0.0);
        var at = first < 0 ? -1 : signal[first..].IndexOf(new double[minZeros]);
        if (at < 0)
            return;
        warnings.Add(
            FormattableString.Invariant(
                $"The signal {channel} stays at exactly zero from {trace.TimesMin.Span[first + at]:0.###} min. "
            ) + "Unless the detector was off, the file is damaged, as by an interrupted copy."
        );
    }

    public static void CheckCount(double? stated, long found, string what = "points", string? place = null)
    {
        if (stated is not null && stated != found)
            throw new InputException(
                $"the file states {stated} {what} but holds {found}, so it is cut off or was edited.",
                place: place
            );
    }

    public static InputException Backwards(double from, double to, string place) =>
        new(FormattableString.Invariant($"time runs backwards, from {from:G10} to {to:G10}."), place: place);

    /// <summary>
    /// Refuses values that are no numbers and time that runs backwards. Times that repeat are spread in place.
    /// </summary>
    public static Trace Checked(Memory<double> timesMin, ReadOnlyMemory<double> signal, List<string> warnings)
    {
        CheckCount(timesMin.Length, signal.Length, "points in time and signal");
        Limits.Check(signal.Length, Limits.Points, "points");
        var times = timesMin.Span;
        var values = signal.Span;
        var repeats = 0;
        for (var i = SoundStart(times, values); i < times.Length; i++)
        {
            if (!(Math.Abs(times[i]) < LargestValue && Math.Abs(values[i]) < LargestValue))
                throw new InputException("the time or the signal is no usable number.", place: $"point {i + 1}");
            if (i > 0 && times[i] <= times[i - 1])
                repeats += times[i] == times[i - 1] ? 1 : throw Backwards(times[i - 1], times[i], $"point {i + 1}");
        }
        if (repeats > 0)
        {
            Spread(times);
            warnings.Add(
                $"{repeats} of {times.Length} points repeat the time before, as when times are rounded; "
                    + "they were spread evenly."
            );
        }
        return new Trace(timesMin, signal);
    }

    /// <summary>Passes over points, four at a time, that are usable and are followed by a later one.</summary>
    private static int SoundStart(ReadOnlySpan<double> times, ReadOnlySpan<double> values)
    {
        var these = MemoryMarshal.Cast<double, Vector256<double>>(times);
        var next = MemoryMarshal.Cast<double, Vector256<double>>(times[Math.Min(1, times.Length)..]);
        var signal = MemoryMarshal.Cast<double, Vector256<double>>(values);
        var largest = Vector256.Create(LargestValue);
        var k = 0;
        while (
            k < next.Length
            && Vector256.LessThanAll(Vector256.Abs(these[k]) + Vector256.Abs(signal[k]), largest)
            && Vector256.LessThanAll(these[k], next[k])
        )
            k++;
        return k * Vector256<double>.Count;
    }

    private static void Spread(Span<double> times)
    {
        var meanStep = (times[^1] - times[0]) / (times.Length - 1);
        for (int start = 0, end = 1; start < times.Length; start = end++)
        {
            while (end < times.Length && times[end] == times[start])
                end++;
            var step = end < times.Length ? (times[end] - times[start]) / (end - start) : meanStep;
            for (var i = start + 1; i < end; i++)
            {
                times[i] = times[start] + (i - start) * step;
                if (times[i] <= times[i - 1] || (end < times.Length && times[i] >= times[end]))
                    throw new InputException("time stands still.", place: $"point {i + 1}");
            }
        }
    }
}
