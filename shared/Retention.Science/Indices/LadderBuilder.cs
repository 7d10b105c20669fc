using Retention.Science.Analysis;
using Retention.Science.Electrophoresis;
using Retention.Science.Methods;
using Retention.Science.Peaks;

namespace Retention.Science.Indices;

/// <summary>Makes a ladder of numbered peaks, and checks their order and spacing.</summary>
internal static class LadderBuilder
{
    // A member this far from the line through all, in index units, is probably another compound.
    private const double SuspectResidual = 25;

    private const string CheckAdvice = "Check the assignment, the technique and the model.";

    public static Ladder Build(IEnumerable<(Peak Peak, int Carbon)> found, Measurement run, Method method)
    {
        var settings = method.Indexing;
        var numbering = new Numbering([.. found.OrderBy(member => member.Carbon)]);
        List<LadderMember> members = [.. numbering.Members.Select(one => Member(one.Peak, one.Carbon, settings))];
        CheckOrder(members);
        var holdUp = Markers.HoldUp(run.Facts, settings);
        var isRegular = members.TrueForAll(member => member.Index == 100 * member.Carbon);
        var growth = method.Technique.IsProgrammed() && isRegular ? HomologueSpacing.GeometricGrowth(numbering) : null;
        var ladder = new Ladder
        {
            Technique = growth is null ? method.Technique : method.Technique.AtConstantConditions(),
            StatedTechnique = growth is null ? null : method.Technique,
            Members = members,
            Series = settings.Series ?? SeriesNames.Infer(members.Select(member => member.Name), method.Technique),
            Settings = settings,
            Facts = run.Facts,
            Warnings = growth is null ? [] : [LadderWarnings.Geometric(method.Technique, growth.Value)],
        };
        var calibration = new IndexCalculator(
            ladder,
            settings,
            holdUp,
            VoltageProgramme.Origin(run.Facts, method)
        ).Describe();
        ladder = ladder with { Members = calibration.Members };
        if (!ladder.Technique.IsProgrammed() || calibration.Model == IndexModel.Line)
            return CheckResiduals(ladder, numbering);
        return CheckSpacing(ladder, numbering);
    }

    private static LadderMember Member(Peak peak, int carbon, Indexing settings) =>
        new()
        {
            Carbon = carbon,
            Index = settings.Members.FirstOrDefault(stated => stated.Carbon == carbon)?.Index
                ?? peak.AssignedIndex
                ?? 100 * carbon,
            TimeMin = peak.TimeMin,
            TimeUncertaintyMin = peak.TimeUncertaintyMin,
            Name = peak.Name,
            Area = peak.Area,
        };

    private static Ladder CheckResiduals(Ladder ladder, Numbering numbering)
    {
        var worst = ladder.Members.Skip(1).SkipLast(1).MaxBy(member => Math.Abs(member.Residual ?? 0));
        if (!(Math.Abs(worst?.Residual ?? 0) > SuspectResidual))
            return ladder;
        var warning =
            $"C{worst!.Carbon} at {worst.TimeMin:0.###} min lies {worst.Residual:+0;-0} index units from "
            + "where the other members put it. ";
        // A programme leaves any line, which the uncertainty covers, and that is no doubt of its numbering.
        var doubted = ladder.Technique.IsProgrammed()
            ? ladder
            : ladder.DoubtedBy([new([.. numbering.Members.Where(member => member.Carbon != worst.Carbon)])]);
        return doubted with { Warnings = [.. ladder.Warnings, warning + CheckAdvice] };
    }

    private static Ladder CheckSpacing(Ladder ladder, Numbering numbering)
    {
        if (HomologueSpacing.Spike(numbering) is not { } position)
            return ladder;
        var members = numbering.Members;
        var low = members[position];
        var high = members[position + 1];
        var usualMin = (numbering.SpacingAt(position - 1) + numbering.SpacingAt(position + 1)) / 2;
        var carbons = (high.Peak.TimeMin - low.Peak.TimeMin) / usualMin;
        var miscount = Math.Max(1, (int)Math.Round(carbons)) - (high.Carbon - low.Carbon);
        // Either the numbers slip here, or one of the two is another compound.
        var rival =
            miscount != 0
                ? members.Select((one, i) => (one.Peak, one.Carbon + (i > position ? miscount : 0)))
                : members.Where((_, i) => i != position && i != position + 1);
        var warning =
            $"C{low.Carbon} at {low.Peak.TimeMin:0.###} min and C{high.Carbon} at {high.Peak.TimeMin:0.###} min lie "
            + $"{100 * carbons:0} index units apart by the spacing of the other members. ";
        return ladder.DoubtedBy([new([.. rival])]) with { Warnings = [.. ladder.Warnings, warning + CheckAdvice] };
    }

    private static void CheckOrder(List<LadderMember> members)
    {
        if (members.Count < 2)
            throw LadderAssignment.TooFew(members.Count);
        if (members[0] is { Carbon: < 1 } or { TimeMin: <= 0 })
            throw new InputException(
                $"C{members[0].Carbon} at {members[0].TimeMin:0.###} min cannot be a member: both must be above zero."
            );
        foreach (var (low, high) in members.Zip(members.Skip(1)))
        {
            if (low.Carbon == high.Carbon)
                throw new InputException(
                    $"C{low.Carbon} stands twice, at {low.TimeMin:0.###} and {high.TimeMin:0.###} min."
                );
            if (high.TimeMin <= low.TimeMin)
                throw new InputException(
                    $"C{high.Carbon} at {high.TimeMin:0.###} min is not after C{low.Carbon} at {low.TimeMin:0.###} min."
                );
            if (high.Index <= low.Index)
                throw new InputException(
                    $"The index of C{high.Carbon}, {high.Index:0.#}, is not above that of C{low.Carbon}, "
                        + $"{low.Index:0.#}."
                );
        }
    }
}
