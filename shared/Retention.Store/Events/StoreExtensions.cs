using Retention.Contracts.Streams;

namespace Retention.Store.Events;

/// <summary>What the projects above the store add to it.</summary>
/// <param name="SchemaParts">The read models' tables and indexes, in the order in which they are applied.</param>
/// <param name="MessagesFor">
/// The messages that go into the outbox with a commit that leaves a stream in a state.
/// </param>
public sealed record StoreExtensions(
    IReadOnlyList<SchemaPart> SchemaParts,
    Func<StreamState, IEnumerable<Message>> MessagesFor
);
