namespace Retention.Science.Peaks;

/// <summary>What the integrator found in a trace.</summary>
public sealed record Integration
{
    /// <summary>The peaks, in order of time.</summary>
    public IReadOnlyList<Peak> Peaks { get; init; } = [];

    /// <summary>
    /// The standard deviation of the noise, in the signal's unit; null where the trace is too short to tell.
    /// </summary>
    public double? Noise { get; init; }

    /// <summary>What a chemist should know about the run as a whole, in sentences.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The manual changes that did not fit this trace. Each also has a warning.</summary>
    public IReadOnlyList<PeakEdit> UnappliedEdits { get; init; } = [];
}
