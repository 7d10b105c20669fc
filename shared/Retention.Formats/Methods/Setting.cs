using System.ComponentModel;
using System.Text.Json.Serialization.Metadata;
using Retention.Science;

namespace Retention.Formats.Methods;

/// <summary>A key of a method file. The keys are the method's JSON fields, so the two can never differ.</summary>
internal sealed class Setting(JsonPropertyInfo property)
{
    public string Key => property.Name;

    public Type Type { get; } = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;

    public bool IsRequired => property.IsRequired || property.AssociatedParameter is not null;

    /// <summary>Whether it is a group of keys that every method has, such as <c>indexing</c>.</summary>
    public bool IsSection => !property.IsGetNullable && Of(Type).Count > 0;

    public string Description =>
        property.AttributeProvider?.GetCustomAttributes(typeof(DescriptionAttribute), false)
            is [DescriptionAttribute { Description: var text }]
            ? text
            : "";

    /// <summary>The keys of a record; none for a number, a text or a list.</summary>
    public static List<Setting> Of(Type type) =>
        [
            .. ResultJson
                .Options.GetTypeInfo(type)
                .Properties.Where(property => property.Set is not null)
                .Select(property => new Setting(property)),
        ];

    public static Type? ItemType(Type type) => type.IsGenericType ? type.GenericTypeArguments[0] : null;

    public static List<string> Choices(Type type) => [.. Enum.GetValues(type).Cast<Enum>().Select(ResultJson.Spell)];

    public object? ValueIn(object owner) => property.Get!(owner);
}
