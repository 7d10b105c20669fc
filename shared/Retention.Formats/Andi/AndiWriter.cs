using System.Globalization;
using Retention.Science;
using Retention.Science.Analysis;
using Retention.Science.Peaks;

namespace Retention.Formats.Andi;

/// <summary>
/// Writes a trace and its peaks as ANDI/AIA chromatography (ASTM E1947), which vendors' data systems import.
/// </summary>
public static class AndiWriter
{
    // Many importers know only even sampling, and times that an export has rounded stay within this share of a step.
    private const double EvenWithin = 0.25;

    // The standard's width for a peak's name, in bytes.
    private const int NameWidth = 32;

    /// <summary>
    /// The file's bytes. Times are in seconds and areas in the signal's unit times seconds, all in single precision.
    /// </summary>
    /// <exception cref="InputException">A value does not fit single precision.</exception>
    public static byte[] Write(Channel channel, IReadOnlyList<EvaluatedPeak> peaks)
    {
        var file = new NetCdfWriter();
        file.Attribute("dataset_completeness", peaks.Count > 0 ? "C1+C2" : "C1");
        file.Attribute("aia_template_revision", "1.0");
        file.Attribute("netcdf_revision", "2.3");
        file.Attribute("languages", "English");
        file.Attribute("dataset_origin", "Retention Platform");
        file.Attribute(
            "injection_date_time_stamp",
            channel.Injection is { AcquiredAt: { } moment }
                ? moment.ToString("yyyyMMddHHmmsszzz", CultureInfo.InvariantCulture).Replace(":", "")
                : channel.Injection.AcquiredText
        );
        file.Attribute("operator_name", channel.Injection.Operator);
        file.Attribute("sample_name", channel.Injection.Sample);
        file.Attribute("detector_name", channel.Name);
        file.Attribute("detector_unit", channel.Unit);
        file.Attribute("retention_unit", "seconds");
        AddTrace(file, channel.Trace.TimesMin.Span, channel.Trace.Signal.Span);
        AddPeaks(file, peaks);
        return file.ToArray();
    }

    private static void AddTrace(NetCdfWriter file, ReadOnlySpan<double> timesMin, ReadOnlySpan<double> signal)
    {
        if (signal.Length < 2)
            throw new InputException("a trace of fewer than two points cannot be written as ANDI.");
        var stepMin = (timesMin[^1] - timesMin[0]) / (timesMin.Length - 1);
        var isEven = true;
        var lowest = signal[0];
        var highest = signal[0];
        for (var i = 0; i < signal.Length; i++)
        {
            isEven &= Math.Abs(timesMin[i] - timesMin[0] - i * stepMin) <= EvenWithin * stepMin;
            lowest = Math.Min(lowest, signal[i]);
            highest = Math.Max(highest, signal[i]);
        }
        if (Math.Max(Math.Max(-lowest, highest), 60 * Math.Max(-timesMin[0], timesMin[^1])) >= AndiReader.Unwritten)
            throw new InputException("the trace's values are too large for ANDI's single precision.");
        file.Numbers("detector_maximum_value", null, [highest]);
        file.Numbers("detector_minimum_value", null, [lowest]);
        file.Numbers("actual_run_time_length", null, [60 * timesMin[^1]]);
        file.Numbers("actual_sampling_interval", null, [60 * stepMin]);
        file.Numbers("actual_delay_time", null, [60 * timesMin[0]]);
        file.Numbers("ordinate_values", "point_number", signal, ("uniform_sampling_flag", isEven ? "Y" : "N"));
        if (!isEven)
            file.Numbers("raw_data_retention", "point_number", Array.ConvertAll(timesMin.ToArray(), time => 60 * time));
    }

    private static void AddPeaks(NetCdfWriter file, IReadOnlyList<EvaluatedPeak> peaks)
    {
        void Add(string name, Func<EvaluatedPeak, double?> value)
        {
            if (peaks.Any(peak => value(peak) is not null))
                file.Numbers(name, "peak_number", [.. peaks.Select(peak => value(peak) ?? AndiReader.Null)]);
        }
        static BaselinePoint? Corner(Peak peak, Index which) => peak.Baseline.Count > 0 ? peak.Baseline[which] : null;
        // V is a valley that a perpendicular divides, and B the baseline.
        static string Code(Peak peak, bool touches) => touches && peak.Flags.Contains(PeakFlags.Fused) ? "V" : "B";

        Add("peak_retention_time", peak => 60 * peak.TimeMin);
        Add("peak_start_time", peak => 60 * peak.StartMin);
        Add("peak_end_time", peak => 60 * peak.EndMin);
        Add("peak_width", peak => 60 * peak.WidthHalfMin);
        Add("peak_area", peak => peak.Area);
        Add("peak_area_percent", peak => peak.AreaPercent);
        Add("peak_height", peak => peak.Height);
        Add("baseline_start_time", peak => 60 * Corner(peak, 0)?.TimeMin);
        Add("baseline_start_value", peak => Corner(peak, 0)?.Signal);
        Add("baseline_stop_time", peak => 60 * Corner(peak, ^1)?.TimeMin);
        Add("baseline_stop_value", peak => Corner(peak, ^1)?.Signal);
        Add("retention_index", peak => peak.Index);
        Add("peak_asymmetry", peak => peak.Asymmetry);
        Add("peak_efficiency", peak => peak.Plates);
        file.Strings(
            "peak_start_detection_code",
            "peak_number",
            2,
            [.. peaks.Select((peak, i) => Code(peak, i > 0 && peaks[i - 1].EndMin >= peak.StartMin))]
        );
        file.Strings(
            "peak_stop_detection_code",
            "peak_number",
            2,
            [.. peaks.Select((peak, i) => Code(peak, i + 1 < peaks.Count && peaks[i + 1].StartMin <= peak.EndMin))]
        );
        file.Strings("peak_name", "peak_number", NameWidth, [.. peaks.Select(peak => peak.Name)]);
    }
}
