using System.Collections;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using Retention.Science;
using Retention.Science.Analysis;

namespace Retention.Cli.Local.Analyze;

/// <summary>
/// Writes runs byte for byte as the serializer would with <see cref="ResultJson.Options"/>. The serializer compiles
/// code for each field before it writes one, which takes several times as long as analysing a file.
/// </summary>
/// <remarks>
/// Source-generated JSON gives the same bytes, but builds metadata for every type of a result before it writes, which
/// makes <c>retention analyze FILE --json</c> measurably slower.
/// </remarks>
internal static class QuickJson
{
    // Null for a type that is left to the serializer.
    private static readonly Dictionary<Type, Field[]?> FieldsByType = [];

    /// <summary>Writes a value as one of a type. Only one thread may write at a time.</summary>
    public static void Value(JsonOutput json, object? value, Type declared)
    {
        switch (value)
        {
            case null or string:
                json.Text((string?)value);
                break;
            case double number:
                json.Number([], number);
                break;
            case int number:
                json.Number([], number);
                break;
            case bool truth:
                json.Raw(truth ? "true"u8 : "false"u8);
                break;
            case Enum choice:
                json.Text(ResultJson.Spell(choice));
                break;
            case EvaluatedPeak peak when declared == typeof(EvaluatedPeak):
                PeakJson.Write(json, peak);
                break;
            case ColumnReading column:
                Column(json, column);
                break;
            case IEnumerable items when declared.IsInterface && declared.GenericTypeArguments is [var item]:
                Items(json, items, item);
                break;
            case not null when FieldsOf(declared) is { } fields:
                Record(json, value, fields);
                break;
            default:
                json.Serialize(value, declared);
                break;
        }
    }

    public static void List<T>(JsonOutput json, IReadOnlyList<T> items)
        where T : class
    {
        if (items.Count == 0)
            json.Raw("[]"u8);
        else
            Items(json, items, typeof(T));
    }

    private static void Items(JsonOutput json, IEnumerable items, Type declared)
    {
        var isFirst = true;
        json.Raw("["u8);
        foreach (var item in items)
        {
            Value(json.Raw(isFirst ? [] : ","u8), item, declared);
            isFirst = false;
        }
        json.Raw("]"u8);
    }

    // Reflection compiles code for a property that it reads twice, and the plainest file has two columns.
    private static void Column(JsonOutput json, ColumnReading column)
    {
        json.Number("{\"position\":"u8, column.Position);
        json.Raw(",\"heading\":"u8).Text(column.Heading);
        json.Raw(",\"meaning\":"u8).Text(column.Meaning);
        json.Raw(",\"unit\":"u8).Text(column.Unit);
        json.Raw(",\"note\":"u8).Text(column.Note);
        json.Raw("}"u8);
    }

    private static void Record(JsonOutput json, object record, Field[] fields)
    {
        json.Raw("{"u8);
        for (var i = 0; i < fields.Length; i++)
        {
            var property = fields[i].Property;
            json.Raw(i == 0 ? [] : ","u8).Text(fields[i].Name);
            Value(json.Raw(":"u8), property.GetValue(record), property.PropertyType);
        }
        json.Raw("}"u8);
    }

    /// <summary>
    /// The properties of one of our own classes that no attribute tells the serializer to treat otherwise.
    /// </summary>
    private static Field[]? FieldsOf(Type type)
    {
        if (FieldsByType.TryGetValue(type, out var fields))
            return fields;
        var properties = type.GetProperties(BindingFlags.Public | BindingFlags.Instance);
        var isPlain =
            type.IsClass
            && !type.IsAssignableTo(typeof(IEnumerable))
            && type.Namespace?.StartsWith(nameof(Retention), StringComparison.Ordinal) == true
            && !type.IsDefined(typeof(JsonAttribute))
            && !Array.Exists(properties, property => property.IsDefined(typeof(JsonAttribute)));
        return FieldsByType[type] = isPlain
            ? Array.ConvertAll(properties, property => new Field(
                JsonNamingPolicy.CamelCase.ConvertName(property.Name),
                property
            ))
            : null;
    }

    private sealed record Field(string Name, PropertyInfo Property);
}
