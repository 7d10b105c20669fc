using Npgsql;
using Retention.Contracts.Api;
using Retention.Contracts.Instruments;
using Retention.Contracts.Streams;
using Retention.Science.Instruments;
using Retention.Store;

namespace Retention.ReadModels.Instruments;

/// <summary>An instrument, and the latest that its runs say of it.</summary>
public sealed record InstrumentStanding(
    Instrument Instrument,
    DateTimeOffset? LastReceivedAt,
    SuitabilityView? Suitability
);

/// <summary>When a sample was last run with one method and set of conditions.</summary>
public sealed record SetupUse(string Setup, DateTimeOffset LastAcquiredAt);

public sealed record ComparedRun(string Instrument, string Site, string Setup, Readings Readings);

/// <summary>Reads what <see cref="ObservationWriter"/> keeps.</summary>
public sealed class Observations(NpgsqlDataSource database)
{
    // A chart keeps its baseline, with room for runs that lack a value, and its latest points.
    private const int FirstPoints = 2 * ControlChart.BaselinePoints;
    private const int LatestPoints = 200;

    /// <summary>How a row's sample begins. The index holds it, so check samples are found without reading the rest.</summary>
    internal const string SampleStart = "left(lower(sample), 8) collate \"C\"";

    /// <summary>The version of an instrument's stream; null if it has none.</summary>
    public Task<int?> VersionAsync(string id, CancellationToken cancellationToken) =>
        database
            .Command("select version::int from mt_streams where id = $1", [StreamKind.StreamOf<Instrument>(id)])
            .ValueAsync<int?>(cancellationToken);

    /// <param name="sites">Null for all.</param>
    /// <param name="id">Null for all.</param>
    public async Task<List<InstrumentStanding>> StandingsAsync(
        IReadOnlyList<string>? sites,
        string? id,
        CancellationToken cancellationToken
    )
    {
        var rows = await database
            .Command(
                $"""
                select i.data as state,
                    (select max(received) from observations where instrument = i.id) as received, judged.*
                from mt_doc_instrument i left join lateral (
                    select run, acquired, failures from observations where instrument = i.id and failures is not null
                    order by acquired desc limit 1
                ) judged on true
                where ($1::text[] is null or i.data ->> 'site' = any($1)) and {(
                    id is null ? "$2::text is null" : "i.id = $2"
                )}
                order by lower(i.data ->> 'site'), i.id
                """,
                [sites?.ToArray(), id]
            )
            .RowsAsync<StandingRow>(cancellationToken);
        return rows.ConvertAll(row => new InstrumentStanding(
            StoredJson.Read<Instrument>(row.State),
            row.Received,
            row.Run is null ? null : new SuitabilityView(row.Run, row.Acquired!.Value, row.Failures!)
        ));
    }

    /// <summary>Those on the present column. Void and failed runs count: they went through it too.</summary>
    public async Task<int> InjectionsAsync(Instrument instrument, CancellationToken cancellationToken) =>
        (instrument.Column?.EarlierInjections ?? 0)
        + (
            await database
                .Command(
                    "select count(distinct injection)::int from observations where instrument = $1 and acquired >= $2",
                    [instrument.Id, instrument.Column?.InstalledAt ?? DateTimeOffset.MinValue]
                )
                .RowsAsync<int>(cancellationToken)
        )[0];

    /// <summary>The setups of the samples that were acquired within a span before the instrument's latest.</summary>
    public Task<List<SetupUse>> SetupsInUseAsync(string id, TimeSpan span, CancellationToken cancellationToken) =>
        database
            .Command(
                """
                select setup, max(acquired) as last_acquired_at from observations
                where instrument = $1 and not ladder and acquired >= (select max(acquired) from observations
                where instrument = $1) - $2
                group by setup
                """,
                [id, span]
            )
            .RowsAsync<SetupUse>(cancellationToken);

