using MathNet.Numerics;
using Retention.Science.Analysis;
using Retention.Science.Indices;
using Retention.Science.Methods;
using Retention.Science.Peaks;

namespace Retention.Science.Tests.Indices.Trials;

/// <summary>A run of homologues whose true numbering is known.</summary>
internal sealed record KnownLadder(
    string Name,
    Measurement Run,
    IReadOnlyList<(Peak Peak, int Carbon)> Members,
    Method Method
);

/// <summary>What came of a series of trials.</summary>
/// <param name="Fair">
/// Trials in which what was stated is true of the run, and enough for a chemist to number it.
/// </param>
/// <param name="RightUnwarned">
/// Fair trials that were numbered rightly, with no warning but that of a missing member.
/// </param>
/// <param name="SilentlyWrong">A description of each trial that was misnumbered with no doubt raised.</param>
/// <param name="NeedlesslyDoubted">A description of each other fair trial.</param>
internal sealed record TrialResult(
    int Trials,
    int Fair,
    int RightUnwarned,
    List<string> SilentlyWrong,
    List<string> NeedlesslyDoubted
)
{
    public double RightPercent => 100.0 * RightUnwarned / Fair;

    public override string ToString() =>
        string.Join(
            '\n',
            [
                $"{Trials} trials: {SilentlyWrong.Count} misnumbered without a warning; "
                    + $"{RightUnwarned} of {Fair} fair ones ({RightPercent:0.0}%) right without one",
                .. SilentlyWrong.Select(trial => $"  wrong: {trial}"),
                .. NeedlesslyDoubted.Select(trial => $"  doubted: {trial}"),
            ]
        );
}

/// <summary>Gives a ladder one fault in each trial, and compares its numbering with the truth.</summary>
internal static class FaultTrials
{
    private enum Fault
    {
        Removed,
        Weakened,
        Impurities,
        WrongFirstCarbon,
    }

    /// <summary>Runs consecutive seeds. A seed gives the same trial every time.</summary>
    public static TrialResult Run(int count, Func<Random, KnownLadder> draw, int firstSeed = 0)
    {
        var fair = 0;
        var right = 0;
        List<string> wrong = [];
        List<string> doubted = [];
        for (var seed = firstSeed; seed < firstSeed + count; seed++)
        {
            var random = new Random(seed);
            var clean = draw(random);
            var fault = (Fault)(seed % 4);
            var faulty = WithFault(clean, fault, random);
            var (indexing, isFair) = State(clean, faulty, fault, random);
            var (ladder, warnings) = Number(faulty, indexing);
            var isRight = ladder is not null && IsRight(ladder, clean);
            var trial =
                $"seed {seed}, {clean.Name}, {fault}, first {indexing.FirstCarbon}, last {indexing.LastCarbon}, "
                + $"anchor {indexing.Anchor?.Carbon}: {string.Join(' ', warnings)} | {Describe(faulty, ladder)}";
            if (ladder is not null && !isRight && warnings.Count == 0)
                wrong.Add(trial);
            if (!isFair)
                continue;
            fair++;
            if (isRight && warnings.Count == 0 && IsWhole(ladder!, faulty, clean))
                right++;
            else
                doubted.Add(trial);
        }
        return new(count, fair, right, wrong, doubted);
    }

    // Each peak that is or is taken for a member, as time/area, true carbon and given carbon.
    private static string Describe(KnownLadder known, Ladder? ladder) =>
        string.Join(
            ' ',
            from peak in known.Run.Peaks
            let truth = known.Members.FirstOrDefault(member => member.Peak.TimeMin == peak.TimeMin).Carbon
            let given = ladder?.Members.FirstOrDefault(member => member.TimeMin == peak.TimeMin)?.Carbon ?? 0
            where truth + given > 0
            select $"{peak.TimeMin:0.00}/{peak.Area:G2}:{truth}{(truth == given ? "" : $">{given}")}"
        );

    private static (Ladder? Ladder, List<string> Warnings) Number(KnownLadder known, Indexing indexing)
    {
        try
        {
            var ladder = Ladder.Assign(known.Run, known.Method with { Indexing = indexing });
            return (
                ladder,
                [.. ladder.Warnings.Where(warning => !warning.StartsWith("The ladder lacks", StringComparison.Ordinal))]
            );
        }
        catch (InputException refusal)
        {
            return (null, [refusal.Message]);
        }
    }

    // No true member has a wrong number, and each true number that is given lies within 10 index units of its place.
    private static bool IsRight(Ladder ladder, KnownLadder clean)
    {
        var truth = clean.Members;
        var carbonAt = Interpolate.Linear(truth.Select(one => one.Peak.TimeMin), truth.Select(one => 1.0 * one.Carbon));
        bool IsBeyond(LadderMember found) =>
            (found.Carbon < truth[0].Carbon && found.TimeMin < truth[0].Peak.TimeMin)
            || (found.Carbon > truth[^1].Carbon && found.TimeMin > truth[^1].Peak.TimeMin);
        return ladder.Members.All(found =>
            IsBeyond(found) || Math.Abs(carbonAt.Interpolate(found.TimeMin) - found.Carbon) < 0.1
        );
    }

