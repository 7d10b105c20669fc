namespace Retention.Science.Signals;

/// <summary>Searches in rising values.</summary>
internal static class Sorted
{
    /// <summary>The position of the first that is not below a value; their count where all are.</summary>
    public static int FirstFrom(ReadOnlySpan<double> values, double value) => Position(values.BinarySearch(value));

    /// <inheritdoc cref="FirstFrom(ReadOnlySpan{double}, double)"/>
    public static int FirstFrom(List<int> values, int value) => Position(values.BinarySearch(value));

    /// <summary>The position of the nearest; of two that are as near, the later.</summary>
    public static int Nearest(ReadOnlySpan<double> values, double value)
    {
        var after = Math.Min(FirstFrom(values, value), values.Length - 1);
        return after > 0 && value - values[after - 1] < values[after] - value ? after - 1 : after;
    }

    private static int Position(int found) => found < 0 ? ~found : found;
}
