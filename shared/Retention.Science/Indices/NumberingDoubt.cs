using MathNet.Numerics;
using Retention.Science.Analysis;

namespace Retention.Science.Indices;

/// <summary>Carries a doubt of the ladder's numbering into the indices.</summary>
internal static class NumberingDoubt
{
    /// <summary>
    /// Flags each index, and adds to its uncertainty the furthest that another numbering would move it.
    /// </summary>
    public static void Apply(EvaluatedPeak[] peaks, Ladder? ladder)
    {
        if (ladder?.Alternative is null)
            return;
        var members = ladder.Members;
        var timeAt = Interpolate.Linear(members.Select(one => one.Index), members.Select(one => one.TimeMin));
        var carbonAt = Interpolate.Linear(members.Select(one => one.TimeMin), members.Select(one => 1.0 * one.Carbon));
        var rivals = ladder
            .FurtherAlternatives.Prepend(ladder.Alternative)
            .Where(rival => rival.Count > 1)
            .Select(rival =>
                Interpolate.Linear(rival.Select(one => one.TimeMin), rival.Select(one => 1.0 * one.Carbon))
            )
            .ToList();
        for (var i = 0; i < peaks.Length; i++)
        {
            if (peaks[i].Index is not { } index)
                continue;
            var time = timeAt.Interpolate(index);
            var carbons = rivals
                .Select(rival => Math.Abs(rival.Interpolate(time) - carbonAt.Interpolate(time)))
                .Where(double.IsFinite)
                .DefaultIfEmpty()
                .Max();
            peaks[i] = peaks[i].Flagged(ResultFlags.AmbiguousLadder) with
            {
                IndexUncertainty = double.Hypot(peaks[i].IndexUncertainty ?? 0, 100 * carbons),
            };
        }
    }
}
