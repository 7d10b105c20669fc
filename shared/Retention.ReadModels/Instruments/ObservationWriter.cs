using System.Text.Json;
using Npgsql;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Science.Analysis;
using Retention.Store;
using Retention.Store.Content;
using Retention.Store.Events;

namespace Retention.ReadModels.Instruments;

/// <summary>
/// Keeps one small row for each settled run, with what the run says about its instrument. Charts and comparisons read
/// these, and never whole results. A trigger queues a run in the transaction that settles it, so no lost message can
/// leave one out, and rebuilding the runs rebuilds the rows.
/// </summary>
public sealed class ObservationWriter(NpgsqlDataSource database, EventStore eventStore, ContentStore contents)
{
    /// <summary>The most runs that one call takes.</summary>
    public const int Portion = 200;

    // Lists the runs that their own commit observes, and that the trigger therefore need not queue.
    private const string ObservedSetting = "retention.observed";

    // The subquery keeps the planner from parsing the rows a second time.
    private const string Upsert = """
        insert into observations select * from jsonb_populate_recordset(null::observations, (select ?)::jsonb)
        on conflict (run) do update set
            (version, acquired, sample, method, setup, ladder, readings, marked, failures) = (excluded.version,
                excluded.acquired, excluded.sample, excluded.method, excluded.setup, excluded.ladder, excluded.readings,
                excluded.marked, excluded.failures)
        where excluded.version >= observations.version
        """;

    /// <summary>
    /// Observes runs in the commit that settles them, which saves reading them and their results again. One run of each
    /// instrument is still queued. It replaces its own row, and so has the instrument and its charts reviewed.
    /// </summary>
    public static void Observe(UnitOfWork unitOfWork, IReadOnlyList<Observation> observations)
    {
        if (observations.Count == 0)
            return;
        var unqueued = observations.GroupBy(row => row.Instrument).SelectMany(rows => rows.Skip(1));
        unitOfWork.Set(ObservedSetting, string.Join(' ', unqueued.Select(row => row.Run)));
        unitOfWork.Execute(Upsert, JsonOf(observations));
    }

    /// <summary>Observes the runs that have waited longest, and gives their number.</summary>
    /// <param name="review">
    /// Told each instrument concerned, and whether its charts may have changed. If it throws, the runs stay queued.
    /// </param>
    public async Task<int> DrainAsync(Func<string, bool, Task> review, CancellationToken cancellationToken)
    {
        await using var connection = await database.OpenConnectionAsync(cancellationToken);
        await using var transaction = await connection.BeginTransactionAsync(cancellationToken);
        var ids = await new NpgsqlCommand(
            $"""
            delete from unobserved where id in (select id from unobserved order by id
            limit {Portion} for update skip locked) returning run
            """,
            connection
        ).RowsAsync<string>(cancellationToken);
        if (ids.Count == 0)
            return 0;

        var runs = await eventStore.LoadAsync<Run>(ids.Distinct(), cancellationToken);
        var results = await contents.FindSoundAsync(
            runs.Select(run => run.Current?.Outcome.Result).OfType<string>(),
            cancellationToken
        );
        var rows = runs.Select(run => Observation.Of(run, ResultOf(run, results))).ToList();
        var charted = await KeepAsync(rows, cancellationToken);
        // One at a time: a burst of reviews would take every core, and hold up the runs that arrive meanwhile.
        foreach (var instrument in rows.Select(row => row.Instrument).Distinct())
            await review(instrument, charted.Contains(instrument)).WaitAsync(cancellationToken);
        await transaction.CommitAsync(cancellationToken);
        return ids.Count;
    }

    // Gives the instruments whose charts may have changed. Most runs are plain samples, which are on no chart. But a
    // row that replaces another, as xmax shows, may take a point away.
    private Task<List<string>> KeepAsync(List<Observation> rows, CancellationToken cancellationToken) =>
        database
            .Command(
                $"""
                with kept as (
                    {Sql.Numbered(Upsert)}
                    returning instrument, sample, ladder, marked, xmax <> 0 as replaces
                )
                select distinct instrument from kept join mt_doc_instrument i on i.id = instrument
                where replaces or ladder or marked or {Observations.SampleFits(
                    "i.data -> 'monitoring' ->> 'checkSample'"
                )}
                """,
                [JsonOf(rows)]
            )
            .RowsAsync<string>(cancellationToken);

    // In one order, so that two writers cannot deadlock.
    private static string JsonOf(IEnumerable<Observation> rows) =>
        JsonSerializer.Serialize(rows.OrderBy(row => row.Run, StringComparer.Ordinal), StoredJson.Options);

    // A result that is lost or damaged is for 'audit verify' to report. Here it must not hold up the runs behind it.
    private static RunResult? ResultOf(Run run, Dictionary<string, byte[]> results)
    {
        try
        {
            return run.Current is { } current && results.TryGetValue(current.Outcome.Result, out var bytes)
                ? StoredJson.Read<RunResult>(bytes)
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    internal sealed class Tables : SchemaPart
    {
        public override string Sql =>
            $"""
                create table if not exists observations (
                    run text primary key, version int not null, instrument text not null, acquired timestamptz not null,
                        received timestamptz not null,
                    injection text not null, sample text not null, method text, setup text not null,
                        ladder bool not null, readings jsonb,
                    marked bool not null, failures text[]);
                do $$ begin alter table observations alter readings
                    set compression lz4; exception when feature_not_supported then null; end $$;
                drop index if exists observations_acquired;
                create index if not exists observations_by_time on observations (instrument, acquired, ({Observations.SampleStart}));
                create index if not exists observations_charted on observations (instrument, acquired)
                where ladder or marked;
                create index if not exists observations_received on observations (instrument, received);
                create index if not exists observations_judged on observations (instrument, acquired)
                where failures is not null;
                create table if not exists unobserved (id bigint generated always as identity primary key,
                    run text not null)
                    with (autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 2000);
                create or replace function queue_observation() returns trigger language plpgsql as
                    $$ begin
                        if strpos(coalesce(current_setting('{ObservedSetting}', true), ''), new.id) = 0 then
                            insert into unobserved (run) values (new.id);
                        end if;
                        return null;
                    end $$;
                create or replace trigger observe after insert or update on mt_doc_run
                    for each row when (not new.is_pending) execute function queue_observation();
                insert into unobserved (run) select id from mt_doc_run r where not is_pending and not exists (select
                from observations where run = r.id)
                """;
    }
}
