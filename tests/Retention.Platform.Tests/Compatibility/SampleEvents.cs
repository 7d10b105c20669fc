using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using Retention.Contracts.Streams;

namespace Retention.Platform.Tests.Compatibility;

/// <summary>Makes up an event of any kind, with every field filled.</summary>
internal static class SampleEvents
{
    public static DomainEvent Of(Type type) => (DomainEvent)Fill(type, "", []).Deserialize(type, StoredJson.Options)!;

    private static JsonNode? Fill(Type type, string field, Type[] owners)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        var info = StoredJson.Options.GetTypeInfo(type);
        if (owners.Contains(type))
            return null;
        if (info.PolymorphismOptions is { DerivedTypes: [var derived, ..] } family && derived.DerivedType != type)
        {
            var fields = Fill(derived.DerivedType, field, owners)!.AsObject();
            fields.Insert(
                0,
                family.TypeDiscriminatorPropertyName,
                JsonSerializer.SerializeToNode(derived.TypeDiscriminator)
            );
            return fields;
        }
        return info.Kind switch
        {
            JsonTypeInfoKind.Object => new JsonObject(
                info.Properties.Where(property => property.Set is not null || property.AssociatedParameter is not null)
                    .Select(property =>
                        KeyValuePair.Create(
                            property.Name,
                            Fill(property.PropertyType, property.Name, [.. owners, type])
                        )
                    )
            ),
            JsonTypeInfoKind.Enumerable => new JsonArray(Fill(info.ElementType!, field, owners)),
            JsonTypeInfoKind.Dictionary => new JsonObject
            {
                [Plain(info.KeyType!, "key")!.ToString()] = Fill(info.ElementType!, field, owners),
            },
            _ => Plain(type, field),
        };
    }

    // The first of these that the type can be read from.
    private static JsonNode? Plain(Type type, string field) =>
        type.IsEnum
            ? JsonSerializer.SerializeToNode(Enum.GetValues(type).GetValue(0), StoredJson.Options)
            : new JsonNode[]
            {
                field,
                1.5,
                1,
                true,
                "2026-03-01T12:00:00+00:00",
                "2026-03-01",
                "01:00:00",
                "AQID",
                Guid.Empty,
            }.FirstOrDefault(value => Reads(value, type));

    private static bool Reads(JsonNode value, Type type)
    {
        try
        {
            return value.Deserialize(type, StoredJson.Options) is not null;
        }
        catch (JsonException)
        {
            return false;
        }
    }
}
