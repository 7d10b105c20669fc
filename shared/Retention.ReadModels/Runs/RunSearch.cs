using System.Globalization;
using System.Runtime.CompilerServices;
using Npgsql;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Store;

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
public sealed class RunSearch(NpgsqlDataSource database)
{
    private const int WalkingPage = 200;

    // Fewer characters, such as a lot's number, would begin some run's id by chance.
    private const int MinIdPrefix = 6;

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
            (select from sequences_holding(d.id) as s(id) where s.id <> ?))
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
            ($"{RunIndexes.SampleKey} = md5(lower(?))", Sql.Typed(filter.Sample)),
            ("status = ?", filter.Status?.ToString()),
            ("acquired_at >= ?", filter.From?.ToUniversalTime()),
            ("acquired_at < ?", filter.To?.ToUniversalTime()),
        ];
        var given = parts.Where(part => part.Value is not null).ToList();
        List<string> conditions = ["true", .. given.Select(part => part.Sql)];
        List<object> values = [.. given.Select(part => part.Value!)];
        if (filter.OlderIntegrator == true)
            conditions.Add(RunIndexes.HasOlderIntegration);
        if (Sql.Typed(filter.Search) is { } search)
            conditions.Add(Holds(Run.Searchable(search), values));
        return (string.Join(" and ", conditions), values);
    }

    /// <summary>The runs that a statement's ending, from <c>where</c> on, selects. The table is called d.</summary>
    internal static async Task<IReadOnlyList<Run>> ReadAsync(
        NpgsqlDataSource database,
        string ending,
        IEnumerable<object> values,
        CancellationToken cancellationToken
    )
    {
        var rows = await database.SearchAsync<string>(
            $"select data from mt_doc_run d {ending}",
            values,
            cancellationToken
        );
        return rows.ConvertAll(StoredJson.Read<Run>);
    }

    // The first condition is the one that the index serves. The second is exact, and spelled so that the planner takes
    // it to hold nearly always.
    private static string Holds(string text, List<object> values)
    {
        const string inName = """
            (search_key(search_text) like '%' || replace(replace(replace(search_key(?), '\', '\\'), '%', '\%'), '_', '\_') || '%'
                and strpos(search_text, ?) <> 0)
            """;
        values.AddRange(text, text);
        if (text.Length < MinIdPrefix || !text.All(char.IsAsciiHexDigit))
            return inName;
        values.AddRange(text, text + "g");
        return $"({inName} or id >= ? and id < ?)";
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
        return await ReadAsync(
            database,
            $"where {where.Condition} order by acquired_at desc, id desc limit {most}",
            where.Values,
            cancellationToken
        );
    }
}