    // Every member that the fault left alone is taken.
    private static bool IsWhole(Ladder ladder, KnownLadder faulty, KnownLadder clean) =>
        faulty
            .Members.Intersect(clean.Members)
            .All(member => ladder.Members.Any(found => found.Carbon == member.Carbon));

    // By the first carbon, by an anchor, or by both ends. A run that has lost its first member looks just like a
    // shorter ladder, so the first carbon is then never stated alone.
    private static (Indexing Indexing, bool IsFair) State(
        KnownLadder clean,
        KnownLadder faulty,
        Fault fault,
        Random random
    )
    {
        var indexing = clean.Method.Indexing;
        var first = clean.Members[0].Carbon;
        var last = clean.Members[^1].Carbon;
        if (fault == Fault.WrongFirstCarbon)
        {
            var error = random.Next(1, 4) * (random.Next(2) == 0 ? -1 : 1);
            return (indexing with { FirstCarbon = first + error, LastCarbon = last }, false);
        }
        var hasFirst = faulty.Members[0].Carbon == first;
        var style = random.Next(3);
        if (style == 0 && hasFirst)
            return (
                indexing with
                {
                    FirstCarbon = first,
                },
                faulty.Members[0] == clean.Members[0] && !HasForerunner(faulty)
            );
        if (style != 1)
            return (
                indexing with
                {
                    FirstCarbon = first,
                    LastCarbon = last,
                },
                hasFirst && faulty.Members[^1].Carbon == last
            );
        var (peak, carbon) = faulty.Members[random.Next(faulty.Members.Count)];
        return (indexing with { Anchor = new(carbon, Math.Round(peak.TimeMin, peak.TimeMin < 1 ? 3 : 2)) }, true);
    }

    /// <summary>
    /// Whether a peak that could be one more member comes before the first, which the first carbon alone cannot settle.
    /// </summary>
    public static bool HasForerunner(KnownLadder known)
    {
        var first = known.Members[0].Peak;
        var spacing = known.Members[1].Peak.TimeMin - first.TimeMin;
        return known.Run.Peaks.Any(peak =>
            (first.TimeMin - peak.TimeMin) / spacing is > 0.3 and < 1.5 && peak.Area / first.Area is > 0.04 and < 5
        );
    }

    private static KnownLadder WithFault(KnownLadder ladder, Fault fault, Random random)
    {
        var members = ladder.Members.ToList();
        var others = ladder.Run.Peaks.Except(members.Select(member => member.Peak)).ToList();
        var affected = random.Next(1, Math.Clamp(members.Count / 6, 1, 3) + 1);
        if (fault == Fault.Removed)
        {
            for (var n = 0; n < affected; n++)
                members.RemoveAt(random.Next(members.Count));
        }
        if (fault == Fault.Weakened)
            Weaken(members, affected, random);
        if (fault == Fault.Impurities)
            others.AddRange(
                Enumerable.Range(0, random.Next(1, members.Count / 3 + 1)).Select(_ => Impurity(members, random))
            );
        return ladder with
        {
            Members = members,
            Run = ladder.Run with
            {
                Peaks = [.. others.Concat(members.Select(member => member.Peak)).OrderBy(peak => peak.TimeMin)],
            },
        };
    }

    // A few members, or in one trial of three every second one, fall to between a half and a twentieth.
    private static void Weaken(List<(Peak Peak, int Carbon)> members, int affected, Random random)
    {
        var factor = 0.5 * Math.Pow(0.1, random.NextDouble());
        var parity = random.Next(2);
        var positions =
            random.Next(3) == 0
                ? Enumerable.Range(0, members.Count).Where(i => i % 2 == parity)
                : Enumerable.Range(0, affected).Select(_ => random.Next(members.Count)).Distinct();
        foreach (var i in positions.ToList())
            members[i] = (Scaled(members[i].Peak, factor), members[i].Carbon);
    }

    // Of 3 to 150% of a member's size, and anywhere between two members that is resolved from both.
    private static Peak Impurity(List<(Peak Peak, int Carbon)> members, Random random)
    {
        var position = random.Next(members.Count - 1);
        var before = members[position].Peak;
        var time = double.Lerp(before.TimeMin, members[position + 1].Peak.TimeMin, 0.1 + 0.8 * random.NextDouble());
        return Scaled(before, 1.5 * Math.Pow(0.02, random.NextDouble())) with { TimeMin = time };
    }

    private static Peak Scaled(Peak peak, double factor) =>
        peak with
        {
            Area = peak.Area * factor,
            Height = peak.Height * factor,
        };
}
