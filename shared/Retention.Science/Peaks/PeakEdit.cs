using System.ComponentModel;
using Retention.Science.Methods;

namespace Retention.Science.Peaks;

/// <summary>The kinds of manual change.</summary>
public enum PeakEditKind
{
    /// <summary>Integrate from the start to the end as a new peak.</summary>
    Add,

    /// <summary>Leave out the peak at the time.</summary>
    Remove,

    /// <summary>Divide the peak at the time by a perpendicular there.</summary>
    Split,

    /// <summary>Make one peak of all whose apexes lie between the start and the end.</summary>
    Merge,

    /// <summary>Give the peak at the time a new start, a new end or both.</summary>
    MoveLimits,

    /// <summary>
    /// Draw one straight baseline from the start to the end, under every peak whose apex lies between them.
    /// </summary>
    MoveBaseline,
}

/// <summary>
/// A manual change. It names peaks by time, not by position, so that it can be replayed on a new integration.
/// </summary>
public sealed record PeakEdit
{
    /// <summary>What to do.</summary>
    [Description("What to do: add, remove, split, merge, move-limits or move-baseline.")]
    public required PeakEditKind Kind { get; init; }

    /// <summary>A time inside the peak to remove, split or move the limits of.</summary>
    [Description("For remove, split and move-limits: a time inside the peak, in minutes. A split falls there.")]
    public double? TimeMin { get; init; }

    /// <summary>The start of the new peak, of the peaks to merge or of the new baseline; or the new start.</summary>
    [Description("For add, merge, move-limits and move-baseline: the start, in minutes.")]
    public double? StartMin { get; init; }

    /// <summary>The end of the new peak, of the peaks to merge or of the new baseline; or the new end.</summary>
    [Description("For add, merge, move-limits and move-baseline: the end, in minutes.")]
    public double? EndMin { get; init; }

    /// <summary>The baseline's level at the start; the signal's own where null.</summary>
    [Description("For add and move-baseline: the baseline's level at the start. Without it, the signal's own.")]
    public double? StartSignal { get; init; }

    /// <summary>The baseline's level at the end; the signal's own where null.</summary>
    [Description("For add and move-baseline: the baseline's level at the end. Without it, the signal's own.")]
    public double? EndSignal { get; init; }

    /// <summary>The change in words, for warnings and audit trails.</summary>
    public string Describe() =>
        Kind switch
        {
            PeakEditKind.Add => $"add a peak from {StartMin:0.####} to {EndMin:0.####} min",
            PeakEditKind.Remove => $"remove the peak at {TimeMin:0.####} min",
            PeakEditKind.Split => $"split the peak at {TimeMin:0.####} min",
            PeakEditKind.Merge => $"merge the peaks from {StartMin:0.####} to {EndMin:0.####} min",
            PeakEditKind.MoveLimits => $"make the peak at {TimeMin:0.####} min "
                + (StartMin, EndMin) switch
                {
                    (_, null) => $"start at {StartMin:0.####} min",
                    (null, _) => $"end at {EndMin:0.####} min",
                    _ => $"run from {StartMin:0.####} to {EndMin:0.####} min",
                },
            _ => $"draw the baseline from {StartMin:0.####} to {EndMin:0.####} min",
        };

    internal string NotApplied(string reason) => $"The manual change to {Describe()} was not applied: {reason}.";

    internal void Validate()
    {
        Require.That(Enum.IsDefined(Kind), "kind", "is unknown");
        Require.Finite(TimeMin, "timeMin");
        Require.Finite(StartMin, "startMin");
        Require.Finite(EndMin, "endMin");
        Require.Finite(StartSignal, "startSignal");
        Require.Finite(EndSignal, "endSignal");
        Require.That(!(StartMin >= EndMin), "startMin", "must come before endMin");
        var lacking = Kind switch
        {
            PeakEditKind.Remove or PeakEditKind.Split or PeakEditKind.MoveLimits when TimeMin is null => "timeMin",
            PeakEditKind.MoveLimits when StartMin is null && EndMin is null => "startMin, endMin or both",
            PeakEditKind.Add
            or PeakEditKind.Merge
            or PeakEditKind.MoveBaseline when StartMin is null || EndMin is null => "startMin and endMin",
            _ => null,
        };
        if (lacking is not null)
            throw new InputException($"{ResultJson.Spell(Kind)} needs {lacking}");
    }
}
