using System.Collections;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Retention.Science;

namespace Retention.Gateway.Web;

/// <summary>
/// Reads the JSON that clients send, in which a misspelt, missing or null value is an error and never a silent default.
/// </summary>
internal static class ClientJson
{
    private static readonly JsonSerializerOptions Options = Configure(new JsonSerializerOptions());

    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        ResultJson.Configure(options);
        options.UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;
        options.RespectNullableAnnotations = true;
        options.NumberHandling = JsonNumberHandling.Strict;
        options.TypeInfoResolver = options.TypeInfoResolver!.WithAddedModifier(type =>
        {
            foreach (
                var property in type.Properties.Where(p =>
                    p.AssociatedParameter is { HasDefaultValue: false, IsNullable: false, IsMemberInitializer: false }
                )
            )
                property.IsRequired = true;
            // Nullable annotations do not reach a list's items.
            if (type is { Kind: JsonTypeInfoKind.Enumerable, ElementType.IsValueType: false })
                type.OnDeserialized = RefuseNulls;
        });
        return options;
    }

    /// <summary>For JSON in a field of a form.</summary>
    public static T Parse<T>(string field, string json)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(json, Options) ?? throw new JsonException("It is null.");
        }
        catch (JsonException wrong)
        {
            throw new InputException(wrong.Message, place: $"The field '{field}'");
        }
    }

    /// <summary>A choice in a query or a form, spelt as in JSON; null where none is given.</summary>
    public static T? Choice<T>(string place, string? text)
        where T : struct, Enum =>
        string.IsNullOrEmpty(text)
            ? null
            : Enum.GetValues<T>()
                .Cast<T?>()
                .FirstOrDefault(choice => ResultJson.Spell(choice!).Equals(text, StringComparison.OrdinalIgnoreCase))
                ?? throw new InputException(
                    $"'{text}' is none of its choices: "
                        + $"{string.Join(", ", Enum.GetValues<T>().Select(choice => ResultJson.Spell(choice)))}.",
                    place: place
                );

    private static void RefuseNulls(object list)
    {
        if (((IEnumerable)list).Cast<object?>().Contains(null))
            throw new JsonException("A list holds null.");
    }
}
