using Marten;
using Retention.Contracts.Catalogue;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Store.Journaling;

namespace Retention.Store.Results;

/// <summary>The named methods and libraries, and their versions.</summary>
public sealed class CatalogueStore(Journal journal)
{
    /// <summary>Adds a version, unless the content is that of the latest. Every version but the first needs a reason.</summary>
    /// <param name="existing">The item as it was when the change was decided on; null for a new one.</param>
    /// <param name="site">The site that owns a new item.</param>
    public async Task<Answer<T>> SaveAsync<T, TContent>(
        T? existing,
        string name,
        string site,
        TContent content,
        string actor,
        string? reason,
        CancellationToken cancellation = default
    )
        where T : CatalogueItem, IStream<T>
    {
        if (Names.Check(name, $"A {T.Kind}") is { } unusable)
            return unusable;
        var commit = journal.Begin(actor, reason);
        var hash = commit.Keep(content);
        if (existing?.Cite()?.Hash == hash)
            return existing;
        if (existing is not null && Refusal.UnlessExplained(reason) is { } unexplained)
            return unexplained;
        var saved = existing is null
            ? commit.Start<T>(Names.IdOf(name), new VersionSaved(name.Trim(), site, 1, hash))
            : commit.Append(
                existing,
                new VersionSaved(existing.Name, existing.Site!, existing.Versions.Count + 1, hash)
            );
        return await commit.TrySaveAsync(cancellation) ? saved : Refusal.Overtaken;
    }

    public async Task<IReadOnlyList<T>> ListAsync<T>(CancellationToken cancellation = default)
        where T : CatalogueItem
    {
        await using var query = journal.Query();
        return await query.Query<T>().OrderBy(item => item.Id).ToListAsync(cancellation);
    }

    /// <summary>The given version of an item, or else its latest.</summary>
    public async Task<Answer<Citation>> CiteAsync<T>(
        string name,
        int? version,
        CancellationToken cancellation = default
    )
        where T : CatalogueItem, IStream<T> =>
        await journal.LoadAsync<T>(Names.IdOf(name), cancellation) switch
        {
            null => Refusal.NotFound($"There is no {T.Kind} named '{name}'."),
            var item when item.Cite(version) is { } citation => citation,
            var item => Refusal.NotFound(
                $"The {T.Kind} '{item.Name}' has versions 1 to {item.Versions.Count}, and no version {version}."
            ),
        };
}
