using Retention.Contracts.Api;
using Retention.Contracts.Catalogue;
using Retention.Contracts.Streams;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Sites;
using Retention.ReadModels.Catalogue;
using Retention.Science.Identification;
using Retention.Science.Methods;
using Retention.Store.Content;
using Retention.Store.Events;

namespace Retention.Gateway.Operations.Catalogue;

/// <summary>
/// The catalogue's methods, or its libraries. Everyone may read them; only an item's own site may add a version.
/// </summary>
internal sealed class CatalogueService<TItem, TContent>(
    EventStore eventStore,
    CatalogueStore catalogue,
    ContentStore contents,
    SiteRegister sites
)
    where TItem : CatalogueItem, IStream<TItem>
    where TContent : class
{
    public async Task<ItemList> ListAsync(CancellationToken cancellationToken) =>
        new([.. (await catalogue.ListAsync<TItem>(cancellationToken)).Select(ItemView.Of)]);

    /// <summary>The given version, or else the latest.</summary>
    public async Task<OperationResult<ItemContent<TContent>>> ReadAsync(
        string name,
        int? version,
        CancellationToken cancellationToken
    )
    {
        var cited = await catalogue.CiteAsync<TItem>(name, version, cancellationToken);
        return cited.IsRefused
            ? cited.Refusal
            : new ItemContent<TContent>(
                cited.Value.Name,
                cited.Value.Version!.Value,
                await contents.SharedAsync<TContent>(cited.Value.Hash, cancellationToken)
            );
    }

    public async Task<OperationResult<TItem>> SaveAsync(
        Caller caller,
        SaveItem<TContent> request,
        CancellationToken cancellationToken
    )
    {
        var existing = await eventStore.LoadAsync<TItem>(Names.IdOf(request.Name), cancellationToken);
        var site = await sites.ChooseAsync(
            caller,
            Permission.Change,
            existing?.Site ?? request.Site,
            cancellationToken
        );
        if (site.IsRefused)
            return site.Refusal;
        if (request.After != (existing?.Versions.Count ?? 0))
            return request.After == 0
                ? Refusal.Conflict($"There is a {TItem.Kind} named '{existing!.Name}' already. Add a version to it.")
                : Refusal.Overtaken;
        (request.Content as Method)?.Validate();
        (request.Content as Library)?.Model?.Validate();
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
            cancellationToken
        );
    }
}
