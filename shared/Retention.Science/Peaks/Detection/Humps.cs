namespace Retention.Science.Peaks.Detection;

/// <summary>Tells humps of the baseline from wide peaks, by comparing them with the other peaks of the run.</summary>
internal static class Humps
{
    // Peaks of one run differ in width by up to about fifteen times, beyond the widening that comes with time.
    private const double MostWidthRatio = 25;

    // What is this much wider than two peaks that stand on it is their baseline.
    private const double CarrierWidthRatio = 8;

    // A solvent or a main component may have any width, but towers over the rest.
    private const double ToweringRatio = 10;

    /// <summary>The apexes that are not humps.</summary>
    public static List<Apex> Without(List<Apex> apexes, int points)
    {
        if (apexes.Count == 0)
            return apexes;
        var width = Median(apexes, apex => apex.Width);
        var (place, height) = (Median(apexes, apex => apex.Point), Median(apexes, apex => apex.Height));
        return apexes.FindAll(apex => !IsHump(apex));

        bool IsHump(Apex apex)
        {
            if (apex.Width > points / 2)
                return true;
            if (apex.Width < CarrierWidthRatio * width || apex.Height > ToweringRatio * height)
                return false;
            var carried = apexes.FindAll(other => other.Width * CarrierWidthRatio < apex.Width
                && other.Point > apex.Point - 2 * apex.Front && other.Point < apex.Point + 2 * apex.Back
                && other.Height * ToweringRatio > apex.Height);
            return carried.Count >= 2 || apex.Width > MostWidthRatio * width * Math.Clamp(apex.Point / (place + 1), 1, 4);
        }
    }

    private static double Median(List<Apex> apexes, Func<Apex, double> measure)
    {
        var values = new double[apexes.Count];
        for (var i = 0; i < values.Length; i++)
            values[i] = measure(apexes[i]);
        Array.Sort(values);
        return values[(values.Length - 1) / 2];
    }
}
