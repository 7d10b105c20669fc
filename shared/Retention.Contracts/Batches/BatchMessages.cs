using Retention.Contracts.Streams;

namespace Retention.Contracts.Batches;

/// <summary>A person has started, resumed, closed or cancelled a batch.</summary>
public sealed record AdvanceBatch(string BatchId) : BulkMessage;

public sealed record ProcessPortion(string BatchId, int Portion) : BulkMessage;

/// <summary>
/// A batch has ended or paused. It stands for the <see cref="Runs.RunSettled"/> of all the runs that it has revised, so
/// that whatever builds on their results is computed again once.
/// </summary>
public sealed record BatchSettled(string BatchId) : BulkMessage;
