using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Npgsql;
using Retention.Contracts.Batches;
using Retention.Contracts.Instruments;
using Retention.Contracts.Streams;
using Retention.Science.Batches;
using Retention.Store;
using Retention.Store.Events;

namespace Retention.ReadModels.Batches;

/// <summary>What a batch did with a run, as a worker records it.</summary>
/// <param name="LadderOf">The id of its instrument, if the run is a ladder or was one.</param>
/// <param name="Offer">The ladder that it is afterwards.</param>
public sealed record RunRecord(BatchRun Report, string? LadderOf = null, LadderVersion? Offer = null);

/// <param name="Unlisted">Runs that the batch's stream does not list yet.</param>
/// <param name="Lately">Runs dealt with since the time that was asked about.</param>
public sealed record BatchProgress(BatchTally Tally, int Unlisted, int Lately);

/// <summary>What batches have done with each of their runs.</summary>
public sealed class BatchTable(NpgsqlDataSource database)
{
    private const int WalkingPage = 500;

    public static void Record(UnitOfWork unitOfWork, string batch, IReadOnlyList<RunRecord> records) =>
        unitOfWork.Execute(
            """
            update batch_runs r
            set outcome = n.outcome, size = nullif(n.size, -1), kinds = n.kinds, held = n.held, report = n.report,
                instrument = nullif(n.instrument, ''), offer = nullif(n.offer, '')
            from unnest(?, ?, ?, ?, ?, ?, ?, ?) n (run, outcome, size, kinds, held, report, instrument, offer),
                 lateral (select ctid from batch_runs where batch = ? and run = n.run offset 0) found
            where r.ctid = found.ctid and r.outcome is null
            """,
            records.Select(record => record.Report.Run).ToArray(),
            records.Select(record => record.Report.Outcome.ToString()).ToArray(),
            records.Select(record => record.Report.Differences is [var largest, ..] ? largest.Size : -1).ToArray(),
            records
                .Select(record =>
                    record.Report.Differences.Aggregate(0, (kinds, difference) => kinds | Bit(difference.Kind))
                )
                .ToArray(),
            records.Select(record => record.Report.AwaitsReview).ToArray(),
            records.Select(record => JsonSerializer.Serialize(record.Report, StoredJson.Options)).ToArray(),
            records.Select(record => record.LadderOf ?? "").ToArray(),
            records
                .Select(record =>
                    record.Offer is null ? "" : JsonSerializer.Serialize(record.Offer, StoredJson.Options)
                )
                .ToArray(),
            batch
        );

    public async Task<BatchProgress> ProgressAsync(
        string batch,
        DateTimeOffset since,
        CancellationToken cancellationToken
    )
    {
        var rows = await database
            .Command(
                """
                select sum(done), sum(failed), sum(skipped), sum(changed), sum(held),
                       (select count(*) from batch_runs
                       where batch = $1 and not listed), sum(cardinality(runs)) filter (where finished > $2)
                from batch_portions where batch = $1 and number > 0
                """,
                [batch, since.ToUniversalTime()]
            )
            .RowsAsync<(int Done, int Failed, int Skipped, int Changed, int Held, int Unlisted, int Recent)>(
                cancellationToken
            );
        return new(
            new(rows[0].Done, rows[0].Failed, rows[0].Skipped, rows[0].Changed, rows[0].Held),
            rows[0].Unlisted,
            rows[0].Recent
        );
    }

    /// <summary>The ids of the runs that a batch has revised or imported, in pages.</summary>
    public async IAsyncEnumerable<IReadOnlyList<string>> RevisedAsync(
        string batch,
        [EnumeratorCancellation] CancellationToken cancellationToken = default
    )
    {
        const string Page =
            "select run from batch_runs where batch = $1 and run > $2 and outcome = 'Done' order by run limit $3";
        for (
            var after = "";
            await database.Command(Page, [batch, after, WalkingPage]).RowsAsync<string>(cancellationToken)
                is [.., var last] page;
            after = last
        )
            yield return page;
    }

