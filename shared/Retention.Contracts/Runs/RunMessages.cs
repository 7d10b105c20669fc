using Retention.Contracts.Streams;

namespace Retention.Contracts.Runs;

public abstract record RunMessage(string RunId) : Message;

public sealed record AcquireRun(string RunId) : RunMessage(RunId);

public sealed record IntegrateRun(string RunId) : RunMessage(RunId);

public sealed record IndexRun(string RunId) : RunMessage(RunId);

/// <summary>A ladder has come, changed or gone, and its instrument does not know yet.</summary>
public sealed record ApplyCalibration(string RunId) : RunMessage(RunId);

/// <summary>
/// A run has changed and nothing is pending on it. For all who build on results: studies, sequences, control charts.
/// </summary>
public sealed record RunSettled(string RunId) : RunMessage(RunId);

/// <summary>A ladder is done, one way or another, so the instrument's samples that waited for it can go on.</summary>
public sealed record LadderSettled(string InstrumentId) : Message;
