using System.Globalization;
using System.Runtime.CompilerServices;
using Retention.Contracts.Runs;
using Retention.Science.Peaks;
using Retention.Store;
using Retention.Store.Events;

namespace Retention.ReadModels.Runs;

/// <summary>
/// A place in a list of runs. Unlike a page number it costs the same at any depth, and holds while runs arrive.
/// </summary>
public sealed record RunCursor(DateTimeOffset AcquiredAt, string Id)
{
    public static RunCursor At(Run run) => new(run.AcquiredAt, run.Id);

    public static RunCursor? Parse(string? text) =>
        text?.Split('-') is [var ticks, var id]
        && long.TryParse(ticks, CultureInfo.InvariantCulture, out var value)
        && value <= DateTime.MaxValue.Ticks
            ? new RunCursor(new DateTimeOffset(value, TimeSpan.Zero), id)
            : null;

    public override string ToString() => $"{AcquiredAt.UtcTicks}-{Id}";
}

/// <summary>Finds runs, the last acquired first.</summary>
public sealed class RunSearch(EventStore eventStore)
{
    private const int WalkingPage = 200;

    /// <param name="sites">The sites to look in; null for all.</param>
    public Task<IReadOnlyList<Run>> FindAsync(
        RunFilter filter,
        IReadOnlyList<string>? sites,
        RunCursor? after,
        int most,
        CancellationToken cancellationToken = default
    ) => PageAsync(Where(filter, sites), after, most, cancellationToken);

    /// <summary>Every run that fits, in pages, so that any number can be walked in flat memory.</summary>
    public IAsyncEnumerable<IReadOnlyList<Run>> WalkAsync(
        RunFilter filter,
        IReadOnlyList<string>? sites,
        CancellationToken cancellationToken = default
    ) => WalkAsync(Where(filter, sites), cancellationToken);

    /// <summary>The runs of a ladder's instrument that were acquired within its reach, or that name it.</summary>
    public IAsyncEnumerable<IReadOnlyList<Run>> ConcernedByAsync(
        Run ladder,
        (DateTimeOffset? From, DateTimeOffset? To) reach,
        CancellationToken cancellationToken = default
    )
    {
        var (within, values) = Where(
            new RunFilter
            {
                Instrument = ladder.InstrumentId,
                From = reach.From,
                To = reach.To,
            },
            null
        );
        return WalkAsync(($"({within} or named_ladder = ?)", [.. values, ladder.Id]), cancellationToken);
    }

    /// <summary>An instrument's runs that may join a sequence: ladders, and runs that no other sequence holds.</summary>
    /// <param name="sequenceId">The sequence; null for a new one.</param>
    /// <param name="fileNames">Only runs with one of these names, in any letter case; null for any.</param>
    public Task<IReadOnlyList<Run>> FreeAsync(
        string instrumentId,
        string? sequenceId,
        IEnumerable<string>? fileNames,
        int most,
        CancellationToken cancellationToken
    )
    {
        var condition = """
            instrument_id = ? and status <> ? and (data ->> 'isLadder' = 'true' or not exists
            (select from mt_doc_sequence s where s.data -> 'runIds' @> to_jsonb(d.id) and s.id <> ?))
            """;
        List<object> values = [instrumentId, nameof(RunStatus.Void), sequenceId ?? ""];
        if (fileNames is not null)
        {
            condition += " and lower(data -> 'file' ->> 'name') in (select lower(unnest(?::text[])))";
            values.Add(fileNames.Select(Sql.Typed).OfType<string>().ToArray());
        }
        return PageAsync((condition, values), null, most, cancellationToken);
    }

    /// <summary>The filter as a condition on the table of runs, in which each ? stands for one of the values.</summary>
    public static (string Condition, List<object> Values) Where(RunFilter filter, IReadOnlyList<string>? sites)
    {
        (string Sql, object? Value)[] parts =
        [
            // With one site the index gives the order too.
            sites is [var only]
                ? ("site = ?", only)
                : ("site = any(?)", sites?.ToArray()),
            ("site = (select data ->> 'site' from mt_doc_laboratory where id = ?)", Sql.TypedId(filter.Site)),
            ("instrument_id = ?", Sql.TypedId(filter.Instrument)),
            ("data ->> 'methodId' = ?", Sql.TypedId(filter.Method)),
            ("lower(data -> 'labels' ->> 'sample') = lower(?)", Sql.Typed(filter.Sample)),
            (
                "strpos(lower(concat_ws(chr(10), data -> 'file' ->> 'name', data -> 'labels' ->> 'sample', "
                    + "id)), lower(?)) > 0",
                Sql.Typed(filter.Search)
            ),
            ("status = ?", filter.Status?.ToString()),
            (
                "(data -> 'revisions' -> -1 -> 'integration' ->> 'algorithm')::int < ?",
                filter.OlderIntegrator == true ? PeakIntegrator.Version : null
            ),
            ("acquired_at >= ?", filter.From?.ToUniversalTime()),
            ("acquired_at < ?", filter.To?.ToUniversalTime()),
        ];
        var given = parts.Where(part => part.Value is not null).ToList();
        return (
            string.Join(" and ", given.Select(part => part.Sql).Prepend("true")),
            [.. given.Select(part => part.Value!)]
        );
    }

    private async IAsyncEnumerable<IReadOnlyList<Run>> WalkAsync(
        (string, List<object>) where,
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        for (
            RunCursor? after = null;
            await PageAsync(where, after, WalkingPage, cancellationToken) is [.., var last] page;
            after = RunCursor.At(last)
        )
            yield return page;
    }

    private async Task<IReadOnlyList<Run>> PageAsync(
        (string Condition, List<object> Values) where,
        RunCursor? after,
        int most,
        CancellationToken cancellationToken
    )
    {
        if (after is not null)
            where = (
                $"{where.Condition} and (acquired_at, id) < (?, ?)",
                [.. where.Values, after.AcquiredAt, after.Id]
            );
        await using var query = eventStore.Query();
        return await query.QueryAsync<Run>(
            $"where {where.Condition} order by acquired_at desc, id desc limit {most}",
            cancellationToken,
            [.. where.Values]
        );
    }
}
