using Npgsql;

namespace Retention.Store.Batches;

/// <summary>One statement with its rows.</summary>
internal static class Sql
{
    /// <param name="values">They stand in the statement as $1, $2 and so on.</param>
    public static async Task<List<T>> RowsAsync<T>(
        this NpgsqlDataSource database, string sql, object[] values, Func<NpgsqlDataReader, T> read, CancellationToken cancellation)
    {
        await using var command = database.CreateCommand(sql);
        foreach (var value in values)
            command.Parameters.AddWithValue(value);
        await using var rows = await command.ExecuteReaderAsync(cancellation);
        var found = new List<T>();
        while (await rows.ReadAsync(cancellation))
            found.Add(read(rows));
        return found;
    }

    public static Task<List<string>> TextsAsync(this NpgsqlDataSource database, string sql, object[] values, CancellationToken cancellation) =>
        database.RowsAsync(sql, values, row => row.GetString(0), cancellation);
}
