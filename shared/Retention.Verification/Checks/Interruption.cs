using Npgsql;
using Retention.Store.Content;

namespace Retention.Verification.Checks;

internal static class Interruption
{
    /// <summary>Whether the work was cancelled or a store is out of reach, which says nothing against a record.</summary>
    public static bool Caused(Exception fault) =>
        fault is OperationCanceledException or NpgsqlException or ContentUnavailableException;
}
