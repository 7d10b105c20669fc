using System.Diagnostics.CodeAnalysis;
using Retention.Science.Identification;
using Retention.Science.Peaks;

namespace Retention.Science.Analysis;

/// <summary>A peak with the measures that need a method, a ladder or a library.</summary>
public sealed record EvaluatedPeak : Peak
{
    /// <summary>An empty peak, to be filled by an initialiser.</summary>
    public EvaluatedPeak()
    {
    }

    /// <summary>A measured peak, not yet evaluated.</summary>
    [SetsRequiredMembers]
    public EvaluatedPeak(Peak measured)
        : base(measured)
    {
    }

    /// <summary>The retention factor k.</summary>
    public double? RetentionFactor { get; init; }

    /// <summary>Its k over that of the peak before.</summary>
    public double? Selectivity { get; init; }

    /// <summary>The retention index.</summary>
    public double? Index { get; init; }

    /// <summary>The standard uncertainty of the index.</summary>
    public double? IndexUncertainty { get; init; }

    /// <summary>The library's entries that fit, nearest first.</summary>
    public IReadOnlyList<Candidate> Candidates { get; init; } = [];

    internal EvaluatedPeak Flagged(string flag) => this with { Flags = [.. Flags, flag] };
}
