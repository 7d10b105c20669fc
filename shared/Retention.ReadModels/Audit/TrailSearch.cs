using System.Globalization;
using System.Text;
using Npgsql;
using Retention.Contracts.Api;
using Retention.Contracts.Audit;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Science;
using Retention.Store;
using Retention.Store.Events;

namespace Retention.ReadModels.Audit;

/// <summary>Finds entries across all streams, the latest first.</summary>
public sealed class TrailSearch(NpgsqlDataSource database, History history)
{
    // Written with a fixed width in UTC, so that the order of the text is that of time.
    private const string At = "(headers ->> 'at') collate \"C\"";
    private const string NotAService = "headers ->> 'actor' not like 'service/%'";

    /// <summary>What <see cref="TrailFilter.Kind"/> can be.</summary>
    public static IReadOnlyList<string> Kinds { get; } =
    [.. StreamKind.All.Keys.Order(StringComparer.Ordinal), .. DomainEvent.Types.Keys.Order(StringComparer.Ordinal)];

    /// <param name="sites">The sites to look in; null for all.</param>
    /// <param name="accounts">Whether accounts and sign-ins may be shown.</param>
    /// <param name="after">The <see cref="TrailPage.Next"/> of the page before.</param>
    public async Task<OperationResult<TrailPage>> FindAsync(
        TrailFilter filter,
        IReadOnlyList<string>? sites,
        bool accounts,
        string? after,
        int most,
        CancellationToken cancellationToken
    )
    {
        var kind = Sql.Typed(filter.Kind)?.ToLowerInvariant();
        if (kind is not null && !Kinds.Contains(kind))
            return Refusal.Invalid(
                $"'{filter.Kind}' is no kind of event or stream. These are: {string.Join(", ", Kinds)}."
            );
        long? place = long.TryParse(after, NumberStyles.None, CultureInfo.InvariantCulture, out var sequence)
            ? sequence
            : null;
        if (place is null && !string.IsNullOrEmpty(after))
            return Refusal.Invalid("'after' must be the 'next' of an earlier page.");

        var people = await database
            .Command("select data ->> 'name', data ->> 'fullName' from mt_doc_account", [])
            .RowsAsync<(string Account, string FullName)>(cancellationToken);
        var fullNames = people.DistinctBy(one => one.Account).ToDictionary(one => one.Account, one => one.FullName);

        // Not in a subquery, which would hide from the planner whether the site has many entries or few.
        string? site = null;
        if (Sql.TypedId(filter.Site) is { } siteId)
        {
            site = await database
                .Command("select data ->> 'site' from mt_doc_laboratory where id = $1", [siteId])
                .ValueAsync<string>(cancellationToken);
            if (site is null)
                return new TrailPage([], null);
        }

        (string Sql, object? Value)[] parts =
        [
            // With one site the index gives the order too.
            sites is [var only]
                ? ("headers ->> 'site' = ?", only)
                : ("headers ->> 'site' = any(?)", sites?.ToArray()),
            ("split_part(stream_id, '/', 1) <> all(?)", accounts ? null : AuditScope.AccountKinds.ToArray()),
            ("stream_id = ?", Sql.TypedId(filter.Run) is { } run ? StreamKind.StreamOf<Run>(run) : null),
            ("headers ->> 'instrument' = ?", Sql.TypedId(filter.Instrument)),
            ("headers ->> 'site' = ?", site),
            (
                kind is not null && StreamKind.All.ContainsKey(kind) ? "split_part(stream_id, '/', 1) = ?" : "type = ?",
                kind
            ),
            ($"{At} >= ?", filter.From?.UtcDateTime.ToString("O")),
            ($"{At} < ?", filter.To?.UtcDateTime.ToString("O")),
            ($"({At}, seq_id) < ((select headers ->> 'at' from mt_events where seq_id = ?), ?)", place),
        ];
        var found = Sql.Typed(filter.Person) is { } person
            ? await ReadOfActorsAsync(ActorsNamed(person, fullNames), parts, most + 1, cancellationToken)
            : await ReadAsync(parts, most + 1, cancellationToken);
        var lines = await TellAsync([.. found.Take(most).Select(row => row.Kept)], cancellationToken);
        return new TrailPage(
            lines.ConvertAll(line => line with { FullName = fullNames.GetValueOrDefault(line.Entry.Actor) }),
            found.Count > most ? found[most - 1].Sequence.ToString(CultureInfo.InvariantCulture) : null
        );
    }

