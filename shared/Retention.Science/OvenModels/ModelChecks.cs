namespace Retention.Science.OvenModels;

/// <summary>What every model is checked for, whatever it was made from.</summary>
internal static class ModelChecks
{
    private const int MaxListed = 6;

    /// <summary>A compound's carbon number; null where its rows give none, or disagree.</summary>
    public static int? CarbonOf(string name, IEnumerable<int?> stated, List<string> warnings)
    {
        var carbons = stated.OfType<int>().Distinct().ToList();
        if (carbons.Count > 1)
            warnings.Add(
                $"{name} has the carbon numbers {string.Join(" and ", carbons)}, so it is left out of the ladder."
            );
        return carbons is [var only] ? only : null;
    }

    /// <summary>The model with a ladder that can serve, and a warning for each kind of flag.</summary>
    public static OvenModel Complete(OvenModel model)
    {
        List<string> warnings = [.. model.Warnings];
        var shared = model
            .Compounds.Where(compound => compound.Carbon is not null)
            .GroupBy(compound => compound.Carbon)
            .Where(same => same.Count() > 1)
            .ToList();
        warnings.AddRange(
            shared.Select(same =>
                $"{List(same)} share the carbon number {same.Key}, so they are left out of the ladder."
            )
        );
        var doubtful = shared.Select(same => same.Key).ToHashSet();
        var checkedModel = model with
        {
            Compounds =
            [
                .. model.Compounds.Select(compound =>
                    doubtful.Contains(compound.Carbon) ? compound with { Carbon = null } : compound
                ),
            ],
        };
        return checkedModel with { Warnings = [.. warnings, .. Warnings(checkedModel)] };
    }

    /// <summary>What must be said when a model is made, and again with each prediction.</summary>
    public static IEnumerable<string> Warnings(OvenModel model) =>
        FlagWarnings(model.Compounds).Concat(ModelPlausibility.Warnings(model));

    /// <summary>
    /// Null unless just one of the model and the method states a phase, so that they cannot be compared.
    /// </summary>
    public static string? PhaseWarning(OvenModel model, GcConditions conditions) =>
        (model.Phase, conditions.Phase) switch
        {
            ({ } own, null) =>
                $"The method states no phase, and the model holds for {own} only. State conditions.phase.",
            (null, { } other) => $"The model states no phase, and holds only if it was measured on {other}. "
                + "Fit it with conditions.phase stated.",
            _ => null,
        };

    private static IEnumerable<string> FlagWarnings(IReadOnlyList<ModelCompound> compounds)
    {
        if (Flagged(compounds, OvenModelFlags.OneProgramme) is [_, ..] assumed)
            yield return $"Measured under one programme or at one temperature only, so typical parameters are assumed for: {List(assumed)}.";
        if (Flagged(compounds, OvenModelFlags.PoorFit) is [_, ..] poor)
            yield return $"The model does not reproduce the measurements of: {List(poor)}. Check them for slips, and the methods against what was run.";
    }

    /// <summary>The first few names, for a message.</summary>
    public static string List(IEnumerable<string> names)
    {
        var all = names.ToList();
        var listed = string.Join(", ", all.Take(MaxListed));
        return all.Count > MaxListed ? $"{listed} and {all.Count - MaxListed} more" : listed;
    }

    private static string List(IEnumerable<ModelCompound> compounds) =>
        List(compounds.Select(compound => compound.Name));

    private static List<ModelCompound> Flagged(IReadOnlyList<ModelCompound> compounds, string flag) =>
        [.. compounds.Where(compound => compound.Flags.Contains(flag))];
}
