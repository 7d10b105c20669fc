using Npgsql;
using Retention.Science;
using Retention.Store;

namespace Retention.Hosting.Database;

/// <summary>What the server behind a connection string is like.</summary>
/// <param name="Host">Of several hosts, the one that is the primary.</param>
/// <param name="Version">PostgreSQL's major version.</param>
/// <param name="IsPooledByTransaction">Whether a pooler such as PgBouncer shares its sessions among clients.</param>
internal sealed record DatabaseServer(
    string Host,
    int Port,
    int Version,
    string Encoding,
    bool HasStore,
    bool IsPooledByTransaction
)
{
    private const string Utf8 = "UTF8";
    private const string CreateUtf8 = "create database NAME template template0 encoding 'UTF8' locale 'C'";

    // A busy pooler can hand a client the same session twice by chance, but hardly this often.
    private const int PoolerProbes = 5;

    /// <exception cref="InputException">It cannot be reached.</exception>
    public static async Task<DatabaseServer> ReadAsync(string connectionString, CancellationToken cancellationToken)
    {
        try
        {
            var unprepared = new NpgsqlConnectionStringBuilder(connectionString)
            {
                MaxAutoPrepare = 0,
                Pooling = false,
            };
            await using var database = DatabaseConnections.Create(unprepared.ConnectionString);
            await using var connection = await database.OpenConnectionAsync(cancellationToken);
            var (encoding, hasStore) = await connection
                .Command("select current_setting('server_encoding'), to_regclass('mt_events') is not null", [])
                .ValueAsync<(string Encoding, bool HasStore)>(cancellationToken);
            return new DatabaseServer(
                connection.Host!,
                connection.Port,
                connection.PostgreSqlVersion.Major,
                encoding,
                hasStore,
                await SharesSessionsAsync(database, connection, cancellationToken)
            );
        }
        catch (Exception fault)
            when (fault is NpgsqlException or ArgumentException or System.Net.Sockets.SocketException)
        {
            throw Unusable(fault);
        }
    }

    public static InputException Unusable(Exception fault) =>
        new($"The database cannot be used: {fault.Message} Check the connection string, and that the server is up.");

    /// <exception cref="InputException">It cannot hold a store.</exception>
    public void RequireUsable()
    {
        if (Version < PostgresPrograms.MinVersion)
            throw new InputException(
                $"The database is PostgreSQL {Version}, and a store needs version {PostgresPrograms.MinVersion} or later."
            );
        if (Encoding != Utf8 && !HasStore)
            throw new InputException(
                $"The database's encoding is {Encoding}, and a store needs UTF8 to keep names in every script. "
                    + $"Create another: {CreateUtf8}"
            );
    }

    /// <summary>What its operator should know.</summary>
    /// <param name="preparesStatements">Whether Max Auto Prepare is above 0.</param>
    public IEnumerable<string> Warnings(bool preparesStatements)
    {
        if (Encoding != Utf8)
            yield return $"The database's encoding is {Encoding}, not UTF8, so a name with letters beyond ASCII can be "
                + "refused or not found. Make a backup, and restore it into a new database: "
                + CreateUtf8;
        if (IsPooledByTransaction && preparesStatements)
            yield return "The database is behind a pooler in transaction mode, such as PgBouncer. Add "
                + "'Max Auto Prepare=0' to the connection string, unless the pooler keeps track of prepared statements.";
    }

    private static async Task<bool> SharesSessionsAsync(
        NpgsqlDataSource database,
        NpgsqlConnection connection,
        CancellationToken cancellationToken
    )
    {
        Task<int> SessionOfAsync(NpgsqlConnection client) =>
            client.Command("select pg_backend_pid()", []).ValueAsync<int>(cancellationToken);

        // Every pooler makes up the process id that it tells a client.
        var own = await SessionOfAsync(connection);
        if (own == connection.ProcessID)
            return false;
        await using var other = await database.OpenConnectionAsync(cancellationToken);
        for (var probe = 0; probe < PoolerProbes; probe++)
        {
            await using var holding = await other.BeginTransactionAsync(cancellationToken);
            if (await SessionOfAsync(other) == own || await SessionOfAsync(connection) != own)
                return true;
        }
        return false;
    }
}
