using System.Diagnostics;
using System.Text;
using JasperFx;
using Marten;
using Marten.Exceptions;
using Npgsql;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Formats;
using Retention.Store.Content;
using Retention.Store.Outbox;

namespace Retention.Store.Events;

/// <summary>
/// Changes to any number of streams. Their events, sealed and chained, the states that follow, the content that they
/// refer to and the messages that they cause reach the database in one transaction. Content for S3, and large content,
/// is stored just before it.
/// </summary>
public sealed class UnitOfWork
{
    /// <summary>The event's header that holds its envelope: as text, which jsonb leaves as it is.</summary>
    public const string EnvelopeHeader = "envelope";

    public const string HashHeader = "hash";

    private readonly EventStore eventStore;
    private readonly string actor;
    private readonly string? reason;
    private readonly Dictionary<string, Change> changes = [];
    private readonly Dictionary<string, ReadOnlyMemory<byte>> contents = [];
    private readonly List<Message> messages = [];
    private readonly List<(string Sql, object[] Values)> statements = [];
    private readonly Dictionary<string, string> settings = [];
    private bool isBulk;

    internal UnitOfWork(EventStore eventStore, string actor, string? reason)
    {
        this.eventStore = eventStore;
        this.actor = actor;
        this.reason = reason;
    }

    /// <summary>Starts a stream. Saving fails if it exists.</summary>
    public T Start<T>(string id, params IEnumerable<DomainEvent> events)
        where T : StreamState, IStream<T> => Add<T>(id, null, actor, reason, events);

    /// <summary>Appends to a stream. Saving fails if the stream has moved on from the given state.</summary>
    public T Append<T>(T state, params IEnumerable<DomainEvent> events)
        where T : StreamState, IStream<T> => Add(state.Id, state, actor, reason, events);

    /// <summary>Appends in another's name: a service records the request of the person who set it to work.</summary>
    public T AppendFor<T>(string person, string? theirReason, T state, params IEnumerable<DomainEvent> events)
        where T : StreamState, IStream<T> => Add(state.Id, state, person, theirReason, events);

    /// <summary>Starts a stream in another's name.</summary>
    public T StartFor<T>(string person, string? theirReason, string id, params IEnumerable<DomainEvent> events)
        where T : StreamState, IStream<T> => Add<T>(id, null, person, theirReason, events);

    /// <summary>
    /// For a batch's commit to many runs. It writes them all at once, and leaves out each run's
    /// <see cref="RunSettled"/>, since the batch announces them all at once.
    /// </summary>
    public UnitOfWork InBulk()
    {
        isBulk = true;
        return this;
    }

    /// <summary>Keeps bytes for ever, and gives the hash by which they are found.</summary>
    public string StoreBytes(ReadOnlyMemory<byte> content)
    {
        var hash = Sha.Of(content.Span);
        contents[hash] = content;
        return hash;
    }

    public StoredFile StoreFile(SourceFile file) => new(file.Name, StoreBytes(file.Content), file.Content.Length);

    /// <summary>Keeps a value too bulky for an event, and gives the hash for the event to hold.</summary>
    public string Store<T>(T value) => StoreBytes(StoredJson.Write(value));

    /// <summary>Sends a message besides those that the new states ask for.</summary>
    public void Send(Message message) => messages.Add(message);

    /// <summary>Joins a statement on a service's own table to the transaction. Each ? stands for one value.</summary>
    public void Execute(string sql, params object[] values) => statements.Add((sql, values));

    /// <summary>Gives the transaction a setting that triggers can read, before anything is written.</summary>
    public void Set(string name, string value) => settings[name] = value;

