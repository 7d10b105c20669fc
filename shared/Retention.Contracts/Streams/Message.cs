namespace Retention.Contracts.Streams;

/// <summary>
/// Wakes a worker. It carries ids only: the store is the truth, so a message may be lost, late or repeated.
/// </summary>
public abstract record Message;

/// <summary>
/// A message for work in bulk, which waits in a lane of its own so that live runs never queue behind it.
/// </summary>
public abstract record BulkMessage : Message;
