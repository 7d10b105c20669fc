using Npgsql;

namespace Retention.Store;

/// <summary>
/// Plain statements, in which $1, $2 and so on stand for the values. Running a command disposes of it.
/// </summary>
public static class Sql
{
    public static NpgsqlCommand Command(this NpgsqlDataSource database, string sql, object?[] values) =>
        With(database.CreateCommand(sql), values);

    public static NpgsqlCommand Command(this NpgsqlConnection connection, string sql, object?[] values) =>
        With(new(sql, connection), values);

    /// <summary>For a statement whose time grows with the store.</summary>
    public static NpgsqlCommand Unhurried(this NpgsqlCommand command)
    {
        command.CommandTimeout = 0;
        return command;
    }

    public static async Task<List<T>> RowsAsync<T>(
        this NpgsqlCommand command,
        Func<NpgsqlDataReader, T> read,
        CancellationToken cancellationToken
    )
    {
        await using (command)
        {
            await using var rows = await command.ExecuteReaderAsync(cancellationToken);
            var found = new List<T>();
            while (await rows.ReadAsync(cancellationToken))
                found.Add(read(rows));
            return found;
        }
    }

    public static Task<List<string>> TextsAsync(this NpgsqlCommand command, CancellationToken cancellationToken) =>
        command.RowsAsync(row => row.GetString(0), cancellationToken);

    /// <summary>The first value; the type's default if there is no row.</summary>
    public static async Task<T?> ValueAsync<T>(this NpgsqlCommand command, CancellationToken cancellationToken) =>
        (await command.RowsAsync(row => row.GetFieldValue<T>(0), cancellationToken)).FirstOrDefault();

    /// <summary>Gives the number of rows that it changed.</summary>
    public static async Task<int> RunAsync(this NpgsqlCommand command, CancellationToken cancellationToken)
    {
        await using (command)
            return await command.ExecuteNonQueryAsync(cancellationToken);
    }

    public static DateTimeOffset? TimeAt(this NpgsqlDataReader row, int column) =>
        row.GetFieldValue<DateTimeOffset?>(column);

    public static string? TextAt(this NpgsqlDataReader row, int column) =>
        row.IsDBNull(column) ? null : row.GetString(column);

    /// <summary>What a person typed into a filter, as PostgreSQL can take it; null if nothing.</summary>
    public static string? Typed(string? text) =>
        string.IsNullOrWhiteSpace(text) ? null : text.Trim().Replace('\0', '\uFFFD');

    public static string? TypedId(string? name) => Typed(name) is { } text ? Contracts.Streams.Names.IdOf(text) : null;

    private static NpgsqlCommand With(NpgsqlCommand command, object?[] values)
    {
        foreach (var value in values)
            command.Parameters.AddWithValue(
                value is DateTimeOffset time ? time.ToUniversalTime() : value ?? DBNull.Value
            );
        return command;
    }
}
