using Retention.Formats.Text;
using Retention.Science;

namespace Retention.Formats.Andi;

/// <summary>
/// ANDI/AIA files: chromatography (ASTM E1947), and mass spectrometry by way of <see cref="AndiMsReader"/>.
/// </summary>
internal static class AndiReader
{
    /// <summary>The standard's mark for a value that is not known.</summary>
    public const double Null = -9999;

    /// <summary>What netCDF leaves where nothing was written is 9.97e36.</summary>
    public const double Unwritten = 9.9e36;

    private const string Signal = "ordinate_values";
    private const string PointTimes = "raw_data_retention";

    public static Recording Read(ReadOnlyMemory<byte> content)
    {
        var warnings = new List<string>();
        var file = new NetCdf(content, warnings);
        var isChromatogram = file.Has(Signal);
        if (!isChromatogram && !file.Has(AndiMsReader.Times))
            throw new InputException(
                $"this netCDF file is not ANDI: it has neither '{Signal}' nor '{AndiMsReader.Times}'."
            );
        var channels = isChromatogram ? [Chromatogram(file, warnings)] : new AndiMsReader(file).Read(warnings);
        var injection = Injection.Of(
            file.Attribute("sample_name") ?? file.Attribute("experiment_title"),
            file.Attribute("operator_name"),
            file.Attribute("injection_date_time_stamp") ?? file.Attribute("experiment_date_time_stamp")
        );
        // ANDI demands an offset, so a writer that knows none puts +0000. ChemStation, which this attribute gives away,
        // does that even where it knows the zone.
        if (injection.TimeBasis == TimeBasis.Instant && injection.AcquiredAt?.Offset == TimeSpan.Zero)
        {
            var isChemStation = file.Attribute("HP_injection_time") is not null;
            injection = injection with { TimeBasis = isChemStation ? TimeBasis.LocalClock : TimeBasis.LocalClockOrUtc };
        }
        return new Recording
        {
            Format = isChromatogram ? "andi" : "andi-ms",
            Channels = channels.ConvertAll(channel => channel with { Injection = injection }),
            Warnings = warnings,
        };
    }

    /// <summary>
    /// How many of a unit make a minute. Writers spell it freely ("time in seconds"), and the standard's is seconds.
    /// </summary>
    public static double PerMinute(string? unit)
    {
        var words = (unit ?? "").Split([' ', '-', '_', '(', ')', '[', ']']);
        var key = Spelling.Key(unit ?? "");
        if (key.Contains("milli") || words.Any(word => Spelling.Key(word) is "ms" or "msec" or "msecs"))
            return 60_000;
        return key.Contains("min") ? 1 : 60;
    }

    private static Channel Chromatogram(NetCdf file, List<string> warnings)
    {
        var perMinute = PerMinute(file.Attribute("retention_unit"));
        var signal = ReadSignal(file);
        var times = ReadTimes(file, signal.Length, perMinute);
        Traces.CheckCount(times.Length, signal.Length, "points in time and signal");
        if (signal.Span.Contains(double.NaN) || times.Span.Contains(double.NaN))
        {
            var known = Traces.KnownPoints(times.ToArray(), signal.ToArray(), warnings);
            times = Array.ConvertAll(known, i => times.Span[i]);
            signal = Array.ConvertAll(known, i => signal.Span[i]);
        }
        return new Channel(
            file.Attribute("detector_name") ?? "Signal",
            file.Attribute("detector_unit"),
            Traces.Checked(times, signal, warnings)
        )
        {
            VendorPeaks = Peaks(file, perMinute),
        };
    }

    /// <summary>The scaled signal, with NaN for a missing point.</summary>
    private static Memory<double> ReadSignal(NetCdf file)
    {
        var signal = file.TraceNumbers(Signal);
        var values = signal.Span;
        var isNullMeasured = false;
        for (var i = 0; i < values.Length; i++)
        {
            if (!(Math.Abs(values[i]) < Unwritten))
                throw new InputException(
                    "the file is incomplete: this point was never written, or is no number.",
                    place: $"point {i + 1}"
                );
            // A signal in counts can pass through the null value, which then has neighbours near it.
            isNullMeasured |= values[i] is > 1.5 * Null and < 0.5 * Null and not Null;
        }
        var (factor, offset) = file.ScaleOf(Signal);
        foreach (ref var value in values)
            value = value == Null && !isNullMeasured ? double.NaN : value * factor + offset;
        return signal;
    }

    private static Memory<double> ReadTimes(NetCdf file, int count, double perMinute)
    {
        var interval = At(file.Measurements("actual_sampling_interval"), 0);
        var isEven = interval is not null && file.Attribute(Signal, "uniform_sampling_flag") is not ['N' or 'n', ..];
        if (isEven)
        {
            var delay = At(file.Measurements("actual_delay_time"), 0) ?? 0;
            return Traces.EvenTimes(count, delay / perMinute, interval!.Value / perMinute);
        }
        if (!file.Has(PointTimes))
            throw new InputException("the file gives neither a sampling interval nor each point's time.");
        return Array.ConvertAll(file.Measurements(PointTimes), time => time / perMinute);
    }

    // The standard gives areas no unit, and vendors differ by factors of a million.
    private static List<VendorPeak> Peaks(NetCdf file, double perMinute)
    {
        var times = file.Measurements("peak_retention_time");
        var areas = file.Measurements("peak_area");
        var heights = file.Measurements("peak_height");
        Limits.Check(times.Length, Limits.Rows, "peaks");
        var names = file.Strings("peak_name");
        var peaks = new List<VendorPeak>();
        for (var i = 0; i < times.Length; i++)
        {
            if (At(times, i) is not { } time)
                continue;
            // Varian writes -1 for a height that it did not measure.
            var height = At(heights, i) is not -1 and var stated ? stated : null;
            peaks.Add(
                new VendorPeak(time / perMinute, At(areas, i), height, null) { Name = names.ElementAtOrDefault(i) }
            );
        }
        return peaks;
    }

    private static double? At(double[] values, int i) =>
        i < values.Length && double.IsFinite(values[i]) ? values[i] : null;
}
