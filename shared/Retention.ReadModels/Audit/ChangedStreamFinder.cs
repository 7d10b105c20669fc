using System.Runtime.CompilerServices;
using Npgsql;
using Retention.Contracts.Audit;
using Retention.Store;
using Retention.Store.Events;

namespace Retention.ReadModels.Audit;

/// <summary>A stream's head, with the site and instrument of its first event.</summary>
public sealed record PlacedHead(StreamHead Head, string Site, string Instrument);

/// <summary>What one checkpoint is to hold; see <see cref="Checkpoint"/>.</summary>
public sealed record HeadPortion(DateTimeOffset At, long Settled, bool IsPartial, IReadOnlyList<PlacedHead> Heads);

/// <summary>
/// Finds the streams that have moved. Events are numbered when they are written but appear when they are committed, so
/// a low number can appear after a high one. A transaction that has drawn a number holds a lock on the sequence until
/// it ends: once those that hold it now are gone, no number up to the highest seen can still appear.
/// </summary>
public sealed class ChangedStreamFinder(NpgsqlDataSource database, TimeProvider clock)
{
    private const int EventsInOneCheckpoint = 10_000;

    // A slower writer holds nothing up: what is there is signed, and is looked through again next time.
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(1);

    /// <summary>Nothing if there is no event with a higher number than the settled one.</summary>
    public async IAsyncEnumerable<HeadPortion> SinceAsync(
        long settled,
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        var at = clock.GetUtcNow();
        // A number that is only drawn may be drawn again after a crash, so it is the committed ones that count.
        var highest = await database
            .Command(
                "select least(coalesce(max(seq_id), 0), (select last_value from mt_events_sequence)) from mt_events",
                []
            )
            .ValueAsync<long>(cancellationToken);
        var hasSettled = highest > settled && await OutwaitWritersAsync(cancellationToken);
        for (var from = settled; from < highest; )
        {
            var to = await database
                .Command(
                    $"""
                    select coalesce((select seq_id from mt_events where seq_id > $1 and seq_id <= $2
                    order by seq_id offset {EventsInOneCheckpoint - 1} limit 1), $2)
                    """,
                    [from, highest]
                )
                .ValueAsync<long>(cancellationToken);
            yield return new HeadPortion(
                at,
                hasSettled ? to : settled,
                to < highest,
                await ReadAsync(from, to, cancellationToken)
            );
            from = to;
        }
    }

    /// <summary>Those of the heads that the store lacks, or has with another hash.</summary>
    public async Task<HashSet<StreamHead>> MissingAsync(StreamHead[] heads, CancellationToken cancellationToken)
    {
        var places = await database
            .Command(
                $"""
                select place::int from unnest($1, $2, $3) with ordinality as head(stream, number, hash, place)
                where not exists (select from mt_events
                    where stream_id = stream and version = number and headers ->> '{UnitOfWork.HashHeader}' = hash)
                """,
                [
                    Array.ConvertAll(heads, head => head.Stream),
                    Array.ConvertAll(heads, head => head.Version),
                    Array.ConvertAll(heads, head => head.Hash),
                ]
            )
            .RowsAsync<int>(cancellationToken);
        return [.. places.Select(place => heads[place - 1])];
    }

    /// <summary>Every instrument's id and site, in the order of the ids.</summary>
    public Task<List<(string Id, string Site)>> InstrumentsAsync(CancellationToken cancellationToken) =>
        database
            .Command("select id, data ->> 'site' from mt_doc_instrument order by id", [])
            .RowsAsync<(string Id, string Site)>(cancellationToken);

    private async Task<bool> OutwaitWritersAsync(CancellationToken cancellationToken)
    {
        const string holders = """
            select virtualtransaction from pg_locks
            where relation = 'mt_events_sequence'::regclass and mode = 'RowExclusiveLock'
                and database = (select oid from pg_database where datname = current_database())
            """;
        var started = clock.GetTimestamp();
        var writers = await database.CreateCommand(holders).RowsAsync<string>(cancellationToken);
        while (writers.Count > 0 && clock.GetElapsedTime(started) < Timeout)
        {
            await Task.Delay(TimeSpan.FromMilliseconds(10), clock, cancellationToken);
            writers =
            [
                .. writers.Intersect(await database.CreateCommand(holders).RowsAsync<string>(cancellationToken)),
            ];
        }
        return writers.Count == 0;
    }

    private async Task<List<PlacedHead>> ReadAsync(long from, long to, CancellationToken cancellationToken)
    {
        var rows = await database
            .Command(
                $"""
                select head.stream_id, head.version::int, coalesce(head.headers ->> '{UnitOfWork.HashHeader}', '-'),
                       coalesce(first.headers ->> 'site', ''), coalesce(first.headers ->> 'instrument', '')
                from (select stream_id, max(version) as version from mt_events where seq_id > $1 and seq_id <= $2
                group by stream_id) moved
                join mt_events head using (stream_id, version)
                left join mt_events first on first.stream_id = head.stream_id and first.version = 1
                order by head.stream_id
                """,
                [from, to]
            )
            .RowsAsync<(string Stream, int Version, string Hash, string Site, string Instrument)>(cancellationToken);
        return rows.ConvertAll(row => new PlacedHead(
            new StreamHead(row.Stream, row.Version, row.Hash),
            row.Site,
            row.Instrument
        ));
    }
}
