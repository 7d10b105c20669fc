namespace Retention.Contracts.Instruments;

/// <summary>
/// What a result took from its instrument's other runs. A replay takes it from here, and not from the instrument.
/// </summary>
public sealed record InstrumentEvidence
{
    /// <summary>For a ladder: the one before it, which its numbering was compared with.</summary>
    public LadderVersion? EarlierLadder { get; init; }

    /// <summary>
    /// For a sample: the relative standard deviation of times in the instrument's latest ladders and checks.
    /// </summary>
    public double? RepeatabilityPercent { get; init; }

    /// <summary>How many pairs of successive runs that figure rests on.</summary>
    public int? RepeatabilityPairs { get; init; }

    /// <summary>For a sample: whether the column was changed between its ladder's run and its own.</summary>
    public bool IsOtherColumn { get; init; }

    /// <summary>For a sample: true if <see cref="LadderOrder"/> doubts the choice of its ladder; else null.</summary>
    public bool? IsOrderInDoubt { get; init; }
}