    /// <summary>The runs whose results differ, the one with the largest difference first.</summary>
    /// <param name="after">The <c>Next</c> of the page before.</param>
    public async Task<OperationResult<BatchRunPage>> ChangedAsync(
        string batch,
        DifferenceKind? kind,
        string? after,
        int most,
        CancellationToken cancellationToken
    )
    {
        var size = double.PositiveInfinity;
        var run = "";
        if (!string.IsNullOrEmpty(after))
        {
            if (
                after.Split('_') is not [var number, var id]
                || !double.TryParse(number, CultureInfo.InvariantCulture, out size)
            )
                return Refusal.Invalid("'after' must be the 'next' of an earlier page.");
            run = Names.IdOf(id);
        }
        var reports = await database
            .Command(
                """
                select report from batch_runs where batch = $1 and size is not null and (size, run) < ($2, $3)
                    and kinds & $4 <> 0 order by size desc, run desc limit $5
                """,
                [batch, size, run, kind is { } only ? Bit(only) : -1, most + 1]
            )
            .RowsAsync<string>(cancellationToken);
        var found = reports.ConvertAll(StoredJson.Read<BatchRun>);
        var next =
            found.Count > most
                ? string.Create(
                    CultureInfo.InvariantCulture,
                    $"{found[most - 1].Differences[0].Size}_{found[most - 1].Run}"
                )
                : null;
        return new BatchRunPage(
            [
                .. found
                    .Take(most)
                    .Select(one =>
                        kind is null ? one : one with { Differences = [.. one.Differences.Where(d => d.Kind == kind)] }
                    ),
            ],
            next
        );
    }

    /// <summary>The runs that failed or were skipped.</summary>
    public async Task<BatchRunPage> UndoneAsync(
        string batch,
        string? after,
        int most,
        CancellationToken cancellationToken
    )
    {
        var reports = await database
            .Command(
                """
                select report from batch_runs where batch = $1 and outcome <> 'Done' and run > $2 order by run limit $3
                """,
                [batch, Names.IdOf(after ?? ""), most + 1]
            )
            .RowsAsync<string>(cancellationToken);
        var found = reports.ConvertAll(StoredJson.Read<BatchRun>);
        return new BatchRunPage([.. found.Take(most)], found.Count > most ? found[most - 1].Run : null);
    }

    public async Task<DifferenceCounts> CountKindsAsync(string batch, CancellationToken cancellationToken)
    {
        var groups = await database
            .Command(
                "select kinds, count(*) from batch_runs where batch = $1 and size is not null group by kinds",
                [batch]
            )
            .RowsAsync<(int Kinds, int Runs)>(cancellationToken);
        return new([
            .. Enum.GetValues<DifferenceKind>()
                .Select(kind => new KindCount(
                    kind,
                    groups.Where(group => (group.Kinds & Bit(kind)) != 0).Sum(group => group.Runs)
                ))
                .Where(count => count.Runs > 0),
        ]);
    }

    /// <summary>
    /// What the ladders of some instruments are after a batch, or would be after a preview. Null is a run that is none
    /// any more.
    /// </summary>
    public async Task<List<(string Instrument, string Run, LadderVersion? Offer)>> OffersAsync(
        string batch,
        string[] instruments,
        CancellationToken cancellationToken
    )
    {
        var rows = await database
            .Command(
                "select instrument, run, offer from batch_runs where batch = $1 and instrument = any($2)",
                [batch, instruments]
            )
            .RowsAsync<(string Instrument, string Run, string? Offer)>(cancellationToken);
        return rows.ConvertAll(row =>
            (row.Instrument, row.Run, row.Offer is null ? null : StoredJson.Read<LadderVersion>(row.Offer))
        );
    }

    /// <summary>Those of the samples that a batch which changed this ladder is going to revise itself.</summary>
    public Task<List<string>> AwaitedAsync(
        string ladderRun,
        IEnumerable<string> samples,
        CancellationToken cancellationToken
    ) =>
        database
            .Command(
                """
                select sample from mt_doc_batch b, unnest($2) sample
                where b.is_open and b.data ->> 'status' in ('running', 'paused')
                    and b.data -> 'order' ->> 'kind' <> 'preview'
                  and (select outcome = 'Done' from batch_runs where batch = b.id and run = $1)
                  and (select outcome is null from batch_runs where batch = b.id and run = sample)
                """,
                [ladderRun, samples.ToArray()]
            )
            .RowsAsync<string>(cancellationToken);

    /// <summary>
    /// Whether a running batch has yet to revise any of the runs. What builds on them should wait for its
    /// <see cref="BatchSettled"/>.
    /// </summary>
    public async Task<bool> AwaitsAnyAsync(IEnumerable<string> runs, CancellationToken cancellationToken) =>
        (
            await database
                .Command(
                    """
                    select b.id from mt_doc_batch b, unnest($1) wanted
                    where b.is_open and b.data ->> 'status' = 'running' and b.data -> 'order' ->> 'kind' <> 'preview'
                      and (select outcome is null from batch_runs where batch = b.id and run = wanted)
                    limit 1
                    """,
                    [runs.ToArray()]
                )
                .RowsAsync<string>(cancellationToken)
        ).Count > 0;

    private static int Bit(DifferenceKind kind) => 1 << (int)kind;
}
