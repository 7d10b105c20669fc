using Npgsql;
using Retention.Contracts.Api;
using Retention.Contracts.Streams;
using Retention.Store;

namespace Retention.ReadModels.Runs;

/// <summary>Tells an agent which of the runs that it has sent are not in the store.</summary>
public sealed class MissingRunSearch(NpgsqlDataSource database)
{
    private const int GenerationLength = 16;

    public async Task<MissingRuns> FindAsync(
        string instrumentId,
        IEnumerable<string> ids,
        CancellationToken cancellationToken
    )
    {
        // A promoted standby, a restored disk and a recovery to a point in time all start another postmaster. A dump
        // that is restored into the same one makes new tables. One statement, so that both answers are one server's.
        var (missing, origin) = await database
            .Command(
                """
                select array(select asked from unnest($2) asked
                             where (select instrument_id from mt_doc_run where id = asked) is distinct from $1),
                       concat_ws(' ', extract(epoch from pg_postmaster_start_time()), 'mt_events'::regclass::oid,
                                 (select oid from pg_database where datname = current_database()))
                """,
                [instrumentId, ids.Select(Names.IdOf).ToArray()]
            )
            .ValueAsync<(string[] Missing, string Origin)>(cancellationToken);
        return new MissingRuns(missing, Sha.Of(origin)[..GenerationLength]);
    }
}
