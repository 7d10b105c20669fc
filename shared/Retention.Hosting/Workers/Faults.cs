using System.Net.Sockets;
using Npgsql;
using Retention.Store.Content;

namespace Retention.Hosting.Workers;

public static class Faults
{
    /// <summary>
    /// Whether a fault lies with the database, S3, the cluster or the network, and so says nothing about the work itself.
    /// </summary>
    public static bool IsTransient(Exception? fault) =>
        fault switch
        {
            null => false,
            NpgsqlException { IsTransient: true }
            or TimeoutException
            or SocketException
            or OperationCanceledException => true,
            ContentUnavailableException => true,
            PostgresException refusal => IsFailover(refusal.SqlState),
            // The driver's own faults are about the connection, as when none of several hosts is the primary.
            NpgsqlException => true,
            OrleansException or ObjectDisposedException => true,
            AggregateException all => all.InnerExceptions.Any(IsTransient),
            _ => IsTransient(fault.InnerException),
        };

    // A standby refuses to write until it is promoted, and PgBouncer reports a lost server as a protocol violation.
    private static bool IsFailover(string sqlState) =>
        sqlState is PostgresErrorCodes.ReadOnlySqlTransaction or PostgresErrorCodes.ProtocolViolation;
}
