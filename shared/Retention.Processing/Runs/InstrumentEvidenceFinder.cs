using Retention.Contracts.Instruments;
using Retention.Contracts.Runs;
using Retention.ReadModels.Instruments;
using Retention.Science.Indices;
using Retention.Science.Instruments;
using Retention.Store.Content;

namespace Retention.Processing.Runs;

/// <summary>Gathers what an instrument's other runs say of one run, before that run is indexed.</summary>
public sealed class InstrumentEvidenceFinder(ContentSource contents, CheckRuns checkRuns)
{
    // Checks describe the instrument for about as long as a ladder serves.
    private static readonly TimeSpan CheckSpan = TimeSpan.FromDays(30);
    private const int MaxChecks = 10;

    /// <summary>
    /// The checks that can matter to samples of one instrument. None matter to a method that states its repeatability.
    /// </summary>
    public async Task<List<CheckRun>> ChecksAsync(
        string instrumentId,
        InstrumentLadders known,
        IEnumerable<(Run Run, Recipe Recipe)> samples,
        CancellationToken cancellationToken
    )
    {
        var times = samples
            .Where(sample => !StatesRepeatability(sample.Recipe))
            .Select(sample => sample.Run.AcquiredAt)
            .ToList();
        if (times.Count == 0)
            return [];
        var first = times.Min();
        var from = first - DateTimeOffset.MinValue > CheckSpan ? first - CheckSpan : DateTimeOffset.MinValue;
        return await checkRuns.BetweenAsync(instrumentId, known.CheckSample, from, times.Max(), cancellationToken);
    }

    /// <summary>For a ladder: the latest before it whose numbering is not in doubt. Null if there is none.</summary>
    /// <param name="runId">The ladder's own run; null for one that is not stored.</param>
    public async Task<InstrumentEvidence?> ForLadderAsync(
        string? runId,
        Setup setup,
        DateTimeOffset acquiredAt,
        HomologousSeries? series,
        InstrumentLadders known,
        CancellationToken cancellationToken
    )
    {
        var others = known.UpTo(setup, acquiredAt).Where(other => other.RunId != runId);
        var earlier = await UndoubtedAsync(others, cancellationToken);
        var latest = earlier.FindLast(one => series is null || one.Ladder.Series == series).Version;
        return latest is null ? null : new() { EarlierLadder = latest };
    }

    /// <summary>For a sample: the repeatability of times, and any change of column. Null if nothing is known.</summary>
    /// <param name="checks">What <see cref="ChecksAsync"/> gave.</param>
    public async Task<InstrumentEvidence?> ForSampleAsync(
        Run run,
        Recipe recipe,
        LadderVersion ladder,
        InstrumentLadders known,
        IReadOnlyList<CheckRun> checks,
        CancellationToken cancellationToken
    )
    {
        var isStated = StatesRepeatability(recipe);
        var repeatability = isStated ? null : await RepeatabilityAsync(run, recipe, known, checks, cancellationToken);
        var isOtherColumn = !known.IsSameColumn(ladder.AcquiredAt, run.AcquiredAt);
        var isOrderInDoubt = LadderOrder.IsInDoubt(run, recipe, ladder, known);
        if (repeatability is null && !isOtherColumn && !isOrderInDoubt)
            return null;
        return new()
        {
            RepeatabilityPercent = repeatability?.Percent,
            RepeatabilityPairs = repeatability?.Pairs,
            IsOtherColumn = isOtherColumn,
            IsOrderInDoubt = isOrderInDoubt ? true : null,
        };
    }

    private static bool StatesRepeatability(Recipe recipe) => recipe.Method.Indexing.RepeatabilityPercent is not null;

    private async Task<TimeRepeatability?> RepeatabilityAsync(
        Run run,
        Recipe recipe,
        InstrumentLadders known,
        IReadOnlyList<CheckRun> checks,
        CancellationToken cancellationToken
    )
    {
        var setup = Setup.Of(recipe, run.Channel);
        var ladders = await UndoubtedAsync(known.UpTo(setup, run.AcquiredAt), cancellationToken);
        var setupText = setup.Describe();
        var earlierChecks = checks
            .Where(check => check.Setup == setupText && check.AcquiredAt < run.AcquiredAt)
            .Where(check => run.AcquiredAt - check.AcquiredAt <= CheckSpan)
            .Where(check => known.IsSameColumn(check.AcquiredAt, run.AcquiredAt))
            .TakeLast(MaxChecks);
        return TimeRepeatability.Of([
            [
                .. ladders.Select(one =>
                    one.Ladder.Members.ToDictionary(
                        member => $"{one.Ladder.Series} C{member.Carbon}",
                        member => member.TimeMin
                    )
                ),
            ],
            [
                .. earlierChecks.Select(check =>
                    check.Readings.Compounds.ToDictionary(one => one.Name, one => one.TimeMin)
                ),
            ],
        ]);
    }

    private async Task<List<(LadderVersion Version, Ladder Ladder)>> UndoubtedAsync(
        IEnumerable<LadderVersion> versions,
        CancellationToken cancellationToken
    )
    {
        List<(LadderVersion, Ladder)> ladders = [];
        foreach (var version in versions)
        {
            var ladder = await contents.SharedAsync<Ladder>(version.Ladder, cancellationToken);
            if (ladder.Alternative is null)
                ladders.Add((version, ladder));
        }
        return ladders;
    }
}
