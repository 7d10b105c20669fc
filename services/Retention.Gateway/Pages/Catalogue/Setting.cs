using System.ComponentModel;
using System.Text.Json.Serialization.Metadata;
using Retention.Science;
using Retention.Science.Peaks;
using Retention.Science.Spectra;

namespace Retention.Gateway.Pages.Catalogue;

/// <summary>
/// One field of a record of settings. Forms are made from the record itself, so that none can lack a new setting.
/// </summary>
internal sealed class Setting(JsonPropertyInfo property)
{
    public string Key => property.Name;

    public string Label => FieldLabel.Of(Key);

    public Type Type { get; } = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;

    /// <summary>The type of its items, if it is a list.</summary>
    public Type? Item => Type.IsGenericType ? Type.GenericTypeArguments[0] : null;

    public bool IsOptional => property.IsGetNullable;

    public bool IsRequired => property.IsRequired || property.AssociatedParameter is { IsMemberInitializer: false };

    public bool IsGroup => Of(Type).Count > 0;

    public bool IsTable => Item is not null && Of(Item).Count > 0;

    public string? Description =>
        property.AttributeProvider?.GetCustomAttributes(typeof(DescriptionAttribute), false)
            is [DescriptionAttribute only]
            ? only.Description
            : null;

    /// <summary>
    /// A record's settings; none for any other type. Manual changes have a page of their own, and spectra come from
    /// files.
    /// </summary>
    public static List<Setting> Of(Type type) =>
        [
            .. ResultJson
                .Options.GetTypeInfo(type)
                .Properties.Where(property =>
                    property.Set is not null
                    && property.PropertyType != typeof(IReadOnlyList<PeakEdit>)
                    && property.PropertyType != typeof(MassSpectrum)
                )
                .Select(property => new Setting(property)),
        ];
}
