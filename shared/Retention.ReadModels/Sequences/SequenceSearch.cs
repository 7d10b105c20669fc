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
    public Task<List<string>> HoldingAsync(string[] runIds, CancellationToken cancellationToken) =>
        database
            .Command("select distinct sequences_holding(id) from unnest($1) as run(id)", [runIds])
            .RowsAsync<string>(cancellationToken);

    /// <summary>
    /// The ids of the sequences that await a result, or one of whose runs has changed since the given time.
    /// </summary>
    public Task<List<string>> UnsettledAsync(DateTimeOffset since, CancellationToken cancellationToken) =>
        database
            .Command(
                """
                select id from mt_doc_sequence where is_pending
                union select sequences_holding(id) from mt_doc_run where updated_at > $1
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
        // An index of arrays answers without reading the sequence. One of jsonb, or a scan of a small table, would unpack
        // the whole of a long sequence for each of its runs.
        public override string Sql =>
            $"""
                create or replace function run_ids_of(jsonb) returns text[] language sql immutable strict parallel safe
                    as $$ select array(select jsonb_array_elements_text($1 -> 'runIds')) $$;
                drop index if exists sequence_runs;
                create index if not exists sequences_by_run on mt_doc_sequence using gin (run_ids_of(data)) with (fastupdate = off);
                create or replace function sequences_holding(run text) returns setof varchar
                    language plpgsql stable rows 1 set enable_seqscan = off
                    as $$ begin return query select id from mt_doc_sequence where run_ids_of(data) @> array[run]; end $$;
                create index if not exists sequences_by_instrument on mt_doc_sequence (instrument_id, created_at);
                create index if not exists sequences_by_site on mt_doc_sequence (site, created_at);
                create index if not exists sequences_awaiting_review on mt_doc_sequence (created_at) where {ReviewQueue.WaitingSequence}
                """;

        public override void Configure(StoreOptions options)
        {
            options
                .Schema.For<Sequence>()
                .IgnoreIndex("sequences_by_run")
                .IgnoreIndex("sequences_by_instrument")
                .IgnoreIndex("sequences_by_site")
                .IgnoreIndex("sequences_awaiting_review")
                .Duplicate(sequence => sequence.IsPending, configure: index => index.Predicate = "is_pending")
                .Duplicate(sequence => sequence.CreatedAt);
            options.RepeatWithoutIndex<Sequence>(nameof(Sequence.InstrumentId), nameof(Sequence.Site));
        }
    }
}
