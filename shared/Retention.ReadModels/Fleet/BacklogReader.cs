using Npgsql;
using Retention.Contracts.Api;
using Retention.Contracts.Runs;
using Retention.Store;
using Retention.Store.Outbox;

namespace Retention.ReadModels.Fleet;

public sealed class BacklogReader(NpgsqlDataSource database, TimeProvider clock)
{
    public async Task<Backlog> ReadAsync(CancellationToken cancellationToken)
    {
        var waiting = (
            await database
                .CreateCommand(
                    $"""
                    select status, count(*)::int, min(updated_at) from mt_doc_run
                    where is_pending and data -> 'order' ->> 'batch' is null group by status
                    union all select '{RunStatus.Parked}', count(*)::int, null from mt_doc_run
                    where status = '{RunStatus.Parked}'
                    union all select 'outbox', count(*)::int, min(created) from outbox where lane = {(int)Lane.Live}
                    """
                )
                .RowsAsync<(string Where, int Count, DateTimeOffset? Since)>(cancellationToken)
        ).ToDictionary(row => row.Where);
        int Count(string where) => waiting.GetValueOrDefault(where).Count;
        double Age(string where) =>
            Math.Max(0, (clock.GetUtcNow() - waiting.GetValueOrDefault(where).Since)?.TotalSeconds ?? 0);
        return new Backlog(
            [
                .. Enum.GetValues<RunStatus>()
                    .Where(status => status < RunStatus.Complete)
                    .Select(status => new StageBacklog(status, Count($"{status}"), Age($"{status}"))),
            ],
            Count($"{RunStatus.Parked}"),
            Count("outbox"),
            Age("outbox")
        );
    }
}
