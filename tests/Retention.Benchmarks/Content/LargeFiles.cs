using System.Runtime.InteropServices;
using Retention.Formats.Andi;

namespace Retention.Benchmarks.Content;

/// <summary>Writes simulated runs of about a given size, each with 40 peaks in an hour.</summary>
internal static class LargeFiles
{
    private const int Peaks = 40;
    private const double RunMin = 60;
    private const double SigmaMin = 0.03;
    private const int Ions = 1000;
    private const int LowestMass = 35;
    private const int IonsOfCompound = 25;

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

    /// <summary>An ANDI chromatogram, with 4 bytes a point.</summary>
    public static void WriteBinaryTrace(string path, int bytes)
    {
        var random = new Random(1);
        var points = bytes / sizeof(float);
        var times = Enumerable.Range(0, points).Select(point => RunMin * point / points).ToArray();
        var signal = Array.ConvertAll(times, timeMin => 100 + 500 * PeakAt(timeMin).Height + Noise(random));
        File.WriteAllBytes(path, AndiWriter.Write(new("FID", "pA", new(times, signal)), []));
    }

    /// <summary>An mzML file with 1,000 masses in each scan, uncompressed.</summary>
    public static void WriteMzMl(string path, int bytes)
    {
        // Two arrays of single precision in Base64, and their markup.
        const int bytesPerScan = 2 * Ions * sizeof(float) * 4 / 3 + 560;
        static string ArrayOf(string accession, double[] values) =>
            $"<binaryDataArray><cvParam accession='{accession}'/><cvParam accession='MS:1000521'/>"
            + "<cvParam accession='MS:1000576'/><binary>"
            + Convert.ToBase64String(MemoryMarshal.AsBytes(Array.ConvertAll(values, value => (float)value).AsSpan()))
            + "</binary></binaryDataArray>";

        var random = new Random(1);
        var scans = bytes / bytesPerScan;
        var masses = ArrayOf("MS:1000514", [.. Enumerable.Range(LowestMass, Ions).Select(mass => (double)mass)]);
        using var text = new StreamWriter(path);
        text.Write($"<mzML xmlns='http://psi.hupo.org/ms/mzml'><run id='run'><spectrumList count='{scans}'>\n");
        for (var scan = 0; scan < scans; scan++)
        {
            var timeMin = RunMin * scan / scans;
            text.Write(
                $"<spectrum id='scan={scan + 1}' defaultArrayLength='{Ions}'><cvParam accession='MS:1000511' value='1'/>"
                    + $"<scanList><scan><cvParam accession='MS:1000016' value='{timeMin:F6}' unitAccession='UO:0000031'/>"
                    + $"</scan></scanList><binaryDataArrayList>{masses}{ArrayOf("MS:1000515", ScanAt(timeMin, random))}"
                    + "</binaryDataArrayList></spectrum>\n"
            );
        }
        text.Write("</spectrumList></run></mzML>");
    }

    /// <summary>An ANDI-MS file with 1,000 masses in each scan.</summary>
    public static void WriteGcMs(string path, int bytes)
    {
        var random = new Random(1);
        var scans = bytes / (Ions * 2 * sizeof(float));
        var masses = Enumerable.Range(0, scans * Ions).Select(point => (double)(LowestMass + point % Ions)).ToArray();
        var intensities = new double[scans * Ions];
        var totals = new double[scans];
        for (var scan = 0; scan < scans; scan++)
        {
            var spectrum = ScanAt(RunMin * scan / scans, random);
            spectrum.CopyTo(intensities, scan * Ions);
            totals[scan] = spectrum.Sum();
        }
        double[] OfScans(Func<int, double> value) => [.. Enumerable.Range(0, scans).Select(value)];
        var file = new NetCdfWriter();
        file.Numbers(AndiMsReader.Times, "scan_number", OfScans(scan => 60 * RunMin * scan / scans));
        file.Numbers("total_intensity", "scan_number", totals);
        file.Numbers("scan_index", "scan_number", OfScans(scan => scan * Ions));
        file.Numbers("point_count", "scan_number", OfScans(_ => Ions));
        file.Numbers("mass_values", "point_number", masses);
        file.Numbers("intensity_values", "point_number", intensities);
        File.WriteAllBytes(path, file.ToArray());
    }

    private static double[] ScanAt(double timeMin, Random random)
    {
        var (peak, height) = PeakAt(timeMin);
        var intensities = new double[Ions];
        for (var ion = 0; ion < Ions; ion++)
        {
            var isOfCompound = (ion + 7 * peak) % (Ions / IonsOfCompound) == 0;
            intensities[ion] = Math.Round(20 + 3 * Noise(random) + (isOfCompound ? 1e4 * height : 0));
        }
        return intensities;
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
