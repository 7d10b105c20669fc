using Marten;
using Retention.Contracts.Catalogue;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Store.Events;

namespace Retention.ReadModels.Catalogue;

/// <summary>The named methods and libraries, and their versions.</summary>
public sealed class CatalogueStore(EventStore eventStore)
{
    /// <summary>
    /// Adds a version, unless the content is that of the latest. Every version but the first needs a reason.
    /// </summary>
    /// <param name="existing">The item as it was when the change was decided on; null for a new one.</param>
    /// <param name="site">The site that owns a new item.</param>
    public async Task<OperationResult<T>> SaveAsync<T, TContent>(
        T? existing,
        string name,
        string site,
        TContent content,
        string actor,
        string? reason,
        CancellationToken cancellationToken = default
    )
        where T : CatalogueItem, IStream<T>
    {
        if (Names.Check(name, $"A {T.Kind}") is { } unusable)
            return unusable;
        var unitOfWork = eventStore.Begin(actor, reason);
        var hash = unitOfWork.Store(content);
        if (existing?.Cite()?.Hash == hash)
            return existing;
        if (existing is not null && Refusal.UnlessExplained(reason) is { } unexplained)
            return unexplained;
        var saved = existing is null
            ? unitOfWork.Start<T>(Names.IdOf(name), new VersionSaved(name.Trim(), site, 1, hash))
            : unitOfWork.Append(
                existing,
                new VersionSaved(existing.Name, existing.Site!, existing.Versions.Count + 1, hash)
            );
        return await unitOfWork.TrySaveAsync(cancellationToken) ? saved : Refusal.Overtaken;
    }

    public async Task<IReadOnlyList<T>> ListAsync<T>(CancellationToken cancellationToken = default)
        where T : CatalogueItem
    {
        await using var query = eventStore.Query();
        return await query.Query<T>().OrderBy(item => item.Id).ToListAsync(cancellationToken);
    }

    /// <summary>The given version of an item, or else its latest.</summary>
    public async Task<OperationResult<Citation>> CiteAsync<T>(
        string name,
        int? version,
        CancellationToken cancellationToken = default
    )
        where T : CatalogueItem, IStream<T> =>
        await eventStore.LoadAsync<T>(Names.IdOf(name), cancellationToken) switch
        {
            null => Refusal.NotFound($"There is no {T.Kind} named '{name}'."),
            var item when item.Cite(version) is { } citation => citation,
            var item => Refusal.NotFound(
                $"The {T.Kind} '{item.Name}' has versions 1 to {item.Versions.Count}, and no version {version}."
            ),
        };
}
