namespace Retention.Science.Indices;

/// <summary>What an instrument's other runs say of one run. A platform knows this; a lone file does not.</summary>
public sealed record InstrumentHistory
{
    /// <summary>
    /// For a ladder: the one before it, on the same column and method, as evidence for its numbering.
    /// </summary>
    public Ladder? EarlierLadder { get; init; }

    /// <summary>
    /// For a sample: the relative standard deviation of times from run to run, used where the method states none.
    /// </summary>
    public double? RepeatabilityPercent { get; init; }

    /// <summary>For a sample: whether the column was changed between its ladder's run and its own.</summary>
    public bool IsLadderFromOtherColumn { get; init; }
}
