using Retention.Formats.Andi;

namespace Retention.Benchmarks.Content;

/// <summary>Writes simulated runs of about a given size, each with 40 peaks in an hour.</summary>
internal static class LargeFiles
{
    private const int Peaks = 40;
    private const double RunMin = 60;
    private const double SigmaMin = 0.03;

    /// <summary>A table of time and signal, with about 20 bytes a point.</summary>
    public static void WriteTextTrace(string path, int bytes)
    {
        const int bytesPerPoint = 20;
        var random = new Random(1);
        var points = bytes / bytesPerPoint;
        using var text = new StreamWriter(path);
        text.Write("Time (min),Signal (pA)\n");
        for (var point = 0; point < points; point++)
        {
            var timeMin = RunMin * point / points;
            text.Write($"{timeMin:00.0000000},{100 + 500 * PeakAt(timeMin).Height + Noise(random):0.0000}\n");
        }
    }

    /// <summary>An ANDI-MS file with 1,000 masses in each scan.</summary>
    public static void WriteGcMs(string path, int bytes)
    {
        const int ions = 1000;
        const int lowestMass = 35;
        const int ionsOfCompound = 25;
        var random = new Random(1);
        var scans = bytes / (ions * 2 * sizeof(float));
        var masses = new double[scans * ions];
        var intensities = new double[scans * ions];
        var totals = new double[scans];
        for (var scan = 0; scan < scans; scan++)
        {
            var (peak, height) = PeakAt(RunMin * scan / scans);
            for (var ion = 0; ion < ions; ion++)
            {
                var isOfCompound = (ion + 7 * peak) % (ions / ionsOfCompound) == 0;
                masses[scan * ions + ion] = lowestMass + ion;
                intensities[scan * ions + ion] = Math.Round(20 + 3 * Noise(random) + (isOfCompound ? 1e4 * height : 0));
                totals[scan] += intensities[scan * ions + ion];
            }
        }
        double[] OfScans(Func<int, double> value) => [.. Enumerable.Range(0, scans).Select(value)];
        var file = new NetCdfWriter();
        file.Numbers(AndiMsReader.Times, "scan_number", OfScans(scan => 60 * RunMin * scan / scans));
        file.Numbers("total_intensity", "scan_number", totals);
        file.Numbers("scan_index", "scan_number", OfScans(scan => scan * ions));
        file.Numbers("point_count", "scan_number", OfScans(_ => ions));
        file.Numbers("mass_values", "point_number", masses);
        file.Numbers("intensity_values", "point_number", intensities);
        File.WriteAllBytes(path, file.ToArray());
    }

    private static (int Peak, double Height) PeakAt(double timeMin)
    {
        const double spacingMin = RunMin / Peaks;
        var peak = (int)(timeMin / spacingMin);
        var distance = (timeMin - (peak + 0.5) * spacingMin) / SigmaMin;
        return (peak, Math.Exp(-distance * distance / 2));
    }

    private static double Noise(Random random) => random.NextDouble() + random.NextDouble() + random.NextDouble() - 1.5;
}
