using Retention.Science.Analysis;
using Retention.Science.Methods;
using Retention.Science.Peaks;
using Retention.Science.Spectra;

namespace Retention.Science.Indices;

/// <summary>
/// Numbers a run's homologues: from the method's list, from what the run itself shows, or by searching.
/// </summary>
internal static class LadderAssignment
{
    // A true ladder earns 4 to 6 for each member after the second; chains among unrelated peaks earn less than 2.
    private const double MinEvidence = 2;

    // A stated time names a peak no further away than this share of it.
    private const double StatedReach = 0.03;

    private const int MaxAlternatives = 6;

    public static bool IsPossible(Measurement run, Indexing settings) =>
        settings.DescribesLadder()
        || run.Peaks.Any(peak => peak.Carbon is not null)
        || run.History?.EarlierLadder is not null;

    public static Ladder Assign(Measurement run, Method method)
    {
        if (method.Technique == Technique.Cze)
            throw new InputException(
                "Zone electrophoresis has no retention index, so it takes no ladder. For micelles, "
                    + "use --technique mekc."
            );
        var settings = method.Indexing;
        var peaks = Timing.Complete(run.Peaks);
        var earlier = run.History?.EarlierLadder is { } known ? new EarlierLadder(known) : null;
        var statements = new LadderStatements(method, run.Facts.LastTimeMin, earlier);
        var evidence = CarbonEvidence.Gather(run, peaks, method);
        if (settings.Members.Count > 0 && settings.Members.All(member => member.TimeMin is not null))
        {
            var listed = settings.Members.OrderBy(member => member.Carbon);
            evidence.Insert(0, new("the method's list", [.. listed.Select(one => (Stated(peaks, one), one.Carbon))]));
        }
        if (evidence.Count > 0)
            return FromEvidence(evidence, statements, run, method);
        if (!settings.DescribesLadder() && settings.LastCarbon is null && earlier is null)
            throw Unnumbered();
        return BySearch(peaks, statements, run, method);
    }

    public static InputException Unnumbered() => new(Ladder.Unnumbered);

    public static InputException TooFew(int count) =>
        new($"A ladder needs at least two members, and this has {count}.");

    private static Ladder FromEvidence(
        List<CarbonEvidence> evidence,
        LadderStatements statements,
        Measurement run,
        Method method
    )
    {
        var (source, members, _) = evidence[0];
        // A table's carbon numbers show no series, but the labels of the same peaks do.
        var (seriesSource, _, series) = evidence.Find(one =>
            one.Series is not null && one.Members.Intersect(members).Any()
        ) ?? evidence[0];
        var stated = method.Indexing.Series;
        var ladder = LadderBuilder.Build(
            members,
            run,
            method with
            {
                Indexing = method.Indexing with { Series = series ?? stated },
            }
        );
        var numbering = new Numbering(members);
        if (source != SpectralLadder.Source)
            ladder = CheckTyping(ladder, numbering);
        var rivals = evidence
            .Select(other => (other.Source, Numbering: new Numbering(other.Members)))
            .Where(other => other.Numbering.Contradicts(numbering))
            .ToList();
        List<string> warnings =
        [
            .. statements.Conflicts(numbering).Select(conflict => $"{conflict} The numbering follows {source}."),
            .. rivals.Select(rival => LadderWarnings.SourcesDisagree(source, numbering, rival.Source, rival.Numbering)),
        ];
        if (source == SpectralLadder.Source)
            warnings.AddRange(LadderWarnings.WideGaps(numbering));
        if (series is { } shown && stated is { } other && shown != other)
            warnings.Add(LadderWarnings.OtherSeries(seriesSource, shown, other));
        return ladder.DoubtedBy(rivals.Select(rival => rival.Numbering)) with
        {
            NumberedBy = LadderStatements.Reported([
                .. evidence.Select(one => one.Source).Except(rivals.Select(rival => rival.Source)),
                // Ends and an anchor that are taken from the list itself confirm nothing.
                .. method.Indexing.Members.Count > 0 ? [] : statements.Agreeing(numbering),
            ]),
            Warnings = [.. warnings, .. ladder.Warnings],
        };
    }

    // Members with assigned indices need not be homologues, and so need not be evenly spaced.
    private static Ladder CheckTyping(Ladder ladder, Numbering numbering)
    {
        var areHomologues =
            HomologueSpacing.IsEster(ladder.Series)
            || ladder.Members.All(member => member.Index == 100 * member.Carbon);
        if (!areHomologues)
            return ladder;
        var inOrder = new Numbering([.. numbering.Members.OrderBy(member => member.Carbon)]);
        var typos = LadderTypos.Find(inOrder, ladder.Technique).ToList();
        return ladder.DoubtedBy(typos.Select(typo => typo.Rival)) with
        {
            Warnings = [.. typos.Select(typo => typo.Warning), .. ladder.Warnings],
        };
    }

