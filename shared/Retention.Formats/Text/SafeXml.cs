using System.Xml;

namespace Retention.Formats.Text;

/// <summary>XML that can neither define entities nor name other files.</summary>
internal static class SafeXml
{
    public static XmlReader Open(ReadOnlyMemory<byte> content) =>
        XmlReader.Create(
            new StreamReader(TextDecoding.ToUtf8(content).AsStream()),
            new XmlReaderSettings
            {
                DtdProcessing = DtdProcessing.Ignore,
                XmlResolver = null,
                IgnoreComments = true,
                CloseInput = true,
            }
        );

    public static Science.InputException Refusal(XmlException fault) =>
        new($"the XML is cut off or damaged. {fault.Message}", place: $"line {Math.Max(1, fault.LineNumber)}");
}
