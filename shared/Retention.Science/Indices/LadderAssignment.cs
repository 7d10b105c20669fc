using Retention.Science.Analysis;
using Retention.Science.Electrophoresis;
using Retention.Science.Methods;
using Retention.Science.Peaks;

namespace Retention.Science.Indices;

/// <summary>Makes a ladder of a run: from the method's list, from a table's carbon numbers, or by searching.</summary>
internal static class LadderAssignment
{
    // A true ladder earns 4 to 6 for each member after the second; chains among unrelated peaks earn about 2.
    private const double LeastEvidence = 2.5;

    // A member this far from where the others put it, in index units, is probably another compound.
    private const double SuspectResidual = 25;

    // A stated time names a peak no further away than this share of it.
    private const double StatedReach = 0.03;

    public static bool IsPossible(Measurement run, Indexing settings) =>
        settings.DescribesLadder() || run.Peaks.Any(peak => peak.Carbon is not null);

    public static Ladder Assign(Measurement run, Method method)
    {
        if (method.Technique == Technique.Cze)
            throw new InputException(
                "Zone electrophoresis has no retention index, so it takes no ladder. For micelles, use --technique mekc."
            );
        var (settings, peaks, warnings) = (method.Indexing, Timing.Complete(run.Peaks), new List<string>());
        Numbering? rival = null;
        IReadOnlyList<(Peak Peak, int Carbon)> members;
        if (settings.Members.Count > 0 && settings.Members.All(member => member.TimeMin is not null))
            members = [.. settings.Members.Select(member => (Stated(peaks, member), member.Carbon))];
        else if (CarbonEvidence.Gather(run, peaks, method) is [var evidence, ..])
            members = evidence.Members;
        else if (settings.DescribesLadder())
        {
            var (holdUp, marker) = (Markers.HoldUp(run.Facts, settings), Markers.MicellePeak(peaks, settings));
            var flowPeak = method.Technique == Technique.Mekc ? Markers.FlowPeak(peaks, holdUp) : null;
            List<Peak> candidates =
            [
                .. peaks
                    .Where(peak => !ReferenceEquals(peak, marker) && !ReferenceEquals(peak, flowPeak))
                    .Where(peak => !(peak.TimeMin >= settings.MicelleTimeMin)),
            ];
            (var best, rival) = LadderSearch.Find(candidates, method.Technique, settings, holdUp?.TimeMin);
            members = best.Members;
            warnings.AddRange(Doubts(best, rival, settings));
        }
        else
            throw Unnumbered();

        var ladder = Build(members, run, method);
        return ladder with
        {
            Alternative = rival?.Members.Select(member => new Anchor(member.Carbon, member.Peak.TimeMin)).ToList(),
            Warnings = [.. warnings, .. ladder.Warnings],
        };
    }

    public static Ladder Build(IEnumerable<(Peak Peak, int Carbon)> found, Measurement run, Method method)
    {
        var settings = method.Indexing;
        List<LadderMember> members =
        [
            .. found
                .OrderBy(member => member.Carbon)
                .Select(member => new LadderMember
                {
                    Carbon = member.Carbon,
                    Index = settings.Members.FirstOrDefault(stated => stated.Carbon == member.Carbon)?.Index
                        ?? member.Peak.AssignedIndex
                        ?? 100 * member.Carbon,
                    TimeMin = member.Peak.TimeMin,
                    TimeUncertaintyMin = member.Peak.TimeUncertaintyMin,
                    Name = member.Peak.Name,
                    Area = member.Peak.Area,
                }),
        ];
        CheckOrder(members);
        var ladder = new Ladder
        {
            Technique = method.Technique,
            Members = members,
            Series = settings.Series ?? SeriesNames.Infer(members.Select(member => member.Name), method.Technique),
            Settings = settings,
            Facts = run.Facts,
        };
        var origin = VoltageProgramme.Origin(run.Facts, method);
        var described = new IndexCalculator(ladder, settings, Markers.HoldUp(run.Facts, settings), origin)
            .Describe()
            .Members;
        var worst = described.Skip(1).SkipLast(1).MaxBy(member => Math.Abs(member.Residual ?? 0));
        string[] warnings =
            Math.Abs(worst?.Residual ?? 0) > SuspectResidual
                ?
                [
                    $"C{worst!.Carbon} at {worst.TimeMin:0.###} min lies {worst.Residual:+0;-0} index units from where the other members put it. "
                        + "Check the assignment, the technique and the model.",
                ]
                : [];
        return ladder with { Members = described, Warnings = warnings };
    }

    public static InputException Unnumbered() =>
        new("Nothing says which homologues these are. Give --first-carbon N, or --anchor N@MIN for one that you know.");

    public static InputException TooFew(int count) =>
        new($"A ladder needs at least two members, and this has {count}.");

    private static Peak Stated(IReadOnlyList<Peak> peaks, StatedMember member) =>
        peaks
            .Where(peak => Math.Abs(peak.TimeMin / member.TimeMin!.Value - 1) <= StatedReach)
            .MinBy(peak => Math.Abs(peak.TimeMin - member.TimeMin!.Value))
        ?? throw new InputException(
            $"No peak lies near {member.TimeMin:0.###} min, where the method puts C{member.Carbon}."
        );

    private static void CheckOrder(List<LadderMember> members)
    {
        if (members.Count < 2)
            throw TooFew(members.Count);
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
                    $"The index of C{high.Carbon}, {high.Index:0.#}, is not above that of C{low.Carbon}, {low.Index:0.#}."
                );
        }
    }

    private static IEnumerable<string> Doubts(Numbering best, Numbering? rival, Indexing settings)
    {
        if (rival is not null)
        {
            var (peak, carbon) = rival.Members.First(member => new Numbering([member], 0).Contradicts(best));
            var ours = best
                .Members.Where(member => member.Carbon == carbon)
                .Select(member => $"at {member.Peak.TimeMin:0.###} min");
            yield return $"Two numberings of the ladder fit about equally well: C{carbon} is taken to be {ours.FirstOrDefault("missing")}, "
                + $"but could be at {peak.TimeMin:0.###} min. Settle it with "
                + (
                    settings.Anchor is null
                        ? "--anchor N@MIN."
                        : "an anchor on that member, or list the members' times in the method."
                );
        }
        if (best.Score < LeastEvidence * (best.Members.Count - 1))
            yield return "The peaks taken for the ladder are hardly more regular than chance. Check that this run holds the homologues.";
        var step = settings.CarbonStep ?? 1;
        var (first, last) = (best.Members[0].Carbon, best.Members[^1].Carbon);
        var expected =
            settings.Members.Count > 0
                ? settings.Members.Select(member => member.Carbon)
                : Enumerable.Range(0, (last - first) / step).Select(i => first + i * step);
        List<string> missing =
        [
            .. expected.Except(best.Members.Select(member => member.Carbon)).Select(carbon => $"C{carbon}"),
        ];
        if (missing.Count > 0)
            yield return $"The ladder lacks {string.Join(", ", missing)}; the members on either side are used.";
    }
}
