namespace Retention.Contracts.Instruments;

/// <summary>What an instrument knows that bears on a run's indices.</summary>
/// <param name="Versions">Those of its ladders that can matter to the runs in question.</param>
/// <param name="ColumnChanges">When each of its columns was installed.</param>
/// <param name="CheckSample">The pattern that its check samples' names fit.</param>
public sealed record InstrumentLadders(
    IReadOnlyList<LadderVersion> Versions,
    IReadOnlyList<DateTimeOffset> ColumnChanges,
    string CheckSample
)
{
    /// <summary>Enough for a standard deviation, and recent enough to describe the instrument as it is.</summary>
    public const int MaxEarlier = 10;

    /// <summary>More than are run in a day, by which <see cref="LadderOrder"/> may move a time.</summary>
    public const int MaxLater = 5;

    public static InstrumentLadders Of(Instrument instrument, IReadOnlyList<LadderVersion> versions) =>
        new(versions, instrument.ColumnChanges, instrument.Monitoring.CheckSample);

    /// <summary>Whether no column was installed between two times of acquisition.</summary>
    public bool IsSameColumn(DateTimeOffset one, DateTimeOffset other) =>
        ColumnChanges.All(change => (change <= one) == (change <= other));

    /// <summary>
    /// The ladders with a setup, oldest first. Ties go by run id, so the order of arrival never matters.
    /// </summary>
    public List<LadderVersion> With(Setup setup) =>
        [
            .. Versions
                .Where(ladder => ladder.Setup == setup)
                .OrderBy(ladder => ladder.AcquiredAt)
                .ThenBy(ladder => ladder.RunId, StringComparer.Ordinal),
        ];

    /// <summary>
    /// The latest few ladders that were acquired up to a time with the same setup and column, oldest first.
    /// </summary>
    public List<LadderVersion> UpTo(Setup setup, DateTimeOffset acquiredAt) =>
        [
            .. With(setup)
                .Where(ladder => ladder.AcquiredAt <= acquiredAt && IsSameColumn(ladder.AcquiredAt, acquiredAt))
                .TakeLast(MaxEarlier),
        ];

    /// <summary>Only the ladders that can matter to one run.</summary>
    public InstrumentLadders Near(Setup setup, DateTimeOffset acquiredAt)
    {
        var later = With(setup).Where(ladder => ladder.AcquiredAt > acquiredAt).Take(MaxLater);
        LadderVersion?[] near =
        [
            .. UpTo(setup, acquiredAt),
            .. later,
            LadderRules.ChooseByTime(this, setup, acquiredAt),
        ];
        return this with { Versions = [.. near.OfType<LadderVersion>().Distinct()] };
    }
}
