using System.Text;
using Npgsql;
using Retention.Contracts.Streams;

namespace Retention.Store.Events;

/// <summary>Folds every stream again and replaces its read model.</summary>
internal static class Rebuild
{
    /// <summary>Raise this whenever a fold changes: the next start then rebuilds.</summary>
    public const string Shape = "2";

    private const int StatesInOneWrite = 500;

    /// <summary>Also changes, by itself, with a state's fields and with the columns that repeat them.</summary>
    public static string ShapeWith(string tables) =>
        Sha.Of(
            Shape
                + tables
                + string.Join(
                    ' ',
                    StreamKind
                        .All.Values.SelectMany(kind =>
                            kind.State.GetProperties().Select(property => $"{kind.Name}.{property.Name}")
                        )
                        .Order(StringComparer.Ordinal)
                )
        );

    public static async Task AllAsync(
        EventStore eventStore,
        NpgsqlDataSource database,
        CancellationToken cancellationToken
    )
    {
        await using var command = database.CreateCommand(
            $"select headers ->> '{UnitOfWork.EnvelopeHeader}' from mt_events order by stream_id, version"
        );
        command.CommandTimeout = 0;
        await using var rows = await command.ExecuteReaderAsync(cancellationToken);
        var states = new List<StreamState>();
        while (await rows.ReadAsync(cancellationToken))
        {
            var envelope = Encoding.UTF8.GetBytes(rows.GetString(0));
            var entry = Entry.Open(envelope);
            if (entry.Version > 1)
            {
                states[^1] = StreamKind.Fold(states[^1], entry, Sha.Of(envelope));
                continue;
            }
            if (states.Count == StatesInOneWrite)
                await WriteAsync(eventStore, states, cancellationToken);
            states.Add(StreamKind.Fold(null, entry, Sha.Of(envelope)));
        }
        await WriteAsync(eventStore, states, cancellationToken);
    }

    private static async Task WriteAsync(
        EventStore eventStore,
        List<StreamState> states,
        CancellationToken cancellationToken
    )
    {
        await using var session = eventStore.Marten.LightweightSession();
        session.StoreObjects(states);
        await session.SaveChangesAsync(cancellationToken);
        states.Clear();
    }
}
