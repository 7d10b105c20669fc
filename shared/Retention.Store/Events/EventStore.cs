using System.Text;
using Marten;
using Npgsql;
using Retention.Contracts.Streams;
using Retention.Store.Content;
using Retention.Store.Outbox;

namespace Retention.Store.Events;

/// <summary>An entry as the store keeps it.</summary>
/// <param name="Hash">The SHA-256 of its envelope.</param>
public sealed record KeptEntry(Entry Entry, string Hash);

/// <summary>
/// Reads and appends to streams. Marten's writing side is internal, so no service can bypass the hash chain.
/// </summary>
public sealed class EventStore : IDisposable
{
    private readonly NpgsqlDataSource database;

    public EventStore(
        NpgsqlDataSource database,
        TimeProvider clock,
        OutboxSignal outbox,
        StoreExtensions extensions,
        ContentStore contents
    )
    {
        Contents = contents;
        this.database = database;
        Clock = clock;
        Outbox = outbox;
        Extensions = extensions;
        Marten = DocumentStore.For(options => Schema.Configure(options, database, extensions.SchemaParts));
    }

    /// <summary>The content that the events refer to.</summary>
    public ContentStore Contents { get; }

    internal DocumentStore Marten { get; }

    /// <summary>How the store maps and serialises states, for checks that read its tables directly.</summary>
    public IReadOnlyStoreOptions Options => Marten.Options;

    internal StoreExtensions Extensions { get; }

    internal TimeProvider Clock { get; }

    internal OutboxSignal Outbox { get; }

    /// <summary>Starts a set of changes that are saved together or not at all.</summary>
    public UnitOfWork Begin(string actor, string? reason = null) =>
        new(this, actor, string.IsNullOrWhiteSpace(reason) ? null : reason.Trim());

    /// <summary>For searching the read models. Filter on an enumeration only where it is a duplicated column.</summary>
    public IQuerySession Query() => Marten.QuerySession();

    public async Task<T?> LoadAsync<T>(string id, CancellationToken cancellationToken = default)
        where T : StreamState
    {
        await using var query = Query();
        return await query.LoadAsync<T>(id, cancellationToken);
    }

    /// <summary>Those of the streams that exist, in no particular order.</summary>
    public async Task<IReadOnlyList<T>> LoadAsync<T>(
        IEnumerable<string> ids,
        CancellationToken cancellationToken = default
    )
        where T : StreamState
    {
        await using var query = Query();
        return await query.LoadManyAsync<T>(cancellationToken, [.. ids]);
    }

    /// <summary>
    /// Appends what a decision makes of a stream's state, deciding again whenever another writer came first. For
    /// changes that need not be shown the other writer's.
    /// </summary>
    public async Task<T?> UpdateAsync<T>(
        string id,
        string actor,
        Func<T?, IEnumerable<DomainEvent>> decide,
        string? reason = null,
        CancellationToken cancellationToken = default
    )
        where T : StreamState, IStream<T>
    {
        while (true)
        {
            var state = await LoadAsync<T>(id, cancellationToken);
            var events = decide(state).ToList();
            if (events.Count == 0)
                return state;
            var unitOfWork = Begin(actor, reason);
            state = state is null ? unitOfWork.Start<T>(id, events) : unitOfWork.Append(state, events);
            if (await unitOfWork.TrySaveAsync(cancellationToken))
                return state;
        }
    }

    /// <summary>A stream's entries from first to last, read from their envelopes.</summary>
    public async Task<IReadOnlyList<KeptEntry>> HistoryAsync(
        string stream,
        CancellationToken cancellationToken = default
    )
    {
        var rows = await database
            .Command(
                $"""
                select headers ->> '{UnitOfWork.EnvelopeHeader}', headers ->> '{UnitOfWork.HashHeader}' from mt_events
                where stream_id = $1 order by version
                """,
                [stream]
            )
            .RowsAsync<(string Envelope, string Hash)>(cancellationToken);
        return rows.ConvertAll(row => new KeptEntry(Entry.Open(Encoding.UTF8.GetBytes(row.Envelope)), row.Hash));
    }

    public void Dispose() => Marten.Dispose();
}