    /// <summary>
    /// The account of that name, or else those whose full name has every word that was typed, in any order.
    /// </summary>
    private static string[] ActorsNamed(string typed, Dictionary<string, string> fullNames)
    {
        if (fullNames.ContainsKey(typed.ToLowerInvariant()))
            return [typed];
        var words = WordsOf(typed);
        bool Fits(string fullName)
        {
            var own = WordsOf(fullName);
            // A Japanese or Chinese name is written with or without its blank.
            return (words.Length > 0 && words.All(own.Contains)) || string.Concat(words) == string.Concat(own);
        }
        return [typed, .. fullNames.Where(person => Fits(person.Value)).Select(person => person.Key)];
    }

    private static string[] WordsOf(string name) =>
        Accents
            .Compose(name)
            .ToLowerInvariant()
            .Replace(',', ' ')
            .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    // One actor at a time, since only then does the index give the order. It leaves out the services, whose entries
    // are most of the trail.
    private async Task<List<(long Sequence, KeptEntry Kept)>> ReadOfActorsAsync(
        string[] actors,
        (string Sql, object? Value)[] parts,
        int most,
        CancellationToken cancellationToken
    )
    {
        List<(long Sequence, KeptEntry Kept)> found = [];
        foreach (var actor in actors)
        {
            var isService = actor.StartsWith("service/", StringComparison.OrdinalIgnoreCase);
            var condition = $"lower(headers ->> 'actor') = lower(?) and {(isService ? "true" : NotAService)}";
            found.AddRange(await ReadAsync([.. parts, (condition, actor)], most, cancellationToken));
        }
        return
        [
            .. found
                .DistinctBy(row => row.Sequence)
                .OrderByDescending(row => (row.Kept.Entry.At, row.Sequence))
                .Take(most),
        ];
    }

    /// <param name="parts">Those with no value are left out.</param>
    private async Task<List<(long Sequence, KeptEntry Kept)>> ReadAsync(
        (string Sql, object? Value)[] parts,
        int most,
        CancellationToken cancellationToken
    )
    {
        var conditions = parts.Where(part => part.Value is not null).ToList();
        var where = string.Join(
            " and ",
            conditions.Select((part, i) => part.Sql.Replace("?", $"${i + 1}")).Prepend("true")
        );
        var sql = $"""
            select seq_id, headers ->> '{UnitOfWork.EnvelopeHeader}' from mt_events where {where}
            order by {At} desc, seq_id desc limit {most}
            """;
        var found = await database.SearchAsync<(long Sequence, string Envelope)>(
            sql,
            conditions.Select(part => part.Value),
            cancellationToken
        );
        return found.ConvertAll(row =>
            (row.Sequence, new KeptEntry(Entry.Open(Encoding.UTF8.GetBytes(row.Envelope)), Sha.Of(row.Envelope)))
        );
    }

    // Only a person's change shows before and after, and only that needs the rest of its stream.
    private async Task<List<TrailLine>> TellAsync(List<KeptEntry> entries, CancellationToken cancellationToken)
    {
        var told = new Dictionary<string, HistoryLine>();
        foreach (
            var stream in entries
                .Where(kept => kept.Entry.Version > 1 && Actors.IsPerson(kept.Entry.Actor))
                .Select(kept => kept.Entry.Stream)
                .Distinct()
        )
        {
            foreach (var line in await history.OfAsync(stream, cancellationToken))
                told[line.Hash] = line;
        }
        return
        [
            .. entries.Select(kept => new TrailLine(
                told.GetValueOrDefault(kept.Hash) ?? History.Line(kept, []),
                kept.Entry.Site,
                kept.Entry.InstrumentId
            )),
        ];
    }

    internal sealed class TrailIndexes : SchemaPart
    {
        // No query compares whole documents, and sorting them would be nearly half of each automatic 'analyze'.
        public override string Sql =>
            $"""
                alter table mt_events alter data set statistics 0, alter headers set statistics 0;
                create index if not exists trail_by_time on mt_events ({At});
                create index if not exists trail_by_instrument on mt_events ((headers ->> 'instrument'), {At});
                create index if not exists trail_by_site on mt_events ((headers ->> 'site'), {At});
                create index if not exists trail_by_kind on mt_events (split_part(stream_id, '/', 1), {At})
                where split_part(stream_id, '/', 1) <> '{Run.Kind}';
                create index if not exists trail_by_type on mt_events (type, {At});
                create index if not exists trail_by_person on mt_events (lower(headers ->> 'actor'), {At})
                where {NotAService}
                """;
    }
}
