using Npgsql;

namespace Retention.Platform.Tests.Harness;

/// <summary>Statements on a database that the calling test owns.</summary>
internal static class OwnerSql
{
    /// <summary>What an owner says first, to get past the triggers.</summary>
    public const string Unguarded = "set session_replication_role = replica;";

    public static Task RunAsync(string database, string sql, params object[] values) =>
        ScalarAsync<object>(database, sql, values);

    /// <summary>The values stand in the text as @0, @1 and so on.</summary>
    public static async Task<T> ScalarAsync<T>(string database, string sql, params object[] values)
    {
        await using var connection = await OpenAsync(database);
        await using var command = new NpgsqlCommand(sql, connection);
        foreach (var (i, value) in values.Index())
            command.Parameters.AddWithValue($"{i}", value);
        return (T)(await command.ExecuteScalarAsync())!;
    }

    public static async Task<NpgsqlConnection> OpenAsync(string database)
    {
        var connection = new NpgsqlConnection($"{database};Pooling=false;GSS Encryption Mode=Disable");
        await connection.OpenAsync();
        return connection;
    }
}
