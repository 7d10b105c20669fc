using Retention.Contracts.Runs;
using Retention.Store.Events;

namespace Retention.ReadModels.Runs;

/// <summary>Finds the results that wait for a signature, the first acquired first.</summary>
public sealed class ReviewQueue(EventStore eventStore)
{
    private const string Signatures = "jsonb_array_length(data -> 'revisions' -> -1 -> 'signatures')";

    // Signed but not yet approved, or held back by an approved revision. The index must spell this exactly as the query
    // does.
    private const string Waiting =
        $"status = 'Complete' and (data ->> 'awaitsChoice' = 'true' or ({Signatures} > 0 and data -> "
        + "'revisions' -> -1 ->> 'isApproved' = 'false' "
        + "and (data ->> 'currentNumber')::int = jsonb_array_length(data -> 'revisions')))";

    private const string Unsigned =
        $"status = 'Complete' and {Signatures} = 0 and (data ->> 'currentNumber')::int = "
        + "jsonb_array_length(data -> 'revisions')";

    /// <param name="unsigned">
    /// Whether to give the results that nobody has signed, in place of those that wait for a reviewer.
    /// </param>
    public async Task<IReadOnlyList<Run>> FindAsync(
        bool unsigned,
        RunFilter filter,
        IReadOnlyList<string>? sites,
        RunCursor? after,
        int most,
        CancellationToken cancellationToken
    )
    {
        var (condition, values) = RunSearch.Where(filter, sites);
        if (after is not null)
        {
            condition = $"{condition} and (acquired_at, id) > (?, ?)";
            values = [.. values, after.AcquiredAt, after.Id];
        }
        await using var query = eventStore.Query();
        return await query.QueryAsync<Run>(
            $"where {(unsigned ? Unsigned : Waiting)} and {condition} order by acquired_at, id limit {most}",
            cancellationToken,
            [.. values]
        );
    }

    internal sealed class Index : SchemaPart
    {
        public override string Sql =>
            $"create index if not exists runs_awaiting_review on mt_doc_run (acquired_at, id) where {Waiting}";
    }
}
