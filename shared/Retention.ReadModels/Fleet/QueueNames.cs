using Npgsql;
using Retention.Store;
using Retention.Store.Events;

namespace Retention.ReadModels.Fleet;

/// <summary>
/// The queues that any process of the fleet has consumed from. AMQP can count a queue's messages, but cannot list
/// queues.
/// </summary>
public sealed class QueueNames(NpgsqlDataSource database)
{
    public Task AddAsync(IEnumerable<string> names, CancellationToken cancellationToken) =>
        database
            .Command(
                "insert into cluster_queues select unnest($1::text[]) on conflict do nothing",
                [names.Order(StringComparer.Ordinal).ToArray()]
            )
            .RunAsync(cancellationToken);

    public Task<List<string>> ListAsync(CancellationToken cancellationToken) =>
        database.CreateCommand("select name from cluster_queues order by name").RowsAsync<string>(cancellationToken);

    internal sealed class Table : SchemaPart
    {
        public override string Sql => "create table if not exists cluster_queues (name text primary key)";
    }
}
