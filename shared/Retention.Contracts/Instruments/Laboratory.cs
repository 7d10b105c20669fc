using Retention.Contracts.Streams;

namespace Retention.Contracts.Instruments;

public sealed record SiteAdded(string Name) : DomainEvent
{
    public override string Describe() => $"Added the site {Name}.";
}

/// <summary>
/// A laboratory. Instruments and their runs belong to one, and people's rights are given for one or for all.
/// </summary>
public sealed record Laboratory : StreamState, IStream<Laboratory>
{
    /// <summary>The site of whatever names none.</summary>
    public const string Local = "local";

    public static string Kind => "site";

    public static Laboratory Evolve(Laboratory? state, Entry entry) => new() { Site = ((SiteAdded)entry.Event).Name };
}
