using Npgsql;

namespace Retention.Store.Fleet;

/// <summary>Plain statements, in which $1, $2 and so on stand for the values.</summary>
internal static class Sql
{
    public static NpgsqlCommand With(this NpgsqlCommand command, params object?[] values)
    {
        foreach (var value in values)
            command.Parameters.AddWithValue(value is DateTimeOffset time ? time.ToUniversalTime() : value ?? DBNull.Value);
        return command;
    }

    public static async Task<List<T>> RowsAsync<T>(this NpgsqlCommand command, Func<NpgsqlDataReader, T> read, CancellationToken cancellation)
    {
        await using (command)
        {
            await using var rows = await command.ExecuteReaderAsync(cancellation);
            var found = new List<T>();
            while (await rows.ReadAsync(cancellation))
                found.Add(read(rows));
            return found;
        }
    }

    public static async Task RunAsync(this NpgsqlCommand command, CancellationToken cancellation)
    {
        await using (command)
            await command.ExecuteNonQueryAsync(cancellation);
    }

    public static DateTimeOffset? TimeAt(this NpgsqlDataReader row, int column) => row.GetFieldValue<DateTimeOffset?>(column);

    public static string? TextAt(this NpgsqlDataReader row, int column) => row.IsDBNull(column) ? null : row.GetString(column);
}
