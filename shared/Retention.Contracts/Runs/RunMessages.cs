using Retention.Contracts.Streams;

namespace Retention.Contracts.Runs;

public abstract record RunMessage(string RunId) : Message;

public sealed record AcquireRun(string RunId) : RunMessage(RunId);

public sealed record IntegrateRun(string RunId) : RunMessage(RunId);

public sealed record IndexRun(string RunId) : RunMessage(RunId);

/// <summary>A ladder has come, changed or gone, and its instrument does not know yet.</summary>
public sealed record ApplyCalibration(string RunId) : RunMessage(RunId);

/// <summary>
/// A run has changed and no step is pending: it is complete, failed, parked or void. Sequences and studies follow it.
/// </summary>
public sealed record RunSettled(string RunId) : RunMessage(RunId);

/// <summary>No step is pending on a ladder, even a failed one, so the samples that waited for it can go on.</summary>
public sealed record LadderSettled(string InstrumentId) : Message;
