using Retention.Science.Analysis;
using Retention.Science.Quantitation;
using Retention.Science.Suitability;

namespace Retention.Science.Sequences;

/// <summary>What became of one stage of an injection: a value, or the reason why there is none.</summary>
/// <param name="Value">The value.</param>
/// <param name="Error">Why there is none.</param>
public sealed record Attempt<T>(T? Value, string? Error = null)
    where T : class;

/// <summary>A day's injections, evaluated together.</summary>
public sealed record SequenceResult
{
    /// <summary>One entry for each row, in order.</summary>
    public IReadOnlyList<InjectionResult> Injections { get; init; } = [];

    /// <summary>Every calibration line that was used.</summary>
    public IReadOnlyList<CalibrationLine> Lines { get; init; } = [];

    /// <summary>The verdict on each group of suitability injections.</summary>
    public IReadOnlyList<SuitabilityVerdict> Suitability { get; init; } = [];

    /// <summary>What a chemist should know of the sequence as a whole.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>One injection of an evaluated sequence.</summary>
/// <param name="Injection">Its place, from 1.</param>
/// <param name="Row">What the table says of it.</param>
/// <param name="Result">Its result, with the amounts and the verdict that the sequence gives it.</param>
/// <param name="Error">Why it has no result.</param>
public sealed record InjectionResult(int Injection, SequenceRow Row, RunResult? Result, string? Error);
