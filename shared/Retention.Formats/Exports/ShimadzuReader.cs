using Retention.Formats.Tables;
using Retention.Formats.Text;
using Retention.Science;

namespace Retention.Formats.Exports;

/// <summary>
/// The ASCII export of LabSolutions and LCsolution: sections in square brackets, for one injection or several in turn.
/// </summary>
internal sealed class ShimadzuReader(Export file)
{
    private readonly List<(string Detector, string? AreaUnit, Channel Channel)> traces = [];
    private readonly Dictionary<string, List<VendorPeak>> tables = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<Channel> channels = [];
    private Injection injection = new();
    private long peakCount;

    public static bool Matches(string head) =>
        head.Contains("[Header]", StringComparison.OrdinalIgnoreCase)
        && head.Contains("Application Name", StringComparison.OrdinalIgnoreCase);

    public static Recording Read(ReadOnlyMemory<byte> text, string head) =>
        new ShimadzuReader(new Export(text, Fields.SeparatorAfter(head, "Application Name"))).Read();

    private Recording Read()
    {
        while (file.Line is not null)
        {
            var section = IsSection(file.Line) ? string.Join(file.Separator, file.Cells) : "";
            file.Advance();
            if (Has(section, "[Header]"))
                CloseInjection();
            else if (Has(section, "[Sample Information]") && file.Settings(IsSection) is var sample)
                injection = Injection.Of(
                    sample.GetValueOrDefault("Sample Name"),
                    sample.GetValueOrDefault("Operator Name"),
                    sample.GetValueOrDefault("Acquired")
                );
            else if (Has(section, "[Peak Table"))
                tables[DetectorOf(section)] = ReadPeaks(section);
            else if (Has(section, "Chromatogram"))
                ReadTrace(section);
        }
        CloseInjection();
        return channels.Count > 0
            ? file.ToRecording("shimadzu", channels)
            : throw new InputException(
                "this Shimadzu export is cut off or holds no chromatogram. "
                    + "Export it with the item 'Chromatogram' chosen."
            );
    }

    private void ReadTrace(string section)
    {
        var settings = file.Settings(key => IsSection(key) || IsTimeHeading(key));
        var stated = Numbers.Count(settings.GetValueOrDefault("# of Points"), "the number of points", section);
        if (file.Line is null || IsSection(file.Line))
        {
            Traces.CheckCount(stated, 0, place: section);
            if (stated is null && file.Line is null)
                throw new InputException("the file is cut off before the points.", place: section);
            return;
        }
        var headings = file.Cells;
        var scale = settings.TryGetValue("Intensity Multiplier", out var multiplier)
            ? Numbers.RequirePrinted(multiplier, "the multiplier", section)
            : 1;
        file.Advance();
        var trace = file.Points(
            Math.Max(2, headings.Length),
            1,
            IsSection,
            new TableColumn(0, headings[0]).TimeUnit?.PerMinute() ?? 1,
            scale
        );
        Traces.CheckCount(stated, trace.Count, place: section);
        if (trace.Count == 0)
            return;
        var unit = settings.GetValueOrDefault("Intensity Units");
        // Areas are in the raw intensity, before the multiplier.
        var areaUnit = (scale, unit) switch
        {
            (1, not null) => $"{unit}*s",
            (0.001, ['m', .. var whole]) => $"µ{whole}*s",
            _ => null,
        };
        var wavelengths = settings
            .Where(setting => Has(setting.Key, "Wavelength"))
            .Select(setting => $"{setting.Key} {setting.Value}");
        traces.Add(
            (
                DetectorOf(section),
                areaUnit,
                new Channel(DetectorOf(section), unit, trace) { Description = string.Join(", ", wavelengths).Tidy() }
            )
        );
        Limits.Check(channels.Count + traces.Count, Limits.Channels, "channels");
    }

    private List<VendorPeak> ReadPeaks(string section)
    {
        var settings = file.Settings(key => IsSection(key) || Has(key, "Peak#"));
        var peaks = new List<VendorPeak>();
        if (file.Line is not null && !IsSection(file.Line))
        {
            var headings = file.Cells;
            int Column(string heading) =>
                Array.FindIndex(headings, cell => cell.Equals(heading, StringComparison.OrdinalIgnoreCase));
            var time = Array.FindIndex(headings, IsTimeHeading);
            var area = Column("Area");
            var height = Column("Height");
            var name = Column("Name");
            for (file.Advance(); file.Line is not null && !IsSection(file.Line); file.Advance())
            {
                var row = file.Cells;
                double? Size(int column, string what) =>
                    column < 0 ? null : file.Number(row.ElementAtOrDefault(column), what);
                // A name's commas are not quoted, and show as extra cells.
                var words = name < 0 ? [] : row.Skip(name).Take(1 + Math.Max(0, row.Length - headings.Length));
                peaks.Add(
                    new VendorPeak(
                        file.Number(row.ElementAtOrDefault(time), "the peak's time"),
                        Size(area, "the area"),
                        Size(height, "the height"),
                        null
                    )
                    {
                        Name = string.Join(file.Separator, words).Tidy(),
                    }
                );
                Limits.Check(peaks.Count, Limits.Rows, "peaks");
            }
        }
        Traces.CheckCount(
            Numbers.Count(settings.GetValueOrDefault("# of Peaks"), "the number of peaks", section),
            peaks.Count,
            "peaks",
            section
        );
        return peaks;
    }

    private void CloseInjection()
    {
        foreach (var (detector, areaUnit, channel) in traces)
        {
            // A detector's first channel may go by the detector's name alone.
            var peaks = tables.GetValueOrDefault(detector)
                ?? tables.GetValueOrDefault($"{detector}-Ch1")
                ?? (
                    detector.EndsWith("-Ch1", StringComparison.OrdinalIgnoreCase)
                        ? tables.GetValueOrDefault(detector[..^4])
                        : null
                )
                ?? [];
            Limits.Check(peakCount += peaks.Count, Limits.Rows, "peaks");
            channels.Add(
                channel with
                {
                    Injection = injection,
                    VendorPeaks = peaks.ConvertAll(peak => peak with { AreaUnit = areaUnit }),
                }
            );
        }
        traces.Clear();
        tables.Clear();
        injection = new();
    }

    private static string DetectorOf(string section)
    {
        var name = new TableColumn(0, section.Trim('[', ']'));
        if (name.Unit is null)
            return name.Name;
        if (Has(section, "[PDA"))
            return $"PDA-{name.Unit}";
        return name.Unit;
    }

    private static bool IsSection(string line) => line.AsSpan().TrimStart("\" \t") is ['[', ..];

    private static bool IsTimeHeading(string cell) => new TableColumn(0, cell).Is("rtime", "rettime");

    private static bool Has(string text, string part) => text.Contains(part, StringComparison.OrdinalIgnoreCase);
}
