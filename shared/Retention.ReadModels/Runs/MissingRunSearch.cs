using Npgsql;
using Retention.Contracts.Api;
using Retention.Contracts.Streams;
using Retention.ReadModels.Fleet;
using Retention.Store;

namespace Retention.ReadModels.Runs;

/// <summary>Tells an agent which of the runs that it has sent are not in the store.</summary>
public sealed class MissingRunSearch(NpgsqlDataSource database)
{
    public async Task<MissingRuns> FindAsync(
        string instrumentId,
        IEnumerable<string> ids,
        CancellationToken cancellationToken
    )
    {
        // One statement, so that both answers are one server's.
        var (missing, origin) = await database
            .Command(
                $"""
                select array(select asked from unnest($2) asked
                             where (select instrument_id from mt_doc_run where id = asked) is distinct from $1),
                       {StoreGeneration.Origin}
                """,
                [instrumentId, ids.Select(Names.IdOf).ToArray()]
            )
            .ValueAsync<(string[] Missing, string? Origin)>(cancellationToken);
        return new MissingRuns(missing, StoreGeneration.Of(origin));
    }
}
