using System.Xml;
using Retention.Formats.Text;
using Retention.Science;

namespace Retention.Formats.MzMl;

/// <summary>The chromatograms of an mzML file; where it has none, the sum of each survey spectrum. The XML is streamed.</summary>
internal sealed class MzMlReader
{
    private const string ScanStartTime = "MS:1000016",
        MsLevel = "MS:1000511",
        TotalIonCurrent = "MS:1000285";
    private const string LightSpectrum = "MS:1000804";

    private readonly Dictionary<string, List<Term>> groups = [];
    private readonly List<Channel> channels = [];
    private readonly List<string> warnings = [];
    private readonly SortedDictionary<double, (Values Times, Values Sums, string? Unit)> scansByLevel = [];
    private string? sample,
        started;
    private long points;

    public static Recording Read(ReadOnlyMemory<byte> content)
    {
        var reader = new MzMlReader();
        try
        {
            // Spectra come first in the file and are costly to decode, so they get a pass of their own, only when needed.
            reader.Pass(content, "chromatogram", reader.AddChromatogram);
            if (reader.channels.Count == 0)
                reader.Pass(content, "spectrum", reader.AddSpectrum);
        }
        catch (XmlException fault)
        {
            throw SafeXml.Refusal(fault);
        }
        if (reader.scansByLevel.Count > 0)
        {
            var (times, sums, unit) = reader.scansByLevel.First().Value;
            reader.channels.Add(new Channel("TIC", unit, Traces.Checked(times.Memory, sums.Memory, reader.warnings)));
        }
        var injection = Injection.Of(reader.sample, null, reader.started);
        return new Recording
        {
            Format = "mzml",
            Channels = [.. reader.channels.Select(channel => channel with { Injection = injection })],
            Warnings = reader.warnings,
        };
    }

    private void Pass(ReadOnlyMemory<byte> content, string element, Action<Item> add)
    {
        using var xml = SafeXml.Open(content);
        var (stated, found) = ((double?)null, 0);
        while (xml.Read())
        {
            if (xml.NodeType != XmlNodeType.Element)
                continue;
            if (xml.LocalName == element)
            {
                found++;
                add(ReadItem(xml));
            }
            else if (xml.LocalName == element + "List")
                stated = Numbers.Printed(xml.GetAttribute("count"));
            else if (xml.LocalName == "referenceableParamGroup")
                groups[xml.GetAttribute("id") ?? ""] = ReadItem(xml).Terms;
            else if (xml.LocalName == "sample")
                sample ??= xml.GetAttribute("name").Tidy();
            else if (xml.LocalName == "run")
                started = xml.GetAttribute("startTimeStamp");
        }
        // Some converters count what they then leave out. The XML closed properly, so nothing was cut off.
        if (stated is not null && stated != found)
            warnings.Add($"The file's {element} list states {stated} entries but holds {found}.");
    }

    private Item ReadItem(XmlReader xml)
    {
        var item = new Item(xml.GetAttribute("id") ?? xml.LocalName, [], []);
        var (length, depth) = (xml.GetAttribute("defaultArrayLength"), xml.Depth);
        var (terms, inBinary) = (item.Terms, false);
        for (var more = !xml.IsEmptyElement; more && xml.Read() && xml.Depth > depth; )
        {
            if (xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA && inBinary && item.Arrays is [.., var array])
                array.Base64 = xml.Value;
            if (xml.NodeType != XmlNodeType.Element)
                continue;
            inBinary = xml.LocalName == "binary";
            if (xml.LocalName == "binaryDataArray")
            {
                item.Arrays.Add(new BinaryArray(Numbers.Printed(xml.GetAttribute("arrayLength") ?? length)));
                terms = item.Arrays[^1].Terms;
            }
            else if (xml.LocalName == "cvParam")
                terms.Add(new Term(xml["accession"], xml["name"], xml["value"], xml["unitAccession"], xml["unitName"]));
            else if (xml.LocalName == "referenceableParamGroupRef")
                terms.AddRange(groups.GetValueOrDefault(xml["ref"] ?? "") ?? []);
            Limits.Check(terms.Count, Limits.Rows, "terms in an element");
        }
        return item;
    }

    private void AddChromatogram(Item item)
    {
        var place = $"chromatogram {item.Id}";
        var time = item.Array(BinaryArray.Time);
        // Pumps' pressure and flow are chromatograms too, with another kind of array.
        var signal = item.Array(BinaryArray.Intensity) ?? item.Arrays.Find(array => array != time);
        var times = time?.Decode(place) ?? [];
        if (time is null || signal is null || times.Length == 0)
        {
            warnings.Add($"The chromatogram '{item.Id}' has no points and was left out.");
            return;
        }
        Limits.Check(points += times.Length, Limits.Points, "points");
        var perMinute = PerMinute(time.Find(BinaryArray.Time)!, place);
        foreach (ref var value in times.AsSpan())
            value /= perMinute;
        var unit = signal.Terms.Select(term => term.UnitName.Tidy()).FirstOrDefault(name => name is not null);
        channels.Add(new Channel(item.Id, unit, Traces.Checked(times, signal.Decode(place), warnings)));
    }

    private void AddSpectrum(Item item)
    {
        var place = $"spectrum {item.Id}";
        if (item.Find(LightSpectrum) is not null)
            return;
        var start = item.Find(ScanStartTime);
        var time = Numbers.Printed(start?.Value)
            ?? throw new InputException("it has no scan start time, so there is no trace.", place: place);
        var intensities = item.Array(BinaryArray.Intensity);
        var level = Numbers.Printed(item.Find(MsLevel)?.Value) ?? 1;
        if (!scansByLevel.TryGetValue(level, out var scans))
            scansByLevel[level] = scans = (
                new Values(),
                new Values(),
                intensities?.Find(BinaryArray.Intensity)?.UnitName.Tidy()
            );
        scans.Times.Add(time / PerMinute(start!, place));
        scans.Sums.Add(intensities?.Decode(place).Sum() ?? Numbers.Printed(item.Find(TotalIonCurrent)?.Value) ?? 0);
    }

    private static double PerMinute(Term time, string place) =>
        time.UnitAccession switch
        {
            "UO:0000031" or "MS:1000038" => 1,
            "UO:0000010" or "MS:1000039" => 60,
            "UO:0000028" => 60_000,
            _ => TimeUnits.Parse(time.UnitName ?? "")?.PerMinute()
                ?? throw new InputException("its unit of time is missing or not known.", place: place),
        };

    /// <summary>A spectrum, a chromatogram or a group of terms.</summary>
    private sealed record Item(string Id, List<Term> Terms, List<BinaryArray> Arrays)
    {
        public Term? Find(string accession) => Terms.Find(term => term.Accession == accession);

        public BinaryArray? Array(string kind) => Arrays.Find(array => array.Find(kind) is not null);
    }
}
