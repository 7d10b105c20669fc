using Retention.Contracts.Api;
using Retention.Contracts.Catalogue;
using Retention.Contracts.Streams;
using Retention.Gateway.Access;
using Retention.Gateway.Sites;
using Retention.Science.Identification;
using Retention.Science.Methods;
using Retention.Store.Content;
using Retention.Store.Journaling;
using Retention.Store.Results;

namespace Retention.Gateway.Catalogue;

/// <summary>The catalogue's methods, or its libraries. Everyone may read them; only an item's own site may add a version.</summary>
internal sealed class Shelf<TItem, TContent>(
    Journal journal,
    CatalogueStore catalogue,
    ContentStore contents,
    SiteRegister sites
)
    where TItem : CatalogueItem, IStream<TItem>
    where TContent : class
{
    public async Task<ItemList> ListAsync(CancellationToken cancellation) =>
        new([.. (await catalogue.ListAsync<TItem>(cancellation)).Select(ItemView.Of)]);

    /// <summary>The given version, or else the latest.</summary>
    public async Task<Answer<ItemContent<TContent>>> ReadAsync(
        string name,
        int? version,
        CancellationToken cancellation
    )
    {
        var cited = await catalogue.CiteAsync<TItem>(name, version, cancellation);
        return cited.IsRefused
            ? cited.Refusal
            : new ItemContent<TContent>(
                cited.Value.Name,
                cited.Value.Version!.Value,
                await contents.SharedAsync<TContent>(cited.Value.Hash, cancellation)
            );
    }

    public async Task<Answer<TItem>> SaveAsync(
        Caller caller,
        SaveItem<TContent> request,
        CancellationToken cancellation
    )
    {
        var existing = await journal.LoadAsync<TItem>(Names.IdOf(request.Name), cancellation);
        var site = await sites.ChooseAsync(caller, Permission.Change, existing?.Site ?? request.Site, cancellation);
        if (site.IsRefused)
            return site.Refusal;
        if (request.After != (existing?.Versions.Count ?? 0))
            return request.After == 0
                ? Refusal.Conflict($"There is a {TItem.Kind} named '{existing!.Name}' already. Add a version to it.")
                : Refusal.Overtaken;
        (request.Content as Method)?.Validate();
        // Candidates cite a library by the name inside it.
        object content = request.Content is Library library
            ? library with
            {
                Name = existing?.Name ?? request.Name.Trim(),
            }
            : request.Content;
        return await catalogue.SaveAsync(
            existing,
            request.Name,
            site.Value,
            content,
            caller.Actor,
            request.Reason,
            cancellation
        );
    }
}
