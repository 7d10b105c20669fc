using System.ComponentModel;
using Retention.Science.Methods;

namespace Retention.Science.Peaks;

/// <summary>What a timed event does to the peaks whose apex lies in its range.</summary>
public enum TimedEventKind
{
    /// <summary>Find no peaks in the range, and let no peak or baseline reach into it.</summary>
    IntegrationOff,

    /// <summary>Draw each peak's baseline from the valley before it to the valley after it.</summary>
    ValleyToValley,

    /// <summary>Hold the baseline level, where the signal is at the start of the range.</summary>
    HoldBaseline,

    /// <summary>
    /// Draw one straight baseline from the signal at the start of the range to the signal at its end.
    /// </summary>
    ForceBaseline,

    /// <summary>Divide riders from their carriers by perpendiculars.</summary>
    Drop,

    /// <summary>Skim each peak that is fused with a taller one off it, by a tangent.</summary>
    Skim,

    /// <summary>Apply other thresholds than the method's own.</summary>
    Thresholds,
}

/// <summary>A rule for a range of time that serves every run of a method.</summary>
public sealed record TimedEvent
{
    /// <summary>What to do.</summary>
    [Description(
        "What to do: integration-off, valley-to-valley, hold-baseline, force-baseline, drop, skim or thresholds."
    )]
    public required TimedEventKind Kind { get; init; }

    /// <summary>The start of the range.</summary>
    [Description("The start of the range, in minutes.")]
    public required double FromMin { get; init; }

    /// <summary>The end of the range.</summary>
    [Description("The end of the range, in minutes. It may lie beyond the end of the run.")]
    public required double ToMin { get; init; }

    /// <summary>For thresholds: the least height in the range; the method's own where null.</summary>
    [Description("For thresholds: leave out peaks lower than this, in the signal's unit.")]
    public double? LeastHeight { get; init; }

    /// <summary>For thresholds: the least area in the range; the method's own where null.</summary>
    [Description("For thresholds: leave out peaks with less area than this, in the signal's unit times seconds.")]
    public double? LeastArea { get; init; }

    /// <summary>For thresholds: the least signal to noise in the range; the method's own where null.</summary>
    [Description("For thresholds: leave out peaks with a lower signal to noise than this.")]
    public double? LeastSignalToNoise { get; init; }

    internal bool SetsBaseline =>
        Kind is TimedEventKind.ValleyToValley or TimedEventKind.HoldBaseline or TimedEventKind.ForceBaseline;

    internal bool SetsDivision => Kind is TimedEventKind.Drop or TimedEventKind.Skim;

    internal bool Contains(double timeMin) => timeMin >= FromMin && timeMin <= ToMin;

    /// <summary>Whether both decide the same thing over some of the same time.</summary>
    internal bool Contradicts(TimedEvent other)
    {
        var areBothThresholds = Kind == TimedEventKind.Thresholds && other.Kind == Kind;
        var decideAlike =
            areBothThresholds || (SetsBaseline && other.SetsBaseline) || (SetsDivision && other.SetsDivision);
        return decideAlike && FromMin < other.ToMin && other.FromMin < ToMin;
    }

    internal void Validate()
    {
        Require.That(Enum.IsDefined(Kind), "kind", "is unknown");
        Require.Finite(FromMin, "fromMin");
        Require.Finite(ToMin, "toMin");
        Require.That(FromMin < ToMin, "fromMin", "must come before toMin");
        Require.NotNegative(LeastHeight, "leastHeight");
        Require.NotNegative(LeastArea, "leastArea");
        Require.NotNegative(LeastSignalToNoise, "leastSignalToNoise");
        var hasThreshold = (LeastHeight ?? LeastArea ?? LeastSignalToNoise) is not null;
        if (Kind == TimedEventKind.Thresholds && !hasThreshold)
            throw new InputException("thresholds needs leastHeight, leastArea or leastSignalToNoise");
        if (Kind != TimedEventKind.Thresholds && hasThreshold)
            throw new InputException(
                $"{ResultJson.Spell(Kind)} takes no threshold; add an event of the kind thresholds"
            );
    }
}
