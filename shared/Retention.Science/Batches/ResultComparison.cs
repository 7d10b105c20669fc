using Retention.Science.Analysis;
using Retention.Science.Peaks;
using Retention.Science.Suitability;

namespace Retention.Science.Batches;

/// <summary>Says how two results of the same run differ.</summary>
public static class ResultComparison
{
    /// <summary>The size of a difference that needs a person's decision.</summary>
    public const double Decisive = 1000;

    private const double Whole = 100;

    // A thousandth of a percent, or of an index unit: below the digits that any report prints.
    private const double MinSize = 0.001;

    // A table's peak has no limits, and its time is typed to two decimals or more.
    private const double TableReachMin = 0.005;

    /// <summary>The differences, the largest first. None means that peaks, names, amounts and verdict agree.</summary>
    /// <remarks>Peaks' shapes, baselines, spectra and candidates are not compared.</remarks>
    public static IReadOnlyList<ResultDifference> Between(RunResult before, RunResult after)
    {
        var found = new List<ResultDifference>();
        if (Verdict(before.Suitability) != Verdict(after.Suitability))
            found.Add(
                new(DifferenceKind.Verdict, Decisive)
                {
                    BeforeText = Verdict(before.Suitability),
                    AfterText = Verdict(after.Suitability),
                }
            );
        foreach (var (old, now) in Pair(before.Peaks, after.Peaks))
            Compare(old, now, found);
        foreach (
            var name in before
                .Amounts.Concat(after.Amounts)
                .Select(amount => amount.Name)
                .Distinct(StringComparer.OrdinalIgnoreCase)
        )
        {
            var old = AmountOf(before, name);
            var now = AmountOf(after, name);
            if (Percent(old, now) is >= MinSize and var size)
                found.Add(
                    new(DifferenceKind.Amount, size)
                    {
                        Name = name,
                        Before = old,
                        After = now,
                    }
                );
        }
        return [.. found.OrderByDescending(difference => difference.Size).ThenBy(difference => difference.Kind)];
    }

    private static void Compare(EvaluatedPeak? old, EvaluatedPeak? now, List<ResultDifference> found)
    {
        var time = (now ?? old)!.TimeMin;
        var name = now?.Name ?? old?.Name;
        void Note(DifferenceKind kind, double size, double? before, double? after)
        {
            if (size >= MinSize)
                found.Add(
                    new(kind, size)
                    {
                        TimeMin = time,
                        Name = name,
                        Before = before,
                        After = after,
                    }
                );
        }

        if (old is null || now is null)
        {
            Note(old is null ? DifferenceKind.PeakGained : DifferenceKind.PeakLost, Whole, old?.Area, now?.Area);
            return;
        }
        if (old.Name != now.Name)
            found.Add(
                new(DifferenceKind.Name, Whole)
                {
                    TimeMin = time,
                    Name = name,
                    BeforeText = old.Name,
                    AfterText = now.Name,
                }
            );
        Note(DifferenceKind.Area, Percent(old.Area, now.Area), old.Area, now.Area);
        Note(
            DifferenceKind.Index,
            now.Index - old.Index is { } shift ? Math.Abs(shift) : Percent(old.Index, now.Index),
            old.Index,
            now.Index
        );
        Note(DifferenceKind.Mobility, Percent(old.Mobility, now.Mobility), old.Mobility, now.Mobility);
    }

    // Two peaks are the same peak where each is the other's nearest, and one's apex lies within the other's limits.
    private static IEnumerable<(EvaluatedPeak? Old, EvaluatedPeak? Now)> Pair(
        IReadOnlyList<EvaluatedPeak> before,
        IReadOnlyList<EvaluatedPeak> after
    )
    {
        var i = 0;
        var j = 0;
        double Gap(int old, int now) =>
            old < before.Count && now < after.Count
                ? Math.Abs(before[old].TimeMin - after[now].TimeMin)
                : double.PositiveInfinity;
        while (i < before.Count || j < after.Count)
        {
            if (i == before.Count || j == after.Count)
                yield return i < before.Count ? (before[i++], null) : (null, after[j++]);
            else if (Gap(i + 1, j) < Gap(i, j) && Gap(i + 1, j) <= Gap(i + 1, j + 1))
                yield return (before[i++], null);
            else if (Gap(i, j + 1) < Gap(i, j) && Gap(i, j + 1) <= Gap(i + 1, j + 1))
                yield return (null, after[j++]);
            else if (Covers(before[i], after[j].TimeMin) || Covers(after[j], before[i].TimeMin))
                yield return (before[i++], after[j++]);
            else
                yield return before[i].TimeMin < after[j].TimeMin ? (before[i++], null) : (null, after[j++]);
        }
    }

    private static bool Covers(Peak peak, double timeMin) =>
        Math.Abs(timeMin - peak.TimeMin) <= TableReachMin || (timeMin >= peak.StartMin && timeMin <= peak.EndMin);

    private static double Percent(double? before, double? after)
    {
        if (before == after)
            return 0;
        if (before is { } old && after is { } now)
            return Whole * Math.Abs(now - old) / Math.Max(Math.Abs(old), Math.Abs(now));
        return Whole;
    }

    private static double? AmountOf(RunResult result, string name) =>
        result.Amounts.FirstOrDefault(amount => amount.Name.Equals(name, StringComparison.OrdinalIgnoreCase))?.Amount;

    private static string? Verdict(SuitabilityVerdict? verdict)
    {
        if (verdict is null)
            return null;
        if (verdict.Passed)
            return "passed";
        return "failed";
    }
}
