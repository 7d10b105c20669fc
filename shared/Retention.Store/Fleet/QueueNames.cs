using Npgsql;
using Retention.Store.Journaling;

namespace Retention.Store.Fleet;

/// <summary>The queues that any process of the fleet has consumed from. AMQP can count a queue's messages, but cannot list queues.</summary>
public sealed class QueueNames(NpgsqlDataSource database)
{
    public Task AddAsync(IEnumerable<string> names, CancellationToken cancellation) =>
        database
            .Command(
                "insert into cluster_queues select unnest($1::text[]) on conflict do nothing",
                [names.Order(StringComparer.Ordinal).ToArray()]
            )
            .RunAsync(cancellation);

    public Task<List<string>> ListAsync(CancellationToken cancellation) =>
        database.CreateCommand("select name from cluster_queues order by name").TextsAsync(cancellation);

    private sealed class Table : SchemaPart
    {
        public override string Sql => "create table if not exists cluster_queues (name text primary key)";
    }
}
