using System.Xml;

namespace Retention.Formats.Text;

/// <summary>An XML element as a record: the text of each child, and the nearest record around it.</summary>
internal sealed class XmlRecord(string kind, int depth, XmlRecord? parent)
{
    private readonly Dictionary<string, string> fields = [];

    public string Kind => kind;

    public XmlRecord? Parent => parent;

    private int Depth => depth;

    public string? this[string field] => fields.GetValueOrDefault(field).Tidy();

    /// <summary>
    /// The elements with these names, in the file's order. It is streamed, so that deep nesting costs nothing.
    /// </summary>
    public static List<XmlRecord> Read(ReadOnlyMemory<byte> content, params string[] kinds)
    {
        var records = new List<XmlRecord>();
        var open = (XmlRecord?)null;
        var field = "";
        try
        {
            using var xml = SafeXml.Open(content);
            while (xml.Read())
            {
                while (open is not null && xml.Depth <= open.Depth)
                    open = open.Parent;
                if (xml.NodeType == XmlNodeType.Element && kinds.Contains(field = xml.LocalName))
                    records.Add(open = new XmlRecord(field, xml.Depth, open));
                else if (
                    xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA
                    && open is not null
                    && xml.Depth == open.Depth + 2
                )
                    open.fields.TryAdd(field, xml.Value);
                Limits.Check(records.Count, Limits.Rows, "records");
            }
        }
        catch (XmlException fault)
        {
            throw SafeXml.Refusal(fault);
        }
        return records;
    }
}
