using System.IO.Compression;
using System.Xml.Linq;
using Retention.Formats.Archives;
using Retention.Formats.Text;

namespace Retention.Formats.Tables;

/// <summary>
/// Finds errors, and formulas with no saved value as scripts write them. The workbook's reader shows both as empty
/// cells.
/// </summary>
internal static class FaultyCells
{
    private const int Letters = 26;

    /// <summary>What stands for each such cell, counted from 0, by the name of their sheet.</summary>
    public static Dictionary<string, Dictionary<(int Row, int Column), string>> Find(Archive archive)
    {
        var targets = Elements(archive.Find("workbook.xml.rels"), "Relationship")
            .ToLookup(link => Attribute(link, "Id"), link => Attribute(link, "Target"));
        var workbook = archive.Find("workbook.xml");
        // XlsxWriter saves 0 for every formula, and asks the spreadsheet to compute them on opening.
        var distrustsZeros = Elements(workbook, "calcPr").Any(one => Attribute(one, "fullCalcOnLoad") is "1" or "true");
        var found = new Dictionary<string, Dictionary<(int, int), string>>();
        foreach (var sheet in Elements(workbook, "sheet"))
        {
            var target = targets[Attribute(sheet, "id")].FirstOrDefault();
            if (Attribute(sheet, "name") is { } name && archive.Find(Path.GetFileName(target) ?? "") is { } part)
                found[name] = InSheet(Archive.Unpack(part).Content, distrustsZeros);
        }
        return found;
    }

    private static Dictionary<(int, int), string> InSheet(ReadOnlyMemory<byte> xml, bool distrustsZeros)
    {
        var cells = new Dictionary<(int, int), string>();
        if (
            xml.Span.IndexOf("<f"u8) < 0
            && xml.Span.IndexOf(":f"u8) < 0
            && xml.Span.IndexOf("\"e\""u8) < 0
            && xml.Span.IndexOf("'e'"u8) < 0
        )
            return cells;
        using var reader = SafeXml.Open(xml);
        var row = -1;
        var column = -1;
        string? type = null;
        while (reader.Read())
        {
            if (reader.NodeType != System.Xml.XmlNodeType.Element)
                continue;
            switch (reader.LocalName)
            {
                case "row":
                    row = int.TryParse(reader.GetAttribute("r"), out var number) ? number - 1 : row + 1;
                    column = -1;
                    break;
                case "c":
                    column = reader.GetAttribute("r") is { } address ? ColumnOf(address) : column + 1;
                    type = reader.GetAttribute("t");
                    break;
                // A formula of text may have the empty text as its value.
                case "f" when type is not ("str" or "inlineStr"):
                    cells[(row, column)] = CellText.UnsavedFormula;
                    break;
                case "v" when !reader.IsEmptyElement && reader.Read():
                    if (type == "e")
                        cells[(row, column)] = CellText.WorkbookError(reader.Value);
                    else if (reader.Value.Length > 0 && !(distrustsZeros && reader.Value == "0"))
                        cells.Remove((row, column));
                    break;
            }
        }
        return cells;
    }

    private static int ColumnOf(string address) =>
        address.TakeWhile(char.IsAsciiLetterUpper).Aggregate(0, (sum, letter) => sum * Letters + letter - 'A' + 1) - 1;

    private static List<XElement> Elements(ZipArchiveEntry? part, string name)
    {
        if (part is null)
            return [];
        using var reader = SafeXml.Open(Archive.Unpack(part).Content);
        return [.. XDocument.Load(reader).Descendants().Where(element => element.Name.LocalName == name)];
    }

    private static string? Attribute(XElement element, string name) =>
        element.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == name)?.Value;
}
