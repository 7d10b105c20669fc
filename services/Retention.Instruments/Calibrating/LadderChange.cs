using Retention.Contracts.Instruments;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;

namespace Retention.Instruments.Calibrating;

/// <summary>What a ladder that comes, changes or goes means for the other runs of its instrument.</summary>
internal static class LadderChange
{
    /// <summary>The times of acquisition within which the ladder governs, or governed. Null is no limit.</summary>
    public static (DateTimeOffset? From, DateTimeOffset? To) Reach(Run ladder, Instrument instrument)
    {
        LadderVersion[] versions = [.. new[] { ladder.Offer, ladder.Applied }.OfType<LadderVersion>()];
        if (versions is [var now, var before] && now.Setup != before.Setup)
            return (null, null);
        var (first, last) = (versions.Min(version => version.AcquiredAt), versions.Max(version => version.AcquiredAt));
        var others = instrument
            .Calibrations.Where(other => other.RunId != ladder.Id && other.Setup == versions[0].Setup)
            .ToList();
        return (
            others.Any(other => other.AcquiredAt < first) ? first : null,
            others.Where(other => other.AcquiredAt > last).Min(other => (DateTimeOffset?)other.AcquiredAt)
        );
    }

    public static IEnumerable<DomainEvent> Decide(Run sample, Run ladder, Instrument instrument)
    {
        if (sample.IsVoid || !sample.TakesLadder)
            return [];
        var wanted = sample.Recipe.LadderRun is { } named
            ? instrument.Calibrations.FirstOrDefault(calibration => calibration.RunId == named)
            : LadderVersion.Choose(instrument.Calibrations, sample.Setup, sample.AcquiredAt);
        var used = sample.Latest?.Outcome.Calibration;
        var isConcerned =
            wanted?.RunId == ladder.Id || used?.RunId == ladder.Id || sample.Recipe.LadderRun == ladder.Id;
        return sample switch
        {
            // It may have been given the old ladder a moment ago. This entry makes that commit lose, and the step start again.
            { Status: RunStatus.Integrated } when isConcerned || sample.Setup == ladder.Applied?.Setup =>
            [
                new LadderChanged(wanted),
            ],
            { Status: RunStatus.Failed, Integration: { } kept } when isConcerned =>
            [
                new RevisionRequested(RevisionCause.Calibration, sample.Recipe, kept),
            ],
            { Order: not null } => [],
            _ when !isConcerned || wanted?.Ladder == used?.Ladder => [],
            { Latest.Signatures: [_, ..] } => sample.UnappliedLadder == new LadderChanged(wanted)
                ? []
                : [new LadderChanged(wanted)],
            _ => [new RevisionRequested(RevisionCause.Calibration, sample.Recipe, sample.Latest!.Integration)],
        };
    }
}
