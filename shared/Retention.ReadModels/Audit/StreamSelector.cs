using Npgsql;
using Retention.Contracts.Audit;
using Retention.Contracts.Instruments;
using Retention.Contracts.Runs;
using Retention.Contracts.Sequences;
using Retention.Contracts.Streams;
using Retention.Contracts.Studies;
using Retention.Science;
using Retention.Store;
using Retention.Store.Content;

namespace Retention.ReadModels.Audit;

/// <summary>
/// Finds the streams that the export of a run, a sequence or a period needs. It reads events, not read models.
/// </summary>
public sealed class StreamSelector(NpgsqlDataSource database, ContentStore contents)
{
    /// <summary>The streams within a scope that have an entry in the period.</summary>
    public Task<List<string>> ActiveAsync(AuditScope scope, AuditPeriod period, CancellationToken cancellationToken) =>
        database
            .Command(
                """
                select stream_id from mt_events where version = 1 and split_part(stream_id, '/', 1) <> all($1)
                and ($2 or headers ->> 'site' = any($3)) and $4 in ('', headers ->> 'instrument')
                and stream_id in (select stream_id from mt_events
                    where (headers ->> 'at') collate "C" >= $5 and (headers ->> 'at') collate "C" < $6)
                """,
                [
                    AuditScope.SharedKinds.Concat(AuditScope.AccountKinds).ToArray(),
                    scope.Sites is null,
                    scope.Sites?.ToArray() ?? [],
                    scope.Instrument ?? "",
                    (period.From ?? DateTimeOffset.MinValue).UtcDateTime.ToString("O"),
                    (period.To ?? DateTimeOffset.MaxValue).UtcDateTime.ToString("O"),
                ]
            )
            .Unhurried()
            .RowsAsync<string>(cancellationToken);

    /// <summary>
    /// The streams, with the runs of their sequences and studies, all those runs' ladders, and their instruments.
    /// </summary>
    public async Task<List<string>> WithDependenciesAsync(
        IEnumerable<string> chosen,
        CancellationToken cancellationToken
    )
    {
        var streams = new SortedSet<string>(chosen, StringComparer.Ordinal);
        streams.UnionWith(await RunsCitedByAsync(OfKind(streams, Sequence.Kind), cancellationToken));
        streams.UnionWith(await RunsFittedByAsync(OfKind(streams, Study.Kind), cancellationToken));
        streams.UnionWith(await RunsCitedByAsync(OfKind(streams, Run.Kind), cancellationToken));
        var instruments = await database
            .Command(
                """
                select distinct headers ->> 'instrument' from mt_events
                where version = 1 and stream_id = any($1) and headers ->> 'instrument' <> ''
                """,
                [streams.ToArray()]
            )
            .Unhurried()
            .RowsAsync<string>(cancellationToken);
        streams.UnionWith(instruments.Select(StreamKind.StreamOf<Instrument>));
        return [.. streams];
    }

    private static string[] OfKind(IEnumerable<string> streams, string kind) =>
        [.. streams.Where(stream => stream.StartsWith($"{kind}/", StringComparison.Ordinal))];

    private async Task<IEnumerable<string>> RunsCitedByAsync(string[] streams, CancellationToken cancellationToken)
    {
        var ids = await database
            .Command(
                """
                select distinct cited #>> '{}' from mt_events, jsonb_path_query(data, 'lax $.**.runId') cited
                where stream_id = any($1)
                """,
                [streams]
            )
            .Unhurried()
            .RowsAsync<string>(cancellationToken);
        return ids.Select(StreamKind.StreamOf<Run>);
    }

    private async Task<HashSet<string>> RunsFittedByAsync(string[] studies, CancellationToken cancellationToken)
    {
        var fits = await database
            .Command(
                "select distinct data ->> 'result' from mt_events where stream_id = any($1) and type = $2",
                [studies, DomainEvent.NameOf(typeof(StudyFitted))]
            )
            .RowsAsync<string>(cancellationToken);
        var runs = new HashSet<string>();
        foreach (var hash in fits)
        {
            try
            {
                var fit = await contents.ReadAsync<FitRecord>(hash, cancellationToken);
                runs.UnionWith(fit.Runs.Select(run => StreamKind.StreamOf<Run>(run.Id)));
            }
            catch (Exception unusable) when (unusable is InputException or KeyNotFoundException)
            {
                // The verification that follows reports a fit that is damaged or lost.
            }
        }
        return runs;
    }
}
