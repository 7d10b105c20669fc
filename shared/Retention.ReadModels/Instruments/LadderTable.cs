using Npgsql;
using Retention.Contracts.Instruments;
using Retention.Contracts.Streams;
using Retention.Store;
using Retention.Store.Events;

namespace Retention.ReadModels.Instruments;

/// <summary>A span of times of acquisition, both ends included, for which an instrument's ladders are wanted.</summary>
public sealed record LadderWindow(DateTimeOffset From, DateTimeOffset To)
{
    /// <summary>After every run, so it gives each setup's latest ladders.</summary>
    public static LadderWindow Latest { get; } = At(DateTimeOffset.MaxValue);

    public static LadderWindow AllTime { get; } = new(DateTimeOffset.MinValue, DateTimeOffset.MaxValue);

    /// <summary>The runs of ladders that are wanted whenever they were acquired.</summary>
    public IReadOnlyList<string> Named { get; init; } = [];

    /// <summary>The runs of ladders that are treated as withdrawn.</summary>
    public IReadOnlyList<string> Without { get; init; } = [];

    public static LadderWindow At(DateTimeOffset time) => new(time, time);

    /// <summary>The window for some samples, given each one's time and the ladder that it names, if any.</summary>
    public static LadderWindow Of(IReadOnlyList<(DateTimeOffset AcquiredAt, string? NamedLadder)> samples) =>
        new(samples.Min(sample => sample.AcquiredAt), samples.Max(sample => sample.AcquiredAt))
        {
            Named = [.. samples.Select(sample => sample.NamedLadder).OfType<string>().Distinct()],
        };
}

/// <summary>
/// The ladders that instruments have recorded, a row for each. A trigger on the events keeps it, so a row changes in
/// the commit of its event.
/// </summary>
public sealed class LadderTable(NpgsqlDataSource database)
{
    private const string IsLadderEvent = "type in ('calibration-recorded', 'calibration-withdrawn')";

    /// <summary>
    /// All that <see cref="LadderRules"/> needs for runs within a window: the ladders in it and, for each setup, the
    /// latest few before it and the first few after it. The cost does not grow with the instrument's other ladders.
    /// </summary>
    public async Task<InstrumentLadders> AroundAsync(
        Instrument instrument,
        LadderWindow window,
        CancellationToken cancellationToken
    )
    {
        // The recursion steps from one setup to the next in the index. The window is widened because PostgreSQL
        // rounds times to microseconds.
        var rows = await database
            .Command(
                $"""
                with recursive setups (setup) as (
                    (select setup from ladders where instrument = $1 order by setup limit 1)
                    union all
                    select (select setup from ladders where instrument = $1 and setup > s.setup order by setup limit 1)
                    from setups s where s.setup is not null)
                select near.version from setups s, lateral (
                    (select version from ladders where instrument = $1 and setup = s.setup and run <> all($4)
                        and acquired < $2 - interval '1 ms'
                        order by acquired desc fetch first {InstrumentLadders.MaxEarlier} rows with ties)
                    union all
                    (select version from ladders where instrument = $1 and setup = s.setup and run <> all($4)
                        and acquired between $2 - interval '1 ms' and $3 + interval '1 ms')
                    union all
                    (select version from ladders where instrument = $1 and setup = s.setup and run <> all($4)
                        and acquired > $3 + interval '1 ms'
                        order by acquired fetch first {InstrumentLadders.MaxLater} rows with ties)) near
                union all
                select version from unnest($5) named join ladders on run = named
                where instrument = $1 and run <> all($4)
                """,
                [instrument.Id, window.From, window.To, window.Without.ToArray(), window.Named.ToArray()]
            )
            .RowsAsync<string>(cancellationToken);
        return InstrumentLadders.Of(instrument, [.. rows.Distinct().Select(StoredJson.Read<LadderVersion>)]);
    }

    /// <summary>The version of a run's ladder that its instrument has recorded; null if it has none.</summary>
    public async Task<LadderVersion?> FindAsync(string runId, CancellationToken cancellationToken)
    {
        var version = await database
            .Command("select version from ladders where run = $1", [runId])
            .ValueAsync<string>(cancellationToken);
        return version is null ? null : StoredJson.Read<LadderVersion>(version);
    }

    /// <summary>For each instrument whose rows are not what its events say, the run of one that differs.</summary>
    public static Task<List<(string Instrument, string Run)>> FindDifferingAsync(
        NpgsqlConnection connection,
        string[] instruments,
        CancellationToken cancellationToken
    ) =>
        connection
            .Command(
                $"""
                with recorded as ({RowsFromEvents("stream_id = any($2)")}),
                    shown as (select * from ladders where instrument = any($1))
                select instrument, min(run)
                from ((table shown except table recorded) union all (table recorded except table shown)) differing
                group by instrument
                """,
                [instruments, instruments.Select(StreamKind.StreamOf<Instrument>).ToArray()]
            )
            .Unhurried()
            .RowsAsync<(string Instrument, string Run)>(cancellationToken);

    private static string RunOf(string data) => $"coalesce({data} -> 'calibration' ->> 'runId', {data} ->> 'runId')";

    // In the order of the table's columns.
    private static string ColumnsOf(string row) =>
        $"""
            {RunOf($"{row}.data")} collate "C" as run, substr({row}.stream_id, {Instrument.Kind.Length
                + 2}) collate "C" as instrument,
            md5({row}.data -> 'calibration' ->> 'setup') collate "C" as setup,
            ({row}.data -> 'calibration' ->> 'acquiredAt')::timestamptz as acquired, {row}.data -> 'calibration' as version
            """;

    private static string RowsFromEvents(string condition) =>
        $"""
            select {ColumnsOf("latest")} from (
                select distinct on ({RunOf(
                "data"
            )}) stream_id, data from mt_events where {IsLadderEvent} and {condition}
                order by {RunOf("data")}, version desc) latest
            where latest.data -> 'calibration' is not null
            """;

    internal sealed class Table : SchemaPart
    {
        // The setup's hash only groups rows in the index. Whether two setups are equal is decided in LadderRules.
        public override string Sql =>
            $"""
                create table if not exists ladders (run text collate "C" primary key, instrument text collate "C" not null,
                    setup text collate "C" not null, acquired timestamptz not null, version jsonb not null);
                create index if not exists ladders_by_time on ladders (instrument, setup, acquired);
                create or replace function keep_ladder() returns trigger language plpgsql as $$ begin
                    delete from ladders where run = {RunOf("new.data")};
                    if new.type = 'calibration-recorded' then insert into ladders select {ColumnsOf("new")}; end if;
                    return null;
                end $$;
                create or replace trigger keep_ladder after insert on mt_events for each row
                    when (new.{IsLadderEvent}) execute function keep_ladder();
                delete from ladders;
                insert into ladders {RowsFromEvents("true")}
                """;
    }
}