    private static Ladder BySearch(
        IReadOnlyList<Peak> peaks,
        LadderStatements statements,
        Measurement run,
        Method method
    )
    {
        var (ranked, technique) = Search(peaks, statements, run, method);
        var best = ranked[0];
        var chosen = HomologueSpacing.WithoutStandIns(statements.Cut(best), technique);
        var rivals = Rivals(chosen, ranked);
        if (statements.RestsOnFirstAlone(best) && OtherStart(chosen, peaks, method) is { } shifted)
            rivals.Add(shifted);
        if (
            technique.IsProgrammed()
            && best.LastCarbon - best.FirstCarbon != statements.Last - statements.First
            && HomologueSpacing.WithoutSplitStart(chosen) is { } merged
        )
            rivals.Add(merged);
        var ladder = LadderBuilder.Build(chosen.Members, run, method);
        List<string> warnings = [.. statements.Conflicts(best)];
        var isStepAssumed = rivals.Count > 0 && !best.IsDoubleStep && rivals.TrueForAll(rival => rival.IsDoubleStep);
        if (best.IsDoubleStep)
            warnings.Add(LadderWarnings.DoubleStep);
        if (isStepAssumed)
            warnings.Add(LadderWarnings.StepAssumed);
        else if (rivals.Count > 0)
            warnings.Add(LadderWarnings.TwoNumberings(chosen, rivals[0], statements.Anchor is not null));
        if (best.Score + statements.Cost(best, anchorMiss: 1) < MinEvidence * (best.Members.Count - 1))
        {
            warnings.Add(LadderWarnings.NoBetterThanChance);
            rivals.Add(chosen.Shifted(1));
            isStepAssumed = false;
        }
        if (LadderWarnings.Missing(chosen, method.Indexing) is { } missing)
            warnings.Add(missing);
        return ladder.DoubtedBy(rivals) with
        {
            IsStepAssumed = isStepAssumed && ladder.Alternative is null,
            NumberedBy = LadderStatements.Reported([.. statements.Agreeing(best)]),
            Warnings = [.. warnings, .. ladder.Warnings],
        };
    }

    // The default technique is a programme, so a run said to be one is also searched as one at constant conditions.
    private static (List<Numbering> Ranked, Technique Technique) Search(
        IReadOnlyList<Peak> peaks,
        LadderStatements statements,
        Measurement run,
        Method method
    )
    {
        var settings = method.Indexing;
        var holdUp = Markers.HoldUp(run.Facts, settings);
        var micellePeak = Markers.MicellePeak(peaks, settings);
        var flowPeak = method.Technique == Technique.Mekc ? Markers.FlowPeak(peaks, holdUp) : null;
        List<Peak> candidates =
        [
            .. peaks
                .Where(peak => !ReferenceEquals(peak, micellePeak) && !ReferenceEquals(peak, flowPeak))
                .Where(peak => !(peak.TimeMin >= settings.MicelleTimeMin)),
        ];
        List<Numbering> Find(Technique technique) =>
            new LadderSearch(method with { Technique = technique }, statements, holdUp?.TimeMin).Find(candidates);

        var ranked = Find(method.Technique);
        if (ranked.Count == 0)
            throw statements is { First: null, Last: null, Anchor: null } ? Unnumbered() : TooFew(1);
        if (!method.Technique.IsProgrammed() || ranked[0].Members.Count > HomologueSpacing.MaxIsothermalMembers)
            return (ranked, method.Technique);
        var constant = method.Technique.AtConstantConditions();
        var isothermal = Find(constant);
        var fitsBetter =
            isothermal is [var best, ..]
            && best.Score > ranked[0].Score
            && HomologueSpacing.GeometricGrowth(best) is not null;
        return fitsBetter ? (isothermal, constant) : (ranked, method.Technique);
    }

    // Size cannot tell a half-evaporated member from an impurity, so the first carbon alone settles neither.
    private static Numbering? OtherStart(Numbering chosen, IReadOnlyList<Peak> peaks, Method method)
    {
        var step = chosen.Members.Zip(chosen.Members.Skip(1), (low, high) => high.Carbon - low.Carbon).Min();
        if (method.Indexing.Spiked || method.Technique == Technique.Mekc)
            return null;
        if (HomologueSpacing.Forerunner(chosen, peaks, step) is not null)
            return chosen.Shifted(step);
        return HomologueSpacing.StartsWeakly(chosen) ? chosen.Shifted(-step) : null;
    }

    // Those that contradict the chosen numbering, and each other.
    private static List<Numbering> Rivals(Numbering chosen, List<Numbering> ranked)
    {
        List<Numbering> rivals = [];
        foreach (var other in ranked)
        {
            if (rivals.Count < MaxAlternatives && other.Contradicts(chosen) && rivals.TrueForAll(other.Contradicts))
                rivals.Add(other);
        }
        return rivals;
    }

    private static Peak Stated(IReadOnlyList<Peak> peaks, StatedMember member) =>
        peaks
            .Where(peak => Math.Abs(peak.TimeMin / member.TimeMin!.Value - 1) <= StatedReach)
            .MinBy(peak => Math.Abs(peak.TimeMin - member.TimeMin!.Value))
        ?? throw new InputException(
            $"No peak lies near {member.TimeMin:0.###} min, where the method puts C{member.Carbon}."
        );
}
