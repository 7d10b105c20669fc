using Retention.Contracts.Runs;

namespace Retention.Contracts.Instruments;

/// <summary>Finds the choices of ladder that hang on comparing times from before and after a site's zone was set.</summary>
/// <remarks>
/// A time from before the zone was set, or corrected, may be right as it is stored, or be the same clock read in the
/// wrong zone. A choice is in doubt if the two readings give different ladders.
/// </remarks>
public static class LadderOrder
{
    // No two zones are further apart, so no time moves further when it is read in another.
    private static readonly TimeSpan MaxOffset = TimeSpan.FromHours(26);

    /// <param name="chosen">What <see cref="LadderRules.Choose"/> gave.</param>
    public static bool IsInDoubt(Run sample, Recipe recipe, LadderVersion chosen, InstrumentLadders known)
    {
        if (recipe.LadderRun is not null)
            return false;
        var fitting = known.With(chosen.Setup);
        var zone = sample.Labels.TimeZone ?? fitting.FindLast(ladder => ladder.TimeZone is not null)?.TimeZone;
        if (zone is null)
            return false;
        DateTimeOffset AsClock(DateTimeOffset stored, string? readIn) =>
            readIn == zone ? stored : SiteClock.Read(SiteClock.ToZone(stored, readIn).DateTime, zone).At;

        // A time of receipt, and one that came with an offset, are instants in any case.
        var mayBeClock = sample.Labels is { TimeZone: null, AcquiredAt.Offset.Ticks: 0 };
        var reread = fitting.ConvertAll(ladder =>
            ladder with
            {
                AcquiredAt = AsClock(ladder.AcquiredAt, ladder.TimeZone),
            }
        );
        var rival = LadderRules.ChooseByTime(
            known with
            {
                Versions = reread,
            },
            chosen.Setup,
            mayBeClock ? AsClock(sample.AcquiredAt, null) : sample.AcquiredAt
        );
        if (rival is null || rival.RunId == chosen.RunId)
            return false;
        return (sample.Labels.TimeZone ?? chosen.TimeZone ?? rival.TimeZone) is not null;
    }

    /// <summary>Extends a ladder's <see cref="LadderRules.Reach"/> to the samples whose doubt it can raise or end.</summary>
    public static (DateTimeOffset? From, DateTimeOffset? To) Widen(
        (DateTimeOffset? From, DateTimeOffset? To) reach,
        Run ladder,
        InstrumentLadders known
    )
    {
        var hasZones = ladder.Labels.TimeZone is not null || known.Versions.Any(other => other.TimeZone is not null);
        if (!hasZones && ladder.Offer is not null)
            return reach;
        return (
            reach.From > DateTimeOffset.MinValue + MaxOffset ? reach.From - MaxOffset : null,
            reach.To < DateTimeOffset.MaxValue - MaxOffset ? reach.To + MaxOffset : null
        );
    }
}
