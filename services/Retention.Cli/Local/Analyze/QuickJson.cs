using System.Collections;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using Retention.Science;
using Retention.Science.Analysis;
using Retention.Science.Peaks;

namespace Retention.Cli.Local.Analyze;

/// <summary>
/// Writes runs byte for byte as the serializer would with <see cref="ResultJson.Options"/>. The serializer compiles
/// code for each field before it writes one, which takes several times as long as analysing a file.
/// </summary>
/// <remarks>
/// Source-generated JSON gives the same bytes, but builds metadata for every type of a result before it writes, which
/// makes <c>retention analyze FILE --json</c> measurably slower.
/// </remarks>
internal sealed class QuickJson(Utf8JsonWriter writer)
{
    private const int FlushBytes = 1 << 16;

    private static readonly JsonEncodedText TimeName = JsonEncodedText.Encode("timeMin");
    private static readonly JsonEncodedText SignalName = JsonEncodedText.Encode("signal");

    private readonly byte[] digits = new byte[ShortestDecimal.MaxBytes];

    // Null for a type that is left to the serializer.
    private readonly Dictionary<Type, Field[]?> fieldsByType = [];

    public static void Print(object document)
    {
        using var output = Console.OpenStandardOutput();
        Write(output, document);
        output.WriteByte((byte)'\n');
    }

    public static void Write(Stream output, object document)
    {
        using var writer = new Utf8JsonWriter(
            output,
            new JsonWriterOptions { Encoder = ResultJson.Encoder, SkipValidation = true }
        );
        new QuickJson(writer).Value(document, document.GetType());
    }

    private void Value(object? value, Type declared)
    {
        switch (value)
        {
            case null:
                writer.WriteNullValue();
                break;
            case string text:
                writer.WriteStringValue(text);
                break;
            case double number:
                Number(number);
                break;
            case int number:
                writer.WriteNumberValue(number);
                break;
            case bool truth:
                writer.WriteBooleanValue(truth);
                break;
            case Enum choice:
                writer.WriteStringValue(ResultJson.Spell(choice));
                break;
            case IReadOnlyList<BaselinePoint> corners:
                Corners(corners);
                break;
            case IEnumerable items when declared.IsInterface && declared.GenericTypeArguments is [var item]:
                List(items, item);
                break;
            case not null when FieldsOf(declared) is { } fields:
                Record(value, fields);
                break;
            default:
                JsonSerializer.Serialize(writer, value, declared, ResultJson.Options);
                break;
        }
    }

    private void Number(double number)
    {
        var length = ShortestDecimal.Write(number, digits);
        if (length > 0)
            writer.WriteRawValue(digits.AsSpan(0, length), skipInputValidation: true);
        else
            writer.WriteNumberValue(number);
    }

    private void Corners(IReadOnlyList<BaselinePoint> corners)
    {
        writer.WriteStartArray();
        for (var i = 0; i < corners.Count; i++)
        {
            writer.WriteStartObject();
            var corner = corners[i];
            writer.WritePropertyName(TimeName);
            Number(corner.TimeMin);
            writer.WritePropertyName(SignalName);
            Number(corner.Signal);
            writer.WriteEndObject();
        }
        writer.WriteEndArray();
    }

    private void List(IEnumerable items, Type declared)
    {
        writer.WriteStartArray();
        foreach (var item in items)
            Value(item, declared);
        writer.WriteEndArray();
    }

    private void Record(object record, Field[] fields)
    {
        writer.WriteStartObject();
        foreach (var field in fields)
        {
            writer.WritePropertyName(field.Name);
            if (field.Measure is null)
                Value(field.Property.GetValue(record), field.Property.PropertyType);
            else if (field.Measure((EvaluatedPeak)record) is { } number)
                Number(number);
            else
                writer.WriteNullValue();
        }
        writer.WriteEndObject();
        if (writer.BytesPending > FlushBytes)
            writer.Flush();
    }

    /// <summary>
    /// The properties of one of our own classes that no attribute tells the serializer to treat otherwise.
    /// </summary>
    private Field[]? FieldsOf(Type type)
    {
        if (fieldsByType.TryGetValue(type, out var fields))
            return fields;
        var properties = type.GetProperties(BindingFlags.Public | BindingFlags.Instance);
        var isPlain =
            type.IsClass
            && !type.IsAssignableTo(typeof(IEnumerable))
            && type.Namespace?.StartsWith(nameof(Retention), StringComparison.Ordinal) == true
            && !type.IsDefined(typeof(JsonAttribute))
            && !Array.Exists(properties, property => property.IsDefined(typeof(JsonAttribute)));
        return fieldsByType[type] = !isPlain
            ? null
            : Array.ConvertAll(properties, property => new Field(
                JsonEncodedText.Encode(JsonNamingPolicy.CamelCase.ConvertName(property.Name)),
                property,
                type == typeof(EvaluatedPeak) && property.PropertyType == typeof(double?)
                    ? property.GetMethod?.CreateDelegate<Func<EvaluatedPeak, double?>>()
                    : null
            ));
    }

    /// <param name="Measure">Reads a peak's number, of which a batch has half a million, without boxing it.</param>
    private sealed record Field(JsonEncodedText Name, PropertyInfo Property, Func<EvaluatedPeak, double?>? Measure);
}