    public async Task<IReadOnlyList<InstrumentChart>> ChartsAsync(
        Instrument instrument,
        CancellationToken cancellationToken
    )
    {
        var rows = await database
            .Command(
                $"""
                    with sourced as (
                        select run, acquired, setup, readings, marked, case
                            when ladder then {(int)ChartSource.Ladder} when {SampleFits("$3")} then {(int)
                        ChartSource.CheckSample} else {(int)ChartSource.AnyRun} end as source
                        from observations where instrument = $1 and acquired >= $2 and readings is not null
                            and (ladder or marked or {SampleBeginsLike("$3")})
                    ), ranked as (
                        select *, row_number() over (partition by setup, source
                        order by acquired, run) as place, count(*) over (partition by setup, source) as total
                        from sourced where source <> {(int)ChartSource.AnyRun} or marked
                    )
                    select run, acquired, setup, source, readings from ranked
                    where place <= {FirstPoints} or place > total - {LatestPoints}
                    """,
                [instrument.Id, instrument.ChartsFrom ?? DateTimeOffset.MinValue, instrument.Monitoring.CheckSample]
            )
            .RowsAsync<ChartRow>(cancellationToken);
        return InstrumentChart.AllOf(
            rows.ConvertAll(row => new ChartedRun(
                row.Run,
                row.Acquired,
                row.Setup,
                (ChartSource)row.Source,
                StoredJson.Read<Readings>(row.Readings)
            ))
        );
    }

    /// <summary>Each instrument's latest runs that fit.</summary>
    /// <param name="sites">Null for all.</param>
    public async Task<List<ComparedRun>> ToCompareAsync(
        ComparisonQuery query,
        int runs,
        IReadOnlyList<string>? sites,
        CancellationToken cancellationToken
    )
    {
        var rows = await database
            .Command(
                $"""
                select i.data ->> 'name' as name, i.data ->> 'site' as site, latest.*
                from mt_doc_instrument i cross join lateral (
                    select setup, readings from observations
                    where instrument = i.id and acquired >= $2 and acquired < $3 and {SampleFits(
                    "$4"
                )} and ($5::text is null or method = $5)
                        and exists (select from jsonb_array_elements(readings -> 'compounds') c
                        where $6::text is null or lower(c ->> 'name') = lower($6))
                    order by acquired desc limit $7
                ) latest
                where $1::text[] is null or i.data ->> 'site' = any($1)
                order by lower(i.data ->> 'site'), i.id
                """,
                [
                    sites?.ToArray(),
                    query.From ?? DateTimeOffset.MinValue,
                    query.To ?? DateTimeOffset.MaxValue,
                    query.Sample ?? "*",
                    query.Method is null ? null : Names.IdOf(query.Method),
                    query.Compound,
                    runs,
                ]
            )
            .RowsAsync<ComparedRow>(cancellationToken);
        return rows.ConvertAll(row => new ComparedRun(
            row.Name,
            row.Site,
            row.Setup,
            StoredJson.Read<Readings>(row.Readings)
        ));
    }

    /// <summary>
    /// The condition that a row's sample fits a pattern, which is given in SQL and in which only * is special.
    /// </summary>
    internal static string SampleFits(string pattern) =>
        $@"sample ilike (select replace(replace(replace(replace({pattern}, '\', '\\'), '%', '\%'), '_', '\_'), '*', '%'))";

    /// <summary>
    /// A condition that every sample which fits a pattern meets, and that the index can test: it begins with the
    /// pattern's first ASCII letters and digits.
    /// </summary>
    internal static string SampleBeginsLike(string pattern)
    {
        var start = $"lower(substring({pattern} from '^[0-9A-Za-z]{{0,8}}'))";
        return $"({SampleStart} between (select {start}) and (select {start} || repeat(U&'\\+10FFFF', 8)))";
    }

    private sealed record StandingRow(
        string State,
        DateTimeOffset? Received,
        string? Run,
        DateTimeOffset? Acquired,
        string[]? Failures
    );

    private sealed record ChartRow(string Run, DateTimeOffset Acquired, string Setup, int Source, string Readings);

    private sealed record ComparedRow(string Name, string Site, string Setup, string Readings);
}
