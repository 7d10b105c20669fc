using Retention.Formats.Text;
using Retention.Science;

namespace Retention.Formats.Andi;

/// <summary>ANDI/AIA files: chromatography (ASTM E1947) and the total ion current of mass spectrometry (ASTM E2077).</summary>
internal static class AndiReader
{
    /// <summary>The standard's mark for a value that is not known.</summary>
    public const double Null = -9999;

    /// <summary>What netCDF leaves where nothing was written is 9.97e36.</summary>
    public const double Unwritten = 9.9e36;

    public static Recording Read(ReadOnlyMemory<byte> content)
    {
        var warnings = new List<string>();
        var file = new NetCdf(content, warnings);
        var (format, channel) =
            file.Has("ordinate_values") ? ("andi", Chromatogram(file, warnings))
            : file.Has("scan_acquisition_time") ? ("andi-ms", TotalIonCurrent(file, warnings))
            : throw new InputException(
                "this netCDF file is not ANDI: it has neither 'ordinate_values' nor 'scan_acquisition_time'."
            );
        var injection = Injection.Of(
            file.Attribute("sample_name") ?? file.Attribute("experiment_title"),
            file.Attribute("operator_name"),
            file.Attribute("injection_date_time_stamp") ?? file.Attribute("experiment_date_time_stamp")
        );
        return new Recording
        {
            Format = format,
            Channels = [channel with { Injection = injection }],
            Warnings = warnings,
        };
    }

    private static Channel Chromatogram(NetCdf file, List<string> warnings)
    {
        var perMinute =
            file.Attribute("retention_unit")?.Contains("min", StringComparison.OrdinalIgnoreCase) == true ? 1 : 60;
        var signal = file.Numbers("ordinate_values");
        if (Array.FindIndex(signal, value => value >= Unwritten) is >= 0 and var gap)
            throw new InputException(
                "the file is incomplete: this point was never written.",
                place: $"point {gap + 1}"
            );
        var interval = At(file.Numbers("actual_sampling_interval"), 0);
        var isUneven =
            file.Attribute("ordinate_values", "uniform_sampling_flag") is ['N' or 'n', ..] || interval is null;
        var times =
            isUneven && file.Has("raw_data_retention")
                ? Array.ConvertAll(file.Numbers("raw_data_retention"), time => time / perMinute)
                : Traces.EvenTimes(
                    signal.Length,
                    (At(file.Numbers("actual_delay_time"), 0) ?? 0) / perMinute,
                    (
                        isUneven
                            ? throw new InputException(
                                "the file gives neither a sampling interval nor each point's time."
                            )
                            : interval!.Value
                    ) / perMinute
                );
        return new Channel(
            file.Attribute("detector_name") ?? "Signal",
            file.Attribute("detector_unit"),
            Traces.Checked(times, signal, warnings)
        )
        {
            VendorPeaks = Peaks(file, perMinute),
        };
    }

    // The standard gives areas no unit, and vendors differ by factors of a million.
    private static List<VendorPeak> Peaks(NetCdf file, double perMinute)
    {
        var (times, areas, heights) = (
            file.Numbers("peak_retention_time"),
            file.Numbers("peak_area"),
            file.Numbers("peak_height")
        );
        Limits.Check(times.Length, Limits.Rows, "peaks");
        var names = file.Strings("peak_name");
        return
        [
            .. Enumerable
                .Range(0, times.Length)
                .Where(i => At(times, i) is not null)
                .Select(i =>
                // Varian writes -1 for a height that it did not measure.
                new VendorPeak(
                    times[i] / perMinute,
                    At(areas, i),
                    At(heights, i) is not -1 and var height ? height : null,
                    null
                )
                {
                    Name = names.ElementAtOrDefault(i),
                }),
        ];
    }

    private static Channel TotalIonCurrent(NetCdf file, List<string> warnings)
    {
        var times = Array.ConvertAll(file.Numbers("scan_acquisition_time"), seconds => seconds / 60);
        var total = file.Numbers("total_intensity");
        var isStored = total.Length > 0 && Enumerable.Range(0, total.Length).All(i => At(total, i) is not null);
        var source = isStored ? "total_intensity" : "intensity_values";
        var scale = Numbers.Printed(file.Attribute(source, "scale_factor")) is { } factor and not 0 ? factor : 1;
        var signal = Array.ConvertAll(isStored ? total : SumScans(file), value => value * scale);
        return new Channel("TIC", file.Attribute(source, "units"), Traces.Checked(times, signal, warnings));
    }

    private static double[] SumScans(NetCdf file)
    {
        var (starts, counts, intensities) = (
            file.Numbers("scan_index"),
            file.Numbers("point_count"),
            file.Numbers("intensity_values")
        );
        Traces.CheckCount(starts.Length, counts.Length, "scans");
        var sums = new double[starts.Length];
        var end = 0.0;
        for (var scan = 0; scan < sums.Length; scan++)
        {
            if (counts[scan] == 0)
                continue;
            if (!(starts[scan] >= end && counts[scan] > 0 && (end = starts[scan] + counts[scan]) <= intensities.Length))
                throw new InputException(
                    "the file is damaged: the spectrum does not lie within the stored intensities.",
                    place: $"scan {scan + 1}"
                );
            sums[scan] = new ArraySegment<double>(intensities, (int)starts[scan], (int)counts[scan]).Sum();
        }
        return sums;
    }

    private static double? At(double[] values, int i) =>
        i < values.Length && values[i] != Null && Math.Abs(values[i]) < Unwritten ? values[i] : null;
}
