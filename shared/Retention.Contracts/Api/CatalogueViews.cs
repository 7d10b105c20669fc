using Retention.Contracts.Catalogue;

namespace Retention.Contracts.Api;

public sealed record ItemView(string Name, string Site, int Version, IReadOnlyList<ItemVersion> Versions)
{
    public static ItemView Of(CatalogueItem item) => new(item.Name, item.Site!, item.Versions.Count, item.Versions);
}

public sealed record ItemList(IReadOnlyList<ItemView> Items);

/// <summary>One version of a method or library.</summary>
public sealed record ItemContent<T>(string Name, int Version, T Content);

/// <param name="After">The latest version when the change was decided on; 0 for a new item.</param>
/// <param name="Site">The site that owns a new item.</param>
public sealed record SaveItem<T>(string Name, T Content, int After, string? Reason, string? Site = null);
