using Npgsql;
using Retention.Contracts.Streams;
using Retention.Science.Instruments;
using Retention.Store;

namespace Retention.ReadModels.Instruments;

/// <summary>One injection of an instrument's check sample.</summary>
/// <param name="Setup">Its setup in words.</param>
public sealed record CheckRun(DateTimeOffset AcquiredAt, string Setup, Readings Readings);

/// <summary>Reads the check samples among what <see cref="ObservationWriter"/> keeps.</summary>
public sealed class CheckRuns(NpgsqlDataSource database)
{
    private const int MaxRows = 500;

    /// <summary>Those acquired from one time and before another, oldest first; of very many, the latest.</summary>
    public async Task<List<CheckRun>> BetweenAsync(
        string instrumentId,
        string samplePattern,
        DateTimeOffset from,
        DateTimeOffset before,
        CancellationToken cancellationToken
    )
    {
        // The subqueries hide the values from the planner, which would else plan afresh for each run.
        var checks = await database
            .Command(
                $"""
                select acquired as acquired_at, setup, readings from observations
                where instrument = (select $1) and acquired >= (select $2) and acquired < (select $3)
                    and not ladder and readings is not null
                    and {Observations.SampleBeginsLike("$4")} and {Observations.SampleFits("$4")}
                order by acquired desc, run desc limit {MaxRows}
                """,
                [instrumentId, from, before, samplePattern]
            )
            .RowsAsync<Row>(cancellationToken);
        return
        [
            .. checks
                .Select(row => new CheckRun(row.AcquiredAt, row.Setup, StoredJson.Read<Readings>(row.Readings)))
                .Reverse(),
        ];
    }

    private sealed record Row(DateTimeOffset AcquiredAt, string Setup, string Readings);
}
