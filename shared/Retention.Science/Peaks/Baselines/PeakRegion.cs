using Retention.Science.Peaks.Measures;

namespace Retention.Science.Peaks.Baselines;

/// <summary>The part of a trace that belongs to one peak: its limits, in points, and its baseline.</summary>
internal sealed record PeakRegion(int From, int To, Polyline Baseline)
{
    /// <summary>The point near which the apex is sought; where null, the highest.</summary>
    public int? Top { get; init; }

    /// <summary>
    /// How far its area may be off; null where a person chose the baseline, so that only the noise counts.
    /// </summary>
    public AreaDoubt? Doubt { get; init; }

    /// <summary>
    /// Whether it stands on another peak, which then does not count the area above this one's baseline.
    /// </summary>
    public bool Skimmed { get; init; }

    /// <summary>The fitted shape that is measured in place of the signal.</summary>
    public Profile? Shape { get; init; }

    /// <summary>The apex of that shape.</summary>
    public PeakApex? Apex { get; init; }

    /// <summary>The flags that are known before it is measured.</summary>
    public IReadOnlyList<string> Flags { get; init; } = [];

    public PeakRegion Flagged(string flag) => Flags.Contains(flag) ? this : this with { Flags = [.. Flags, flag] };
}
