using System.Globalization;
using Retention.Contracts.Api;
using Retention.Contracts.Streams;
using Retention.Science.Methods;
using Library = Retention.Science.Identification.Library;

namespace Retention.Cli.Remote.Catalogue;

internal static class CatalogueClient
{
    public static CatalogueClient<Method> Methods { get; } = new("method", "methods");

    public static CatalogueClient<Library> Libraries { get; } = new("library", "libraries");

    /// <summary>Reads NAME or NAME@VERSION.</summary>
    public static Reference Parse(string text) =>
        text.LastIndexOf('@') is > 0 and var at
        && int.TryParse(text.AsSpan(at + 1), NumberStyles.None, CultureInfo.InvariantCulture, out var version)
            ? new Reference(text[..at], version)
            : new Reference(text);
}

/// <summary>The platform's methods, or its libraries.</summary>
internal sealed record CatalogueClient<T>(string Noun, string Route)
{
    public Task<ItemContent<T>> ReadAsync(ApiClient api, Reference item, CancellationToken cancellationToken) =>
        api.GetAsync<ItemContent<T>>(
            ApiClient.Query($"{Route}/{ApiClient.Segment(item.Name)}", ("version", item.Version)),
            cancellationToken
        );

    /// <summary>Finds an item without its content, which may be megabytes; null if there is none.</summary>
    public async Task<ItemView?> FindAsync(ApiClient api, string name, CancellationToken cancellationToken) =>
        (await api.GetAsync<ItemList>(Route, cancellationToken)).Items.FirstOrDefault(item =>
            Names.IdOf(item.Name) == Names.IdOf(name)
        );

    /// <summary>The version that a reference stands for now.</summary>
    public async Task<Reference> PinAsync(ApiClient api, Reference item, CancellationToken cancellationToken)
    {
        if (
            await FindAsync(api, item.Name, cancellationToken) is { } found
            && (item.Version ?? found.Version) is >= 1 and var version
            && version <= found.Version
        )
            return new Reference(found.Name, version);
        // For one that is absent, this has the server say why.
        var read = await ReadAsync(api, item, cancellationToken);
        return new Reference(read.Name, read.Version);
    }
}
