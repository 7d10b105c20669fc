using System.Data.Common;
using Npgsql;

namespace Retention.Store;

/// <summary>Connects to PostgreSQL with the platform's defaults, which the connection string can overrule.</summary>
public static class DatabaseConnections
{
    private const int PreparedStatements = 64;

    // A result goes in one call to the system, and not in six.
    private const int BufferBytes = 64 << 10;

    // Npgsql would take a promoted standby for a standby for another ten seconds.
    private const int HostRecheckSeconds = 2;

    // A statement with no timeout, as in a verification, then ends about a minute after its server has gone silent.
    private const int KeepAliveIdleSeconds = 20;
    private const int KeepAliveIntervalSeconds = 5;

    public static NpgsqlDataSource Create(string connectionString)
    {
        var given = new DbConnectionStringBuilder { ConnectionString = connectionString };
        var keys = given.Keys.Cast<string>().Select(Normalise).ToHashSet();
        bool IsUnset(string key) => !keys.Contains(Normalise(key));
        var builder = new NpgsqlDataSourceBuilder(connectionString) { Name = "retention" };
        var settings = builder.ConnectionStringBuilder;
        var hosts = (settings.Host ?? "").Split(',', StringSplitOptions.TrimEntries);

        // The same few statements are sent again and again, and planning them costs more than running them.
        if (IsUnset("Max Auto Prepare"))
            settings.MaxAutoPrepare = PreparedStatements;
        // No statement of ours leaves state in its session, and a reset would add seven statements to each use of a
        // connection.
        if (IsUnset("No Reset On Close"))
            settings.NoResetOnClose = true;
        if (IsUnset("Read Buffer Size"))
            settings.ReadBufferSize = BufferBytes;
        if (IsUnset("Write Buffer Size"))
            settings.WriteBufferSize = BufferBytes;
        // Npgsql would otherwise look for Kerberos, and complain on every machine without it.
        if (IsUnset("GSS Encryption Mode"))
            settings.GssEncryptionMode = GssEncryptionMode.Disable;
        // Reads must see the last commit, so a standby is of no use even for them.
        if (hosts.Length > 1 && IsUnset("Target Session Attributes"))
            settings.TargetSessionAttributes = "primary";
        if (IsUnset("Host Recheck Seconds"))
            settings.HostRecheckSeconds = HostRecheckSeconds;
        if (IsUnset("Tcp Keepalive") && IsUnset("Tcp Keepalive Time") && !hosts.Any(IsUnixSocket))
        {
            settings.TcpKeepAlive = true;
            settings.TcpKeepAliveTime = KeepAliveIdleSeconds;
            settings.TcpKeepAliveInterval = KeepAliveIntervalSeconds;
        }
        return builder.Build();
    }

    // Npgsql takes a key with or without its spaces, in any letter case.
    private static string Normalise(string key) => key.Replace(" ", "").ToUpperInvariant();

    private static bool IsUnixSocket(string host) => host.StartsWith('@') || Path.IsPathRooted(host);
}
