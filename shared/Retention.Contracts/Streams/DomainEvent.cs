using System.Collections.Frozen;
using System.Text.Json;

namespace Retention.Contracts.Streams;

/// <summary>
/// Something that happened. It is stored under its class's name in kebab-case, so neither that name nor a field's may
/// change once released: add optional fields, or a new event.
/// </summary>
public abstract record DomainEvent
{
    /// <summary>Every kind of event, by its stored name.</summary>
    public static FrozenDictionary<string, Type> Types { get; } =
        typeof(DomainEvent)
            .Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(DomainEvent)) && !type.IsAbstract)
            .ToFrozenDictionary(NameOf);

    public static string NameOf(Type type) => JsonNamingPolicy.KebabCaseLower.ConvertName(type.Name);

    /// <summary>What happened, as a sentence for a chemist or an inspector.</summary>
    public abstract string Describe();
}
