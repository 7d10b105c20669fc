using Retention.Science.Analysis;
using Retention.Science.Quantitation;
using Retention.Science.Specifications;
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

    /// <summary>
    /// The verdict on each group of suitability injections, then on the standards, controls and blanks that have
    /// limits.
    /// </summary>
    public IReadOnlyList<SuitabilityVerdict> Suitability { get; init; } = [];

    /// <summary>The means of samples that were injected more than once; null where there are none.</summary>
    public IReadOnlyList<ReplicateMean>? Replicates { get; init; }

    /// <summary>Each sample against the specification, in order of injection; null if the method has none.</summary>
    public IReadOnlyList<SampleVerdict>? Samples { get; init; }

    /// <summary>What a chemist should know of the sequence as a whole.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Whether there is a warning, an injection without a result, or a sample's amount in doubt.</summary>
    public bool HasWarnings() =>
        Warnings.Count > 0
        || Injections.Any(one => one.Result is null || (one.Row.IsUnknown && one.Result.Amounts.Any(IsInDoubt)));

    private static bool IsInDoubt(AnalyteAmount amount) =>
        amount.Flags.Any(flag =>
            Quantifier.IsDoubt(flag) || flag is ResultFlags.NoInternalStandard or ResultFlags.AmbiguousName
        );
}

/// <summary>One injection of an evaluated sequence.</summary>
/// <param name="Injection">Its place, from 1.</param>
/// <param name="Row">What the table says of it.</param>
/// <param name="Result">Its result, with the amounts and the verdict that the sequence gives it.</param>
/// <param name="Error">Why it has no result.</param>
public sealed record InjectionResult(int Injection, SequenceRow Row, RunResult? Result, string? Error)
{
    /// <summary>The sequence's warning that it is excluded; null if it counts.</summary>
    public string? DescribeExclusion() => Row.IsExcluded ? $"Injection {Injection} is excluded: {Row.Exclusion}" : null;

    internal AnalyteAmount? AmountOf(Analyte analyte) =>
        Result?.Amounts.FirstOrDefault(amount => amount.Name == analyte.Name);
}