    /// <summary>
    /// Saves everything, or nothing and gives false when another writer changed one of the streams first.
    /// </summary>
    public async Task<bool> TrySaveAsync(CancellationToken cancellationToken = default)
    {
        var small = await eventStore.Contents.StoreOutsideAsync(contents, cancellationToken);
        await using var session = eventStore.Marten.LightweightSession();
        foreach (var (name, value) in settings)
            session.QueueSqlCommand("call set_for_transaction(?, ?)", name, value);
        // In one order, so that two commits cannot deadlock.
        var ordered = changes.OrderBy(pair => pair.Key, StringComparer.Ordinal).Select(pair => pair.Value).ToList();
        HeadGuard.Queue(session, ordered.Select(change => change.Entries[0].Entry));
        if (isBulk)
            QueueInBulk(session, ordered);
        else
            ordered.ForEach(change => Queue(session, change));
        ContentStore.Queue(session, small);
        List<Message> outgoing =
        [
            .. messages
                .Concat(changes.Values.SelectMany(change => eventStore.Extensions.MessagesFor(change.State)))
                .Distinct(),
        ];
        outgoing.RemoveAll(message => isBulk && message is RunSettled);
        OutboxTable.Queue(session, outgoing);
        foreach (var (sql, values) in statements)
            session.QueueSqlCommand(sql, values);
        try
        {
            await session.SaveChangesAsync(cancellationToken);
        }
        catch (Exception fault) when (IsLostRace(fault))
        {
            return false;
        }
        eventStore.Outbox.Wake(outgoing);
        return true;
    }

    private T Add<T>(string id, T? state, string by, string? why, IEnumerable<DomainEvent> events)
        where T : StreamState, IStream<T>
    {
        var stream = StreamKind.StreamOf<T>(id);
        // PostgreSQL keeps microseconds; finer times would differ between an envelope and an index on it.
        var now = eventStore.Clock.GetUtcNow();
        now = now.AddTicks(-(now.Ticks % TimeSpan.TicksPerMicrosecond));
        foreach (var domainEvent in events)
        {
            var entry = new Entry(stream, (state?.StreamVersion ?? 0) + 1, now, by, why, domainEvent);
            var evolved = T.Evolve(state, entry);
            entry = entry with
            {
                Site = evolved.Site,
                InstrumentId = evolved.InstrumentId,
                TraceId = Activity.Current?.TraceId.ToHexString(),
                Previous = state?.Head,
            };
            var envelope = entry.Seal();
            state = (T)StreamKind.Stamp(evolved, entry, Sha.Of(envelope));
            if (!changes.TryGetValue(stream, out var change))
                changes[stream] = change = new Change(state);
            else if (change.State.StreamVersion + 1 != entry.Version)
                throw new InvalidOperationException(
                    $"{stream} was appended to from a state that this commit has already left behind."
                );
            change.State = state;
            change.Entries.Add(new(entry, Encoding.UTF8.GetString(envelope), state.Head));
        }
        return state ?? throw new ArgumentException("A stream starts with an event.", nameof(events));
    }

    private static void Queue(IDocumentSession session, Change change)
    {
        var first = change.Entries[0].Entry;
        object[] events = [.. change.Entries.Select(item => item.Entry.Event)];
        var action =
            first.Version == 1
                ? session.Events.StartStream(first.Stream, events)
                : session.Events.Append(first.Stream, change.State.StreamVersion, events);
        foreach (var (stored, entry) in action.Events.Zip(change.Entries))
            stored.Headers = entry.Headers();
        session.StoreObjects([change.State]);
    }

    private void QueueInBulk(IDocumentSession session, List<Change> ordered)
    {
        BulkWriter.QueueEvents(session, [.. ordered.SelectMany(change => change.Entries)]);
        foreach (var alike in ordered.Select(change => change.State).GroupBy(state => state.GetType()))
            BulkWriter.QueueStates(session, eventStore.Options.FindOrResolveDocumentType(alike.Key), [.. alike]);
    }

    private static bool IsLostRace(Exception? fault) =>
        fault switch
        {
            null => false,
            ConcurrencyException or ExistingStreamIdCollisionException => true,
            PostgresException
            {
                SqlState: PostgresErrorCodes.DeadlockDetected or PostgresErrorCodes.SerializationFailure
            } => true,
            PostgresException
            {
                SqlState: PostgresErrorCodes.UniqueViolation,
                TableName: "mt_events" or "mt_streams"
            } => true,
            AggregateException all => all.InnerExceptions.All(IsLostRace),
            _ => IsLostRace(fault.InnerException),
        };

    /// <summary>A commit's statements must give no rows, and <c>set_config</c> gives one.</summary>
    internal sealed class Procedures : SchemaPart
    {
        public override string Sql =>
            """
                create or replace procedure set_for_transaction(name text, value text) language plpgsql as
                    $$ begin perform set_config(name, value, true); end $$
                """;
    }

    private sealed class Change(StreamState state)
    {
        public StreamState State { get; set; } = state;

        public List<SealedEntry> Entries { get; } = [];
    }
}
