namespace Retention.Contracts.Audit;

/// <summary>The streams of one run, one sequence or one period, with those that their results depend on.</summary>
/// <param name="Subject">What was asked for, in words.</param>
/// <param name="Period">The period that was asked for, if one was.</param>
public sealed record StreamSelection(string Subject, IReadOnlyList<string> Streams, AuditPeriod? Period = null)
{
    private readonly HashSet<string> names = [.. Streams ?? []];

    public bool Contains(string stream) => names.Contains(stream);
}

/// <param name="From">At or after this; null for no limit.</param>
/// <param name="To">Before this; null for no limit.</param>
public sealed record AuditPeriod(DateTimeOffset? From, DateTimeOffset? To)
{
    // An event is dated before it is committed, and by another machine's clock than a checkpoint is.
    private static readonly TimeSpan Margin = TimeSpan.FromHours(1);

    /// <summary>Whether whatever was committed between two checkpoints is surely dated within the period.</summary>
    public bool Encloses(DateTimeOffset earlier, DateTimeOffset later) =>
        (From is null || earlier - From >= Margin) && (To is null || To - later >= Margin);

    public override string ToString() =>
        (
            (From is { } from ? $"from {from.UtcDateTime:yyyy-MM-dd HH:mm} " : "")
            + (To is { } to ? $"until {to.UtcDateTime:yyyy-MM-dd HH:mm} " : "")
        ) + "UTC";
}

/// <summary>Which records to verify or export. With nothing given, all those of the caller's sites.</summary>
/// <param name="Run">A run's id.</param>
/// <param name="Sequence">A sequence's id.</param>
/// <param name="From">The records with an entry at or after this.</param>
/// <param name="To">The records with an entry before this.</param>
public sealed record RecordChoice(
    string? Instrument = null,
    string? Run = null,
    string? Sequence = null,
    DateTimeOffset? From = null,
    DateTimeOffset? To = null
);
