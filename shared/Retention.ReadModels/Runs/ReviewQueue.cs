using Npgsql;
using Retention.Contracts.Runs;
using Retention.Contracts.Sequences;
using Retention.Store;
using Retention.Store.Events;

namespace Retention.ReadModels.Runs;

/// <summary>Finds the results that wait for a signature, the first acquired first.</summary>
public sealed class ReviewQueue(EventStore eventStore, NpgsqlDataSource database)
{
    private const string Signatures = "jsonb_array_length(data -> 'revisions' -> -1 -> 'signatures')";

    // Signed but not yet approved, or held back by an approved revision. The index must spell this exactly as the query
    // does.
    internal const string Waiting =
        $"status = 'Complete' and (data ->> 'awaitsChoice' = 'true' or ({Signatures} > 0 and data -> "
        + "'revisions' -> -1 ->> 'isApproved' = 'false' "
        + "and (data ->> 'currentNumber')::int = jsonb_array_length(data -> 'revisions')))";

    internal const string HasNoSignature =
        $"status = 'Complete' and {Signatures} = 0 and (data ->> 'currentNumber')::int = "
        + "jsonb_array_length(data -> 'revisions')";

    private const string Unsigned = $"{HasNoSignature} and not exists ({SignedInSequence})";

    // A run needs no signature of its own where its sequence's current revision is signed and holds its result.
    private const string SignedInSequence = """
        select from mt_doc_sequence s where s.id = any(array(select sequences_holding(d.id)))
        and s.data -> 'revisions' -> ((s.data ->> 'currentNumber')::int - 1) @> jsonb_build_object(
            'signatures', jsonb_build_array(jsonb_build_object()),
            'inputs', jsonb_build_array(jsonb_build_object('runId', d.id, 'revision', d.data -> 'currentNumber')))
        """;

    internal const string WaitingSequence = "data ->> 'awaitsReview' = 'true'";

    private const string UnsignedSequence =
        $"{Signatures} = 0 and (data ->> 'currentNumber')::int = jsonb_array_length(data -> 'revisions')";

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
        return await RunSearch.ReadAsync(
            database,
            $"where {(unsigned ? Unsigned : Waiting)} and {condition} order by acquired_at, id limit {most}",
            values,
            cancellationToken
        );
    }

    /// <summary>
    /// The sequences that wait for a reviewer, the oldest first, or those unsigned, the latest first.
    /// </summary>
    /// <param name="filter">Only its instrument and its search, of the sequence's name, apply.</param>
    public async Task<IReadOnlyList<Sequence>> FindSequencesAsync(
        bool unsigned,
        RunFilter filter,
        IReadOnlyList<string>? sites,
        int most,
        CancellationToken cancellationToken
    )
    {
        var (condition, values) = RunSearch.Where(new() { Instrument = filter.Instrument }, sites);
        if (Sql.Typed(filter.Search) is { } search)
        {
            condition = $"{condition} and strpos(lower(data ->> 'name'), lower(?)) > 0";
            values = [.. values, search];
        }
        var (wanted, order) = unsigned ? (UnsignedSequence, "desc") : (WaitingSequence, "asc");
        await using var query = eventStore.Query();
        return await query.QueryAsync<Sequence>(
            $"where {wanted} and {condition} order by created_at {order} limit {most}",
            cancellationToken,
            [.. values]
        );
    }
}
