using System.Text.Json;
using Retention.Formats.Text;
using Retention.Science;
using Retention.Science.Signals;

namespace Retention.Formats.Json;

/// <summary>
/// The Allotrope Simple Model (ASM): every chromatogram data cube, at any depth. Such files come from converters, some
/// of which are wrong, so the values are read as stated and then checked for sense.
/// </summary>
internal sealed class AllotropeReader(TimeUnit? givenUnit)
{
    private const string Cube = "chromatogram data cube";

    // An absorbance of 10 lets through a ten-billionth of the light, which no detector measures.
    private const double MaxMilliAbsorbance = 10_000;

    private readonly List<Channel> channels = [];
    private readonly List<string> warnings = [];
    private int cubes;

    /// <summary>Null where the document has no chromatogram data cube.</summary>
    public Recording? TryRead(JsonElement root)
    {
        Visit(root, new Injection());
        if (cubes == 0)
            return null;
        if (channels.Count == 0)
            throw new InputException($"the file holds no trace. {warnings[0]}");
        return new Recording
        {
            Format = "allotrope-json",
            Channels = channels,
            Warnings = warnings,
        };
    }

    /// <summary>The labels of a document hold for all within it, unless a document within has its own.</summary>
    private static Injection WithLabels(JsonElement document, Injection outer)
    {
        var sample = document.Member("sample document");
        var acquired = document.Member("injection document")?.Text("injection time")
            ?? document.Text("measurement time");
        return Injection.Of(
            sample?.Text("written name") ?? sample?.Text("sample identifier") ?? outer.Sample,
            document.Text("analyst") ?? outer.Operator,
            acquired ?? outer.AcquiredText
        );
    }

    private void Visit(JsonElement element, Injection outer)
    {
        if (element.ValueKind == JsonValueKind.Array)
        {
            foreach (var item in element.EnumerateArray())
                Visit(item, outer);
        }
        if (element.ValueKind != JsonValueKind.Object)
            return;
        var injection = WithLabels(element, outer);
        if (element.Member(Cube) is { } cube)
        {
            Limits.Check(++cubes, Limits.Channels, "channels");
            if (Refusals.Within($"data cube {cubes}", () => ReadChannel(element, cube)) is { } channel)
                channels.Add(channel with { Injection = injection });
        }
        foreach (var member in element.EnumerateObject())
            Visit(member.Value, injection);
    }

    private Channel? ReadChannel(JsonElement measurement, JsonElement cube)
    {
        var name = cube.Text("label") ?? $"Signal {cubes}";
        var structure = cube.Member("cube-structure");
        var measure = (structure?.Member("measures")).First();
        var axisUnit = (structure?.Member("dimensions")).First()?.Text("unit");
        var data = cube.Member("data");
        if (
            (data?.Member("measures")).First() is not { } values
            || values.ValueKind == JsonValueKind.Array && values.GetArrayLength() == 0
        )
            return LeaveOut(name, "it has no points");
        if (TimeUnitOf(axisUnit) is not { } timeUnit)
            return LeaveOut(name, $"its axis is in '{axisUnit}', which is no unit of time");

        var signal = JsonTree.NumberArray(values, "measures");
        var times = ReadAxis((data?.Member("dimensions")).First(), signal.Length);
        Traces.CheckCount(times.Length, signal.Length, "points in time and signal");
        var known = Traces.KnownPoints(times, signal, warnings);
        var trace = Traces.Checked(
            Array.ConvertAll(known, i => times[i] / timeUnit.PerMinute()),
            Array.ConvertAll(known, i => signal[i]),
            warnings
        );
        if (trace.Count == 0)
            return LeaveOut(name, "it has no points");
        var channel = new Channel(name, measure?.Text("unit"), trace)
        {
            Description = measure?.Text("concept"),
            VendorPeaks = ReadPeaks(measurement),
        };
        WarnOfNonsense(channel);
        return channel;
    }

    private Channel? LeaveOut(string name, string cause)
    {
        warnings.Add($"The signal '{name}' was left out: {cause}.");
        return null;
    }

    private TimeUnit? TimeUnitOf(string? stated)
    {
        if (stated is not null)
            return TimeUnits.Parse(stated);
        if (givenUnit is null)
            warnings.Add(
                "The file states no unit of time, so the model's seconds were taken. For minutes, give --time-unit min."
            );
        return givenUnit ?? TimeUnit.S;
    }

    /// <summary>An axis is a list of times, or a linear function with a start, an increment and a length.</summary>
    private static double[] ReadAxis(JsonElement? axis, int points)
    {
        if (axis is not { ValueKind: JsonValueKind.Object } function)
            return JsonTree.NumberArray(axis, "times");
        if (function.Text("type") is not (null or "linear") || function.Number("incr") is not { } step)
            throw new InputException("its times are a function that is not known.");
        Traces.CheckCount(function.Number("length"), points);
        var start = function.Number("start") ?? throw new InputException("its times have no start.");
        return Traces.EvenTimes(points, start, step).ToArray();
    }

    private static List<VendorPeak> ReadPeaks(JsonElement measurement)
    {
        var processed = measurement.Member("processed data aggregate document") ?? measurement;
        var document = processed.Member("processed data document");
        var list = measurement.Member("peak list") ?? (document.First() ?? document)?.Member("peak list");
        var peaks = new List<VendorPeak>();
        foreach (var peak in (list?.Member("peak")).Items())
        {
            var time = peak.Member("retention time");
            if (time?.Number("value") / TimeUnits.Parse(time?.Text("unit") ?? "s")?.PerMinute() is not { } timeMin)
                continue;
            var area = peak.Member("peak area");
            var height = peak.Member("peak height")?.Number("value");
            peaks.Add(
                new VendorPeak(timeMin, area?.Number("value"), height, area?.Text("unit"))
                {
                    Name = peak.Text("written name"),
                }
            );
        }
        return peaks;
    }

    private void WarnOfNonsense(Channel channel)
    {
        var highest = double.MinValue;
        foreach (var value in channel.Trace.Signal.Span)
            highest = Math.Max(highest, value);
        if (channel.Unit == "mAU" && highest > MaxMilliAbsorbance)
            warnings.Add(
                $"'{channel.Name}' is said to be in mAU but reaches {highest:0}, which no detector measures. "
                    + "The converter probably wrote raw counts, so heights and areas are not in mAU."
            );
        var firstMin = channel.Trace.TimesMin.Span[0];
        var lastMin = channel.Trace.TimesMin.Span[^1];
        if (channel.VendorPeaks.FirstOrDefault(peak => peak.TimeMin < firstMin || peak.TimeMin > lastMin) is { } stray)
            warnings.Add(
                $"'{channel.Name}' runs from {firstMin:0.###} to {lastMin:0.###} min, but the file lists a peak at "
                    + $"{stray.TimeMin:0.###} min. The converter's times, or their unit, are probably wrong."
            );
    }
}
