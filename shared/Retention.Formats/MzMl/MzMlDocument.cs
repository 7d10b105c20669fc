using System.Xml;
using Retention.Formats.Text;
using Retention.Science;

namespace Retention.Formats.MzMl;

/// <summary>A spectrum, a chromatogram or a group of terms.</summary>
internal sealed record MzMlItem(string Kind, string Id, List<Term> Terms, List<BinaryArray> Arrays)
{
    public const string Spectrum = "spectrum";
    public const string Chromatogram = "chromatogram";

    public string Place => $"{Kind} {Id}";

    public Term? Find(string accession) => Terms.Find(term => term.Accession == accession);

    public bool Has(string accession) => Find(accession) is not null;

    public BinaryArray? Array(string kind) => Arrays.Find(array => array.Find(kind) is not null);

    /// <summary>How many of the unit of one of its times make a minute.</summary>
    public double PerMinute(Term time) =>
        time.UnitAccession switch
        {
            "UO:0000031" or "MS:1000038" => 1,
            "UO:0000010" or "MS:1000039" => 60,
            "UO:0000028" => 60_000,
            _ => TimeUnits.Parse(time.UnitName ?? "")?.PerMinute()
                ?? throw new InputException("its unit of time is missing or not known.", place: Place),
        };
}

/// <summary>Streams the XML of an mzML file, so that one spectrum or chromatogram is in memory at a time.</summary>
internal sealed class MzMlDocument(ReadOnlyMemory<byte> content)
{
    private readonly Dictionary<string, List<Term>> groups = [];
    private readonly Dictionary<string, double?> statedCounts = [];

    /// <summary>The sample's name, once the items have been read.</summary>
    public string? Sample { get; private set; }

    /// <summary>When the run started, once the items have been read.</summary>
    public string? Started { get; private set; }

    /// <summary>How many items of a kind the file says that it has, once they have been read.</summary>
    public double? StatedCount(string kind) => statedCounts.GetValueOrDefault(kind + "List");

    /// <summary>The spectra and chromatograms, in the file's order.</summary>
    /// <param name="withSpectrumArrays">Whether the spectra's ions are wanted. They are most of a file.</param>
    public IEnumerable<MzMlItem> Items(bool withSpectrumArrays)
    {
        using var xml = SafeXml.Open(content);
        while (NextItem(xml, withSpectrumArrays) is { } item)
            yield return item;
    }

    private MzMlItem? NextItem(XmlReader xml, bool withSpectrumArrays)
    {
        try
        {
            while (xml.Read())
            {
                if (xml.NodeType != XmlNodeType.Element)
                    continue;
                if (xml.LocalName is MzMlItem.Spectrum or MzMlItem.Chromatogram)
                    return ReadItem(xml, withSpectrumArrays || xml.LocalName == MzMlItem.Chromatogram);
                ReadHeading(xml);
            }
            return null;
        }
        catch (XmlException fault)
        {
            throw SafeXml.Refusal(fault);
        }
    }

    private void ReadHeading(XmlReader xml)
    {
        switch (xml.LocalName)
        {
            case "spectrumList" or "chromatogramList":
                statedCounts[xml.LocalName] = Numbers.Printed(xml["count"]);
                break;
            case "referenceableParamGroup":
                groups[xml["id"] ?? ""] = ReadItem(xml, withArrays: false).Terms;
                break;
            case "sample":
                Sample ??= xml["name"].Tidy();
                break;
            case "run":
                Started = xml["startTimeStamp"];
                break;
        }
    }

    private MzMlItem ReadItem(XmlReader xml, bool withArrays)
    {
        var item = new MzMlItem(xml.LocalName, xml["id"] ?? xml.LocalName, [], []);
        var length = xml["defaultArrayLength"];
        var depth = xml.Depth;
        var terms = item.Terms;
        var inBinary = false;
        var isSkipping = false;
        for (var more = !xml.IsEmptyElement; more && xml.Read() && xml.Depth > depth; )
        {
            if (xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA && inBinary && item.Arrays is [.., var array])
                array.Base64 = xml.Value;
            if (xml.NodeType != XmlNodeType.Element || isSkipping)
                continue;
            inBinary = xml.LocalName == "binary";
            switch (xml.LocalName)
            {
                // The arrays come last in an item.
                case "binaryDataArray" when !withArrays:
                    isSkipping = true;
                    break;
                case "binaryDataArray":
                    item.Arrays.Add(new BinaryArray(Numbers.Printed(xml["arrayLength"] ?? length)));
                    terms = item.Arrays[^1].Terms;
                    break;
                case "cvParam":
                    terms.Add(
                        new Term(xml["accession"], xml["name"], xml["value"], xml["unitAccession"], xml["unitName"])
                    );
                    break;
                case "referenceableParamGroupRef":
                    terms.AddRange(groups.GetValueOrDefault(xml["ref"] ?? "") ?? []);
                    break;
            }
            Limits.Check(terms.Count, Limits.Rows, "terms in an element");
        }
        return item;
    }
}
