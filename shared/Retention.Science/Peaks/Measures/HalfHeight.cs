namespace Retention.Science.Peaks.Measures;

/// <summary>What follows from widths at half height, for a trace's peaks and a table's alike (USP 621).</summary>
internal static class HalfHeight
{
    public static double? Plates(double timeMin, double? widthMin) =>
        5.54 * (timeMin / widthMin * (timeMin / widthMin));

    public static double? Resolution(Peak? before, Peak peak) =>
        1.18 * (peak.TimeMin - before?.TimeMin) / (peak.WidthHalfMin + before?.WidthHalfMin);
}
