using System.Text;
using Marten;
using Npgsql;
using Retention.Contracts.Streams;
using Retention.Store.Outbox;

namespace Retention.Store.Journaling;

/// <summary>An entry as the store keeps it.</summary>
/// <param name="Hash">The SHA-256 of its envelope.</param>
public sealed record KeptEntry(Entry Entry, string Hash);

/// <summary>The one door to the streams. It keeps Marten's writing side to itself, so that no service can append around it.</summary>
public sealed class Journal : IDisposable
{
    private readonly NpgsqlDataSource database;

    public Journal(NpgsqlDataSource database, TimeProvider clock, OutboxSignal outbox)
    {
        (this.database, Clock, Outbox) = (database, clock, outbox);
        Marten = DocumentStore.For(options => Schema.Configure(options, database));
    }

    internal DocumentStore Marten { get; }

    internal TimeProvider Clock { get; }

    internal OutboxSignal Outbox { get; }

    /// <summary>Starts a set of changes that are saved together or not at all.</summary>
    public Commit Begin(string actor, string? reason = null) =>
        new(this, actor, string.IsNullOrWhiteSpace(reason) ? null : reason.Trim());

    /// <summary>For searching the read models. Filter on an enumeration only where it is a duplicated column.</summary>
    public IQuerySession Query() => Marten.QuerySession();

    public async Task<T?> LoadAsync<T>(string id, CancellationToken cancellation = default)
        where T : StreamState
    {
        await using var query = Query();
        return await query.LoadAsync<T>(id, cancellation);
    }

    /// <summary>Those of the streams that exist, in no particular order.</summary>
    public async Task<IReadOnlyList<T>> LoadAsync<T>(IEnumerable<string> ids, CancellationToken cancellation = default)
        where T : StreamState
    {
        await using var query = Query();
        return await query.LoadManyAsync<T>(cancellation, [.. ids]);
    }

    /// <summary>
    /// Appends what a decision makes of a stream's state, deciding again whenever another writer came first. For changes that
    /// need not be shown the other writer's.
    /// </summary>
    public async Task<T?> UpdateAsync<T>(
        string id,
        string actor,
        Func<T?, IEnumerable<DomainEvent>> decide,
        string? reason = null,
        CancellationToken cancellation = default
    )
        where T : StreamState, IStream<T>
    {
        while (true)
        {
            var state = await LoadAsync<T>(id, cancellation);
            var events = decide(state).ToList();
            if (events.Count == 0)
                return state;
            var commit = Begin(actor, reason);
            state = state is null ? commit.Start<T>(id, events) : commit.Append(state, events);
            if (await commit.TrySaveAsync(cancellation))
                return state;
        }
    }

    /// <summary>A stream's entries from first to last, read from their envelopes.</summary>
    public async Task<IReadOnlyList<KeptEntry>> HistoryAsync(string stream, CancellationToken cancellation = default) =>
        await database
            .Command(
                $"select headers ->> '{Commit.EnvelopeHeader}', headers ->> '{Commit.HashHeader}' from mt_events where stream_id = $1 order by version",
                [stream]
            )
            .RowsAsync(
                row => new KeptEntry(Entry.Open(Encoding.UTF8.GetBytes(row.GetString(0))), row.GetString(1)),
                cancellation
            );

    public void Dispose() => Marten.Dispose();
}
