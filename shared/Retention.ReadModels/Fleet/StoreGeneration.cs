using Npgsql;
using Retention.Contracts.Streams;
using Retention.Store;

namespace Retention.ReadModels.Fleet;

/// <summary>A name for the database that changes whenever the database may have been set back.</summary>
/// <remarks>
/// A promoted standby, a restored disk and a recovery to a point in time are all another postmaster. A dump that is
/// restored into the same one makes new tables. A plain restart changes the name too, which costs only a check.
/// </remarks>
public sealed class StoreGeneration(NpgsqlDataSource database)
{
    /// <summary>An expression whose value <see cref="Of"/> takes. It is null on a standby.</summary>
    internal const string Origin = """
        case when not pg_is_in_recovery() then concat_ws(' ', extract(epoch from pg_postmaster_start_time()),
            'mt_events'::regclass::oid, (select oid from pg_database where datname = current_database())) end
        """;

    private const int Length = 16;

    /// <summary>The generation, and the highest number that an event has drawn in it.</summary>
    /// <exception cref="NpgsqlException">The server is a standby.</exception>
    public async Task<(string Name, long LastNumber)> ReadAsync(CancellationToken cancellationToken)
    {
        var (origin, lastNumber) = await database
            .Command($"select {Origin}, last_value from mt_events_sequence", [])
            .ValueAsync<(string? Origin, long LastNumber)>(cancellationToken);
        return (Of(origin), lastNumber);
    }

    // What a standby lacks may only be late, and must not be taken for lost.
    internal static string Of(string? origin) =>
        origin is null ? throw new NpgsqlException("The database is a standby.") : Sha.Of(origin)[..Length];
}
