using Retention.Science.Analysis;
using Retention.Science.Methods;
using Retention.Science.Peaks;
using Retention.Science.Signals;

namespace Retention.Science.Indices;

/// <summary>
/// Finds a known ladder's members again in a sample that was spiked with them, and whose times may have drifted.
/// </summary>
internal static class SpikedLadder
{
    // Beyond this share of its time a peak is no longer the same member, and the ladder should be run again.
    private const double MaxDrift = 0.1;

    // After stretching and shifting, a member lies within this share of the way to its nearest neighbour.
    private const double Reach = 0.1;

    // A member with no peak counts as one at the edge of its reach.
    private const double MissCost = 1;

    public static Ladder Locate(Measurement run, Method method, Ladder pattern)
    {
        var peaks = Timing.Complete(run.Peaks);
        var members = pattern.Members;
        double[] times = [.. peaks.Select(peak => peak.TimeMin)];
        double[] reach =
        [
            .. members.Select(
                (member, i) =>
                    Reach
                    * Math.Min(
                        i > 0 ? member.TimeMin - members[i - 1].TimeMin : double.MaxValue,
                        i < members.Count - 1 ? members[i + 1].TimeMin - member.TimeMin : double.MaxValue
                    )
            ),
        ];
        IEnumerable<double> Candidates(int i) =>
            times.Where(time => Math.Abs(time / members[i].TimeMin - 1) <= MaxDrift);

        // Every straight map that takes an early and a late member onto peaks is tried; two of each, as one may be
        // missing.
        var maps =
            from early in Enumerable.Range(0, Math.Min(2, members.Count / 2))
            from late in Enumerable.Range(1, Math.Min(2, members.Count / 2)).Select(i => members.Count - i)
            from low in Candidates(early)
            from high in Candidates(late)
            let stretch = (high - low) / (members[late].TimeMin - members[early].TimeMin)
            where Math.Abs(stretch - 1) <= 2 * MaxDrift
            select members.Select(member => low + stretch * (member.TimeMin - members[early].TimeMin)).ToArray();
        double Miss(double expected, int i) => Math.Abs(times[Sorted.Nearest(times, expected)] - expected) / reach[i];
        // Among maps that fit alike, the one that moves the members least is the likeliest.
        var best = maps.MinBy(map =>
            map.Select(
                    (expected, i) =>
                        Math.Min(MissCost, Miss(expected, i))
                        + Math.Pow((expected / members[i].TimeMin - 1) / MaxDrift, 2) / 2
                )
                .Sum()
        );
        List<(Peak Peak, int Carbon)> found = best is null
            ? []
            :
            [
                .. Enumerable
                    .Range(0, members.Count)
                    .Where(i => Miss(best[i], i) <= 1)
                    .Select(i => (peaks[Sorted.Nearest(times, best[i])], members[i].Carbon)),
            ];
        if (found.Count < Math.Max(Math.Min(3, members.Count), members.Count * 2 / 3))
            throw new InputException(
                $"The sample should be spiked with the ladder, but only {found.Count} of its {members.Count} "
                    + "members were found."
            );

        var settings = method.Indexing with
        {
            Series = pattern.Series,
            Members = [.. members.Select(member => new StatedMember { Carbon = member.Carbon, Index = member.Index })],
        };
        var ladder = LadderBuilder.Build(found, run, method with { Indexing = settings });
        List<string> missing =
        [
            .. members.Where(member => !found.Exists(one => one.Carbon == member.Carbon)).Select(m => $"C{m.Carbon}"),
        ];
        string[] lack =
            missing.Count > 0 ? [$"The sample lacks {string.Join(", ", missing)} of the spiked ladder."] : [];
        return ladder with
        {
            NumberedBy = pattern.NumberedBy,
            Warnings = [.. pattern.Warnings, .. lack, .. ladder.Warnings],
        };
    }
}
