using System.Text.Json;
using System.Text.Json.Serialization;
using Retention.Science;

namespace Retention.Contracts.Streams;

/// <summary>JSON as the store keeps it: the spelling of results, without the fields that are null.</summary>
public static class StoredJson
{
    public static JsonSerializerOptions Options { get; } = Configure(new JsonSerializerOptions());

    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        ResultJson.Configure(options);
        options.DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull;
        // jsonb reorders keys.
        options.AllowOutOfOrderMetadataProperties = true;
        options.Converters.Add(new TextWithoutNul());
        options.Converters.Add(new QuickNumber());
        return options;
    }

    public static byte[] Write<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(value, Options);

    public static T Read<T>(ReadOnlySpan<byte> json) => JsonSerializer.Deserialize<T>(json, Options)!;

    public static T Read<T>(string json) => JsonSerializer.Deserialize<T>(json, Options)!;

    /// <summary>
    /// Whether two values would be stored alike. Records compare their lists by reference, so == cannot tell.
    /// </summary>
    public static bool Same<T>(T one, T other) => Write(one).AsSpan().SequenceEqual(Write(other));

    // The same bytes as the serializer's own, sooner. A result has over a thousand numbers.
    private sealed class QuickNumber : JsonConverter<double>
    {
        public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.GetDouble();

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
        {
            Span<byte> text = stackalloc byte[ShortestDecimal.MaxBytes];
            // A raw value would not be indented.
            if (!writer.Options.Indented && ShortestDecimal.Write(value, text) is > 0 and var length)
                writer.WriteRawValue(text[..length], skipInputValidation: true);
            else
                writer.WriteNumberValue(value);
        }
    }

    // Binary headers can carry NUL into a name, and PostgreSQL refuses that one character.
    private sealed class TextWithoutNul : JsonConverter<string>
    {
        public override string? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.GetString();

        public override void Write(Utf8JsonWriter writer, string value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.Replace('\0', '\uFFFD'));
    }
}
