using Retention.Contracts.Runs;
using Retention.Contracts.Streams;

namespace Retention.Contracts.Catalogue;

/// <param name="Content">The hash of the stored method or library.</param>
public sealed record VersionSaved(string Name, string Site, int Version, string Content) : DomainEvent
{
    public override string Describe() => $"Saved version {Version} of {Name}.";
}

public sealed record ItemVersion(int Number, string Content, string Actor, string? Reason, DateTimeOffset At);

/// <summary>
/// Something kept by name in immutable versions. Every site may use it; only its own site may change it.
/// </summary>
public abstract record CatalogueItem : StreamState
{
    public string Name { get; init; } = "";

    public IReadOnlyList<ItemVersion> Versions { get; init; } = [];

    /// <summary>The given version, or else the latest; null if there is no such version.</summary>
    public Citation? Cite(int? version = null) =>
        Versions.ElementAtOrDefault((version ?? Versions.Count) - 1) is { } found
            ? new Citation(Name, found.Number, found.Content)
            : null;

    protected static T WithVersion<T>(T item, Entry entry)
        where T : CatalogueItem
    {
        var saved = (VersionSaved)entry.Event;
        var version = new ItemVersion(saved.Version, saved.Content, entry.Actor, entry.Reason, entry.At);
        return item with { Name = saved.Name, Site = saved.Site, Versions = [.. item.Versions, version] };
    }
}

public sealed record SavedMethod : CatalogueItem, IStream<SavedMethod>
{
    public static string Kind => "method";

    public static SavedMethod Evolve(SavedMethod? state, Entry entry) => WithVersion(state ?? new(), entry);
}

public sealed record SavedLibrary : CatalogueItem, IStream<SavedLibrary>
{
    public static string Kind => "library";

    public static SavedLibrary Evolve(SavedLibrary? state, Entry entry) => WithVersion(state ?? new(), entry);
}
