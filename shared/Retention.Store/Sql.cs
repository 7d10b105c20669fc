using System.Data;
using Dapper;
using Npgsql;

namespace Retention.Store;

/// <summary>
/// Plain statements, in which $1, $2 and so on stand for the values. Running a command disposes of it.
/// </summary>
/// <remarks>
/// Dapper maps the rows. It does not send the statements: with its named parameters Npgsql would parse and rewrite the
/// text of each, and it would expand lists that PostgreSQL takes as one array.
/// </remarks>
public static class Sql
{
    static Sql()
    {
        DefaultTypeMap.MatchNamesWithUnderscores = true;
        SqlMapper.AddTypeHandler(new Column<DateTimeOffset>(value => (DateTime)value));
        SqlMapper.AddTypeHandler(new Column<string[]>(value => (string[])value));
    }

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

    /// <summary>Every row, as a record whose parameters are named after the columns, a tuple or one value.</summary>
    public static async Task<List<T>> RowsAsync<T>(this NpgsqlCommand command, CancellationToken cancellationToken)
    {
        await using (command)
        {
            await using var rows = await command.ExecuteReaderAsync(cancellationToken);
            var parse = rows.GetRowParser<object>(typeof(T));
            var found = new List<T>();
            while (await rows.ReadAsync(cancellationToken))
                found.Add((T)parse(rows));
            return found;
        }
    }

    /// <summary>
    /// The rows of a search, which is planned for these very values. A plan that was kept from a common value can read
    /// the whole table for a rare one.
    /// </summary>
    /// <param name="sql">A statement in which each ?, or else $1, $2 and so on, stands for one of the values.</param>
    public static async Task<List<T>> SearchAsync<T>(
        this NpgsqlDataSource database,
        string sql,
        IEnumerable<object?> values,
        CancellationToken cancellationToken
    )
    {
        await using var connection = await database.OpenConnectionAsync(cancellationToken);
        await using var transaction = await connection.BeginTransactionAsync(cancellationToken);
        await connection.Command("set local plan_cache_mode = force_custom_plan", []).RunAsync(cancellationToken);
        var rows = await connection.Command(Numbered(sql), [.. values]).RowsAsync<T>(cancellationToken);
        await transaction.CommitAsync(cancellationToken);
        return rows;
    }

    /// <summary>Puts $1, $2 and so on in place of each ?.</summary>
    public static string Numbered(string sql) =>
        string.Concat(sql.Split('?').Select((part, i) => i == 0 ? part : $"${i}{part}"));

    /// <summary>The first row; the type's default if there is none.</summary>
    public static async Task<T?> ValueAsync<T>(this NpgsqlCommand command, CancellationToken cancellationToken) =>
        (await command.RowsAsync<T>(cancellationToken)).FirstOrDefault();

    /// <summary>Gives the number of rows that it changed.</summary>
    public static async Task<int> RunAsync(this NpgsqlCommand command, CancellationToken cancellationToken)
    {
        await using (command)
            return await command.ExecuteNonQueryAsync(cancellationToken);
    }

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

    /// <summary>Tells Dapper how to read a type that Npgsql reports as another.</summary>
    private sealed class Column<T>(Func<object, T> read) : SqlMapper.TypeHandler<T>
    {
        public override T Parse(object value) => read(value);

        public override void SetValue(IDbDataParameter parameter, T? value) => parameter.Value = value;
    }
}
