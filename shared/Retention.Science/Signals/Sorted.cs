using System.Runtime.InteropServices;

namespace Retention.Science.Signals;

/// <summary>Searches in rising values.</summary>
internal static class Sorted
{
    /// <summary>The position of the first that is not below a value; their count where all are.</summary>
    public static int FirstFrom(ReadOnlySpan<double> values, double value)
    {
        // Span.BinarySearch compares through an interface, and takes several times as long. So would a branch.
        var first = 0;
        for (var count = values.Length; count > 0; count >>= 1)
            first += (values[first + (count >> 1)] < value ? 1 : 0) * ((count + 1) >> 1);
        return first;
    }

    /// <inheritdoc cref="FirstFrom(ReadOnlySpan{double}, double)"/>
    public static int FirstFrom(List<int> values, int value) => Position(values.BinarySearch(value));

    /// <summary>The position of the nearest; of two that are as near, the later.</summary>
    public static int Nearest(ReadOnlySpan<double> values, double value)
    {
        var after = Math.Min(FirstFrom(values, value), values.Length - 1);
        return after > 0 && value - values[after - 1] < values[after] - value ? after - 1 : after;
    }

    /// <summary>Puts a value in its place, unless it is there already.</summary>
    public static void Include(List<double> values, double value)
    {
        var place =
            values is [.., var last] && value <= last
                ? FirstFrom(CollectionsMarshal.AsSpan(values), value)
                : values.Count;
        if (place == values.Count || values[place] != value)
            values.Insert(place, value);
    }

    private static int Position(int found) => found < 0 ? ~found : found;
}
