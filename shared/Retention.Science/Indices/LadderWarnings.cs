namespace Retention.Science.Indices;

/// <summary>What a chemist is told of a ladder's numbering.</summary>
internal static class LadderWarnings
{
    // Usual mixtures step by up to so many carbons, and a straight line across more is tens of index units off.
    private const int MaxUsualGap = 6;

    public const string NoBetterThanChance =
        "The peaks taken for the ladder are hardly more regular than chance. Check that this run holds the homologues.";

    public const string DoubleStep =
        "The ladder's members are counted in steps of two carbons, since steps of one fit what is stated less well. "
        + "Give --carbon-step 2 to confirm it.";

    public const string StepAssumed =
        "The ladder's members are counted in steps of one carbon, "
        + "but nothing rules out a mixture of even carbons only. "
        + "Give --carbon-step, or --last-carbon.";

    public static string TwoNumberings(Numbering chosen, Numbering rival, bool hasAnchor)
    {
        var remedy = hasAnchor
            ? "an anchor on that member, or list the members' times in the method"
            : "--anchor N@MIN";
        return $"Two numberings of the ladder fit about equally well: {Difference(chosen, rival)}. "
            + $"Settle it with {remedy}.";
    }

    public static string SourcesDisagree(string source, Numbering chosen, string otherSource, Numbering other) =>
        $"The ladder's numbering follows {source}, against {otherSource}: {Difference(chosen, other)}.";

    public static string OtherSeries(string source, HomologousSeries shown, HomologousSeries stated) =>
        $"The series is stated to be {ResultJson.Spell(stated)}, but is {ResultJson.Spell(shown)} by {source}, "
        + "and the indices are on that scale.";

    public static string Geometric(Technique stated, double growth) =>
        $"The ladder's spacing grows {growth:0.0}-fold with each carbon, "
        + "as it does only at constant conditions, so the run is "
        + $"evaluated as {ResultJson.Spell(stated.AtConstantConditions())} and not as {ResultJson.Spell(stated)}. "
        + "State that with --technique.";

    /// <summary>Names the gaps where a crowded run has probably hidden members' spectra.</summary>
    public static IEnumerable<string> WideGaps(Numbering found) =>
        found
            .Members.Zip(found.Members.Skip(1), (low, high) => (Low: low.Carbon, High: high.Carbon))
            .Where(gap => gap.High - gap.Low > MaxUsualGap)
            .Select(gap =>
                $"The spectra show no member between C{gap.Low} and C{gap.High}, so indices there may be tens of "
                + "units off. If the run holds more, give a table of their times as the ladder."
            );

    /// <summary>Names the members that a ladder lacks; null if it lacks none.</summary>
    public static string? Missing(Numbering chosen, Indexing settings)
    {
        var step = settings.CarbonStep ?? (chosen.IsDoubleStep ? 2 : 1);
        var expected =
            settings.Members.Count > 0
                ? settings.Members.Select(member => member.Carbon)
                : Enumerable
                    .Range(0, (chosen.LastCarbon - chosen.FirstCarbon) / step)
                    .Select(i => chosen.FirstCarbon + i * step);
        var missing = expected.Except(chosen.Members.Select(member => member.Carbon)).ToList();
        if (missing.Count == 0)
            return null;
        return $"The ladder lacks C{string.Join(", C", missing)}; the members on either side are used.";
    }

    private static string Difference(Numbering chosen, Numbering rival)
    {
        var (peak, carbon) = chosen.FirstDifference(rival)!.Value;
        if (rival.Members.FirstOrDefault(one => ReferenceEquals(one.Peak, peak)) is { Peak: not null } renumbered)
            return $"the peak at {peak.TimeMin:0.###} min is taken to be C{carbon}, but could be C{renumbered.Carbon}";
        var elsewhere = rival.Members.First(one => one.Carbon == carbon).Peak;
        return $"C{carbon} is taken to be at {peak.TimeMin:0.###} min, but could be at {elsewhere.TimeMin:0.###} min";
    }
}
