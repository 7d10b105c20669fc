using Retention.Contracts.Catalogue;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Store.Events;

namespace Retention.Gateway.Operations.Runs;

/// <summary>
/// Finds who shaped a result from outside its own stream, for the rules against approving one's own work.
/// </summary>
internal sealed class Authorship(EventStore eventStore)
{
    /// <summary>
    /// The authors of the runs' ladders, and whoever saved the versions of methods and libraries in use.
    /// </summary>
    /// <param name="method">A further method that the result cites, as a sequence does.</param>
    public async Task<HashSet<string>> BehindAsync(
        IReadOnlyList<Run> runs,
        Citation? method,
        CancellationToken cancellationToken
    )
    {
        // Earlier ladders count too: whoever voids or moves one decides which serves in its place.
        var ladderIds = runs.SelectMany(run => run.Revisions).Select(revision => revision.Outcome.Calibration?.RunId);
        var ladders = await eventStore.LoadAsync<Run>(ladderIds.OfType<string>().Distinct(), cancellationToken);
        var recipes = runs.Concat(ladders)
            .SelectMany(run => new[] { run.Current, run.Latest })
            .OfType<Revision>()
            .Select(revision => revision.Order.Recipe)
            .ToList();
        return
        [
            .. ladders.SelectMany(SigningRules.AuthorsOf),
            .. await SaversAsync<SavedMethod>(
                recipes.Select(recipe => recipe.BasedOn).Append(method),
                cancellationToken
            ),
            .. await SaversAsync<SavedLibrary>(recipes.SelectMany(recipe => recipe.Libraries), cancellationToken),
        ];
    }

    private async Task<IEnumerable<string>> SaversAsync<T>(
        IEnumerable<Citation?> citations,
        CancellationToken cancellationToken
    )
        where T : CatalogueItem
    {
        var versions = citations
            .Where(citation => citation?.Version is not null)
            .ToLookup(citation => Names.IdOf(citation!.Name), citation => citation!.Version!.Value);
        var items = await eventStore.LoadAsync<T>(versions.Select(cited => cited.Key), cancellationToken);
        return items.SelectMany(item =>
            item.Versions.Where(version => versions[item.Id].Contains(version.Number)).Select(version => version.Actor)
        );
    }
}
