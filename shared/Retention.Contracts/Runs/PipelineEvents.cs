using Retention.Contracts.Instruments;
using Retention.Contracts.Streams;

namespace Retention.Contracts.Runs;

/// <param name="Channel">
/// The channel's position in the file, or its name where the file could not be read to find that.
/// </param>
public sealed record FileReceived(string Instrument, string Site, StoredFile File, string Channel, Recipe Recipe)
    : DomainEvent
{
    /// <summary>Files that lay beside it and belong to it, such as the vendor's report.</summary>
    public IReadOnlyList<StoredFile> Companions { get; init; } = [];

    /// <summary>What the submission says of the injection; it overrides the file.</summary>
    public RunLabels Labels { get; init; } = new();

    /// <summary>Whether it is a table with carbon numbers, which is a ladder whatever its method says.</summary>
    public bool ListsLadder { get; init; }

    /// <summary>The bulk import that brought it, whose workers then do every step.</summary>
    public string? Batch { get; init; }

    public override string Describe() => $"Received {File.Name} ({File.Length:N0} bytes) from {Instrument}.";
}

/// <param name="Points">Null for a peak table.</param>
/// <param name="AcquiredText">The time of acquisition as the file spells it.</param>
public sealed record RunAcquired(
    string Format,
    string? ChannelName,
    string? Unit,
    int? Points,
    RunLabels Labels,
    string? AcquiredText
) : DomainEvent
{
    public override string Describe() =>
        Points is null ? "Read a table of peaks." : $"Read {Points:N0} points of channel {ChannelName} ({Format}).";
}

/// <param name="Measurement">The hash of the stored measurement.</param>
/// <param name="Algorithm">The integrator's version.</param>
public sealed record PeaksIntegrated(string Measurement, int Peaks, int Algorithm) : DomainEvent
{
    public override string Describe() => Peaks == 1 ? "Found 1 peak." : $"Found {Peaks} peaks.";
}

/// <summary>A revision is finished.</summary>
/// <param name="Result">The hash of the stored result.</param>
/// <param name="Algorithm">The evaluator's version.</param>
/// <param name="Calibration">The other run whose ladder was used.</param>
/// <param name="OwnLadder">The hash of the stored ladder that this run offers to others.</param>
public sealed record RunIndexed(
    int Revision,
    string Result,
    int Algorithm,
    int Indexed,
    int Named,
    LadderVersion? Calibration,
    string? OwnLadder
) : DomainEvent
{
    /// <summary>What the result took from the instrument's other runs; null if nothing.</summary>
    public InstrumentEvidence? Evidence { get; init; }

    public override string Describe() =>
        $"Finished revision {Revision}: "
        + (Indexed, Calibration) switch
        {
            (0, _) => $"no peak indexed, {Named} named.",
            (_, null) => $"{Indexed} indexed against the run's own ladder, {Named} named.",
            _ => $"{Indexed} indexed against {Calibration.File} (revision {Calibration.Revision}), {Named} named.",
        };
}

/// <summary>
/// The instrument now knows this run as the given ladder, or no longer as one, and its samples have been told.
/// </summary>
public sealed record CalibrationApplied(LadderVersion? Calibration) : DomainEvent
{
    public override string Describe() =>
        Calibration is null
            ? "No longer serves as a ladder."
            : $"Revision {Calibration.Revision} now serves as a ladder for the instrument's samples.";
}

/// <summary>The ladder that governs this run changed while it was being indexed, or after it was signed.</summary>
/// <param name="Calibration">The one that governs it now.</param>
public sealed record LadderChanged(LadderVersion? Calibration) : DomainEvent
{
    /// <summary>True if the column was changed between that ladder's run and this one; else null.</summary>
    public bool? IsOtherColumn { get; init; }

    /// <summary>True if <see cref="LadderOrder"/> doubts the choice of that ladder; else null.</summary>
    public bool? IsOrderInDoubt { get; init; }

    /// <summary>Whether a result already has this ladder, and knows of any change of column and any doubt.</summary>
    public bool IsAsIn(RunIndexed? outcome) =>
        HasLadderOf(outcome) && IsOrderInDoubt == outcome?.Evidence?.IsOrderInDoubt;

    /// <summary>Whether a result already has this ladder, and knows of any change of column.</summary>
    public bool HasLadderOf(RunIndexed? outcome) =>
        Calibration?.Ladder == outcome?.Calibration?.Ladder
        && (IsOtherColumn ?? false) == (outcome?.Evidence?.IsOtherColumn ?? false);

    public override string Describe() =>
        Calibration is null
            ? "Its ladder was withdrawn."
            : $"{Calibration.File} (revision {Calibration.Revision}) became its "
                + $"ladder{(IsOtherColumn is true ? ", from another column" : "")}."
                + (IsOrderInDoubt is true ? " That choice hangs on a time with no zone." : "");
}

/// <summary>The input cannot be processed as asked. Trying again would not help.</summary>
public sealed record RunFailed(string Cause) : DomainEvent
{
    public override string Describe() => $"Could not be processed: {Cause}";
}

/// <summary>A step broke for a cause that is not the input's.</summary>
/// <param name="Parked">Whether it has broken so often that it now waits for a person.</param>
public sealed record StepFaulted(string Cause, bool Parked) : DomainEvent
{
    public override string Describe() =>
        Parked ? $"Parked after repeated faults: {Cause}" : $"A step faulted and is tried again: {Cause}";
}

public sealed record RunRetried : DomainEvent
{
    public override string Describe() => "Asked for the failed step to be tried again.";
}
