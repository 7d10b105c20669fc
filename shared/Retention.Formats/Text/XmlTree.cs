using System.Buffers.Binary;
using System.Xml;
using System.Xml.Linq;
using Retention.Science;

namespace Retention.Formats.Text;

/// <summary>
/// A whole XML document within the limits on nesting and size, whose elements are found by their local names.
/// </summary>
internal static class XmlTree
{
    /// <summary>The name of the root element; null where the text does not start as XML does.</summary>
    public static string? RootName(ReadOnlyMemory<byte> content)
    {
        try
        {
            using var xml = SafeXml.Open(content);
            return xml.MoveToContent() == XmlNodeType.Element ? xml.LocalName : null;
        }
        catch (XmlException)
        {
            return null;
        }
    }

    public static XElement Load(ReadOnlyMemory<byte> content)
    {
        try
        {
            CheckLimits(content);
            using var xml = SafeXml.Open(content);
            return XDocument.Load(xml, LoadOptions.SetLineInfo).Root!;
        }
        catch (XmlException fault)
        {
            throw SafeXml.Refusal(fault);
        }
    }

    public static IEnumerable<XElement> Children(this XElement element, string name) =>
        element.Elements().Where(child => child.Name.LocalName == name);

    public static XElement? Child(this XElement element, string name) => element.Children(name).FirstOrDefault();

    /// <summary>The elements of this name at any depth, but none within another of them.</summary>
    public static IEnumerable<XElement> Within(this XElement element, string name) =>
        element.Elements().SelectMany(child => child.Name.LocalName == name ? [child] : child.Within(name));

    public static string? Text(this XElement element, string child) => element.Child(child)?.Value.Tidy();

    public static string? AttributeText(this XElement element, string name) => element.Attribute(name)?.Value.Tidy();

    public static double? Number(this XElement element, string child) => Numbers.Printed(element.Text(child));

    public static double RequireNumber(this XElement element, string child) =>
        Numbers.RequirePrinted(element.Text(child), $"'{child}'", element.Place());

    public static XElement Require(this XElement element, string child) =>
        element.Child(child) ?? throw new InputException($"'{child}' is missing.", place: element.Place());

    public static string Place(this XElement element) =>
        $"line {((IXmlLineInfo)element).LineNumber}, element {element.Name.LocalName}";

    /// <summary>
    /// An element's text as Base64 of little-endian floating-point numbers, of four or eight bytes each.
    /// </summary>
    public static double[] Base64Numbers(this XElement element, int size)
    {
        var text = element.Value;
        var bytes = new byte[text.Length / 4 * 3];
        if (!Convert.TryFromBase64String(text, bytes, out var length) || length % size != 0)
            throw new InputException("the file is damaged: these numbers cannot be unpacked.", place: element.Place());
        Limits.Check(length / size, Limits.Points, "points");
        var values = new double[length / size];
        for (var i = 0; i < values.Length; i++)
        {
            var number = bytes.AsSpan(i * size);
            values[i] =
                size == sizeof(float)
                    ? BinaryPrimitives.ReadSingleLittleEndian(number)
                    : BinaryPrimitives.ReadDoubleLittleEndian(number);
        }
        return values;
    }

    private static void CheckLimits(ReadOnlyMemory<byte> content)
    {
        using var xml = SafeXml.Open(content);
        for (var nodes = 0L; xml.Read(); )
        {
            if (xml.Depth > Limits.Nesting)
                throw Limits.TooDeep($"line {((IXmlLineInfo)xml).LineNumber}");
            if (xml.NodeType != XmlNodeType.EndElement)
                Limits.Check(nodes += 1 + xml.AttributeCount, Limits.XmlNodes, "elements, attributes and texts");
        }
    }
}
