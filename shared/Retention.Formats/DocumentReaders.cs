using Retention.Formats.Agilent;
using Retention.Formats.Archives;
using Retention.Formats.EzChrom;
using Retention.Formats.Gaml;
using Retention.Formats.Json;
using Retention.Formats.MzMl;
using Retention.Formats.Shimadzu;
using Retention.Formats.Text;
using Retention.Science;
using Retention.Science.Signals;

namespace Retention.Formats;

/// <summary>Chooses among the formats that share a container: a compound file, XML or JSON.</summary>
/// <remarks>
/// Each container has a method of its own, so that its library is loaded only for a file that needs it.
/// </remarks>
internal static class DocumentReaders
{
    private const string Advice = "Export the run as ANDI/AIA (.cdf), mzML or text.";

    public static bool IsCompoundFile(ReadOnlySpan<byte> content) => content is [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>Whether a text starts as a JSON object does, or a list of them.</summary>
    public static bool IsJson(ReadOnlySpan<byte> head) =>
        head.TrimStart("[ \t\r\n"u8) is [(byte)'{', .. var rest]
        && rest.TrimStart(" \t\r\n"u8) is [] or [(byte)'"' or (byte)'}', ..];

    public static Recording FromCompoundFile(ReadOnlyMemory<byte> content)
    {
        using var file = new CompoundFile(content);
        if (LabSolutionsReader.Matches(file))
            return new LabSolutionsReader(file).Read();
        if (EzChromDataReader.Matches(file))
            return new EzChromDataReader(file).Read();
        throw new InputException(
            "this is an old Excel workbook, a protected one, or a vendor's own file other than LabSolutions' "
                + "or EZChrom's "
                + "data. Save it as .xlsx or text."
        );
    }

    /// <summary>Null for a text that only starts with an angle bracket, as a table's heading can.</summary>
    public static Recording? FromXml(ReadOnlyMemory<byte> text, ReadOnlySpan<byte> head, TimeUnit? timeUnit)
    {
        var root = XmlTree.RootName(text);
        if (root == GamlReader.Root)
            return new GamlReader(timeUnit).Read(text);
        if (root == BioanalyzerReader.Root)
            return BioanalyzerReader.Read(text);
        if (head.IndexOf("mzML"u8) >= 0)
            return MzMlReader.Read(text);
        if (head.StartsWith("<?xml"u8) || head.StartsWith("<!"u8))
            throw new InputException(
                $"this XML or HTML file is not mzML, GAML or a Bioanalyzer's, or its start is damaged. {Advice}"
            );
        return null;
    }

    public static Recording FromJson(ReadOnlyMemory<byte> text, TimeUnit? timeUnit)
    {
        using var document = JsonTree.Load(text);
        if (FusionReader.Matches(document.RootElement))
            return FusionReader.Read(document.RootElement);
        return new AllotropeReader(timeUnit).TryRead(document.RootElement)
            ?? throw new InputException(
                $"this JSON file is no Fusion run, and has no Allotrope chromatogram data cube. {Advice}"
            );
    }
}
