using Npgsql;

namespace Retention.Platform.Tests.Batches;

/// <summary>
/// Locks a run's stream, so that a batch stands still in the middle of the commit that would revise it.
/// </summary>
internal sealed class HeldRun(string database) : IAsyncDisposable
{
    private readonly NpgsqlConnection connection = new($"{database};Pooling=false");

    public async Task HoldAsync(string id)
    {
        await connection.OpenAsync();
        await using var transaction = new NpgsqlCommand("begin", connection);
        await transaction.ExecuteNonQueryAsync();
        await using var command = new NpgsqlCommand("select id from mt_streams where id = $1 for update", connection)
        {
            Parameters = { new() { Value = $"run/{id}" } },
        };
        Assert.NotNull(await command.ExecuteScalarAsync());
    }

    /// <summary>Waits until a commit is held up.</summary>
    public Task ReachedAsync() =>
        Until.TrueAsync(async () =>
        {
            await using var command = new NpgsqlCommand(
                "select exists (select from pg_locks where not granted and pg_backend_pid() = "
                    + "any(pg_blocking_pids(pid)))",
                connection
            );
            return (bool)(await command.ExecuteScalarAsync())!;
        });

    public ValueTask DisposeAsync() => connection.DisposeAsync();
}
