using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Retention.Formats.Text;
using Retention.Science;

namespace Retention.Formats.Json;

/// <summary>
/// A whole JSON document within the limits on nesting and size. A member that is missing or of another type is null.
/// </summary>
internal static partial class JsonTree
{
    public static JsonDocument Load(ReadOnlyMemory<byte> text)
    {
        text = WithoutBareNaN(text);
        try
        {
            CheckLimits(text.Span);
            return JsonDocument.Parse(text, new JsonDocumentOptions { MaxDepth = Limits.Nesting + 1 });
        }
        catch (JsonException fault)
        {
            throw new InputException(
                "the JSON is cut off or damaged.",
                place: $"line {fault.LineNumber + 1}, column {fault.BytePositionInLine + 1}"
            );
        }
    }

    public static JsonElement? Member(this JsonElement element, string name) =>
        element.ValueKind == JsonValueKind.Object
        && element.TryGetProperty(name, out var member)
        && member.ValueKind != JsonValueKind.Null
            ? member
            : null;

    public static IEnumerable<JsonElement> Items(this JsonElement? element) =>
        element is { ValueKind: JsonValueKind.Array } array ? array.EnumerateArray() : [];

    public static JsonElement? First(this JsonElement? element) =>
        element is { ValueKind: JsonValueKind.Array } array && array.GetArrayLength() > 0 ? array[0] : null;

    public static string? Text(this JsonElement element, string name) =>
        element.Member(name) is { ValueKind: JsonValueKind.String } text ? text.GetString().Tidy() : null;

    public static double? Number(this JsonElement element, string name) => element.Member(name)?.AsNumber();

    /// <summary>An array of numbers, with NaN for each null.</summary>
    public static double[] NumberArray(JsonElement? element, string what)
    {
        if (element is not { ValueKind: JsonValueKind.Array } array)
            throw new InputException($"its {what} are missing.");
        var values = new double[array.GetArrayLength()];
        var i = 0;
        foreach (var item in array.EnumerateArray())
        {
            values[i] =
                item.ValueKind == JsonValueKind.Null
                    ? double.NaN
                    : item.AsNumber()
                        ?? throw new InputException($"one of its {what} is no number.", place: $"point {i + 1}");
            i++;
        }
        return values;
    }

    private static double? AsNumber(this JsonElement element) =>
        element.ValueKind == JsonValueKind.Number && element.TryGetDouble(out var number) && double.IsFinite(number)
            ? number
            : null;

    private static void CheckLimits(ReadOnlySpan<byte> text)
    {
        var reader = new Utf8JsonReader(text, new JsonReaderOptions { MaxDepth = Limits.Nesting + 2 });
        for (var values = 1; reader.Read(); values++)
        {
            Limits.Check(values, Limits.Points, "values");
            if (reader.CurrentDepth > Limits.Nesting)
                throw Limits.TooDeep($"byte {reader.TokenStartIndex}");
            if (reader.ValueIsEscaped && !CanUnescape(reader))
                throw new InputException("a text holds half of a character.", place: $"byte {reader.TokenStartIndex}");
        }
    }

    private static bool CanUnescape(Utf8JsonReader reader)
    {
        try
        {
            reader.GetString();
            return true;
        }
        catch (InvalidOperationException)
        {
            return false;
        }
    }

    // Converters written in Python put NaN for a missing number, which JSON does not allow.
    private static ReadOnlyMemory<byte> WithoutBareNaN(ReadOnlyMemory<byte> text)
    {
        if (text.Span.IndexOf("NaN"u8) < 0)
            return text;
        var mended = StringOrNaN()
            .Replace(Encoding.UTF8.GetString(text.Span), found => found.Value == "NaN" ? "null" : found.Value);
        return Encoding.UTF8.GetBytes(mended);
    }

    [GeneratedRegex(
        """
            "(?>[^"\\]+|\\.)*"?|NaN
            """
    )]
    private static partial Regex StringOrNaN();
}
