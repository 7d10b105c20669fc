using Retention.Science.Indices;

namespace Retention.Science.Analysis;

/// <summary>A run's peaks with all that its method, ladder and libraries say of them.</summary>
public record RunResult
{
    /// <summary>How the mixture was separated.</summary>
    public Technique Technique { get; init; }

    /// <summary>The channel's name; null for a peak table.</summary>
    public string? Channel { get; init; }

    /// <summary>The unit of heights; areas are in this times seconds.</summary>
    public string? Unit { get; init; }

    /// <summary>The relation between time and index; null where there was no ladder.</summary>
    public Calibration? Calibration { get; init; }

    /// <summary>The peaks, in order of time.</summary>
    public IReadOnlyList<EvaluatedPeak> Peaks { get; init; } = [];

    /// <summary>What a chemist should know before trusting the result.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}
