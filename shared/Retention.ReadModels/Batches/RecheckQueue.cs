using Npgsql;
using Retention.Store;
using Retention.Store.Events;

namespace Retention.ReadModels.Batches;

/// <summary>The ladders whose samples must be looked at again, after a batch or a change of column.</summary>
public sealed class RecheckQueue(NpgsqlDataSource database)
{
    /// <summary>Queues every ladder that the batch has revised.</summary>
    public static void Add(UnitOfWork unitOfWork, string batch) =>
        unitOfWork.Execute(
            """
            insert into ladders_to_recheck (run) select run from batch_runs where batch = ? and instrument is not null
            """,
            batch
        );

    /// <summary>Queues ladders by their runs' ids.</summary>
    public static void AddLadders(UnitOfWork unitOfWork, IEnumerable<string> runIds)
    {
        foreach (var id in runIds)
            unitOfWork.Execute("insert into ladders_to_recheck (run) values (?)", id);
    }

    /// <summary>
    /// Hands over the id of one ladder, and tells whether there was one. It stays queued unless that succeeds.
    /// </summary>
    public async Task<bool> TakeAsync(Func<string, Task> recheck, CancellationToken cancellationToken)
    {
        await using var connection = await database.OpenConnectionAsync(cancellationToken);
        await using var transaction = await connection.BeginTransactionAsync(cancellationToken);
        // At random, so that one that keeps failing blocks no other.
        var run = await connection
            .Command(
                """
                delete from ladders_to_recheck where id = (select id from ladders_to_recheck order by random()
                limit 1 for update skip locked) returning run
                """,
                []
            )
            .ValueAsync<string>(cancellationToken);
        if (run is null)
            return false;
        await recheck(run);
        await transaction.CommitAsync(cancellationToken);
        return true;
    }

    internal sealed class Table : SchemaPart
    {
        public override string Sql =>
            """
                create table if not exists ladders_to_recheck (id bigint generated always as identity primary key,
                    run text not null)
                """;
    }
}
