using Npgsql;
using Retention.Store.Fleet;

namespace Retention.Store.Batches;

/// <summary>One statement with its rows.</summary>
internal static class Statements
{
    /// <param name="values">They stand in the statement as $1, $2 and so on.</param>
    public static Task<List<T>> RowsAsync<T>(
        this NpgsqlDataSource database, string sql, object[] values, Func<NpgsqlDataReader, T> read, CancellationToken cancellation) =>
        database.CreateCommand(sql).With(values).RowsAsync(read, cancellation);

    public static Task<List<string>> TextsAsync(this NpgsqlDataSource database, string sql, object[] values, CancellationToken cancellation) =>
        database.RowsAsync(sql, values, row => row.GetString(0), cancellation);
}
