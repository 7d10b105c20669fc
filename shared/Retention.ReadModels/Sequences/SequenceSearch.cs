using Marten;
using Npgsql;
using Retention.Contracts.Sequences;
using Retention.ReadModels.Runs;
using Retention.Store;
using Retention.Store.Events;

namespace Retention.ReadModels.Sequences;

/// <summary>Finds sequences by their runs.</summary>
public sealed class SequenceSearch(NpgsqlDataSource database)
{
    private static readonly SemaphoreSlim OneAtATime = new(1);

    /// <summary>The ids of the sequences that hold any of the runs.</summary>
    /// <remarks>The subquery hides the number of runs from the planner, which would else plan for each call.</remarks>
    public Task<List<string>> HoldingAsync(string[] runIds, CancellationToken cancellationToken) =>
        database
            .Command(
                """
                select distinct s.id from unnest((select $1)) as run(id)
                join mt_doc_sequence s on s.data -> 'runIds' @> to_jsonb(run.id)
                """,
                [runIds]
            )
            .RowsAsync<string>(cancellationToken);

    /// <summary>
    /// The ids of the sequences that await a result, or one of whose runs has changed since the given time.
    /// </summary>
    public Task<List<string>> UnsettledAsync(DateTimeOffset since, CancellationToken cancellationToken) =>
        database
            .Command(
                """
                select id from mt_doc_sequence where is_pending
                union select s.id from mt_doc_run r join mt_doc_sequence s on s.data -> 'runIds' @> to_jsonb(r.id)
                where r.updated_at > $1
                """,
                [since]
            )
            .RowsAsync<string>(cancellationToken);

    /// <summary>
    /// Does the work while no other server or request declares a sequence on the instrument, so that what it finds
    /// with <see cref="HoldingAsync"/> still holds when it commits.
    /// </summary>
    public async Task<T> ExclusivelyAsync<T>(
        string instrumentId,
        Func<Task<T>> work,
        CancellationToken cancellationToken
    )
    {
        // Requests that waited in the database would use up the connections that the work needs.
        await OneAtATime.WaitAsync(cancellationToken);
        try
        {
            await using var connection = await database.OpenConnectionAsync(cancellationToken);
            await using var transaction = await connection.BeginTransactionAsync(cancellationToken);
            await connection
                .Command("select pg_advisory_xact_lock(hashtext('sequences'), hashtext($1))", [instrumentId])
                .RunAsync(cancellationToken);
            return await work();
        }
        finally
        {
            OneAtATime.Release();
        }
    }

    internal sealed class Indexes : SchemaPart
    {
        public override string Sql =>
            $"""
                create index if not exists sequence_runs on mt_doc_sequence using gin ((data -> 'runIds') jsonb_path_ops);
                create index if not exists sequences_by_instrument on mt_doc_sequence (instrument_id, created_at);
                create index if not exists sequences_by_site on mt_doc_sequence (site, created_at);
                create index if not exists sequences_awaiting_review on mt_doc_sequence (created_at) where {ReviewQueue.WaitingSequence}
                """;

        public override void Configure(StoreOptions options)
        {
            options
                .Schema.For<Sequence>()
                .IgnoreIndex("sequence_runs")
                .IgnoreIndex("sequences_by_instrument")
                .IgnoreIndex("sequences_by_site")
                .IgnoreIndex("sequences_awaiting_review")
                .Duplicate(sequence => sequence.IsPending, configure: index => index.Predicate = "is_pending")
                .Duplicate(sequence => sequence.CreatedAt);
            options.RepeatWithoutIndex<Sequence>(nameof(Sequence.InstrumentId), nameof(Sequence.Site));
        }
    }
}
