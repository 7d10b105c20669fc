namespace Retention.Science.Indices;

/// <summary>What the names of compounds say of their series.</summary>
internal static class SeriesNames
{
    /// <summary>The series that the members' names show; failing that, in GC, the alkanes.</summary>
    public static HomologousSeries? Infer(IEnumerable<string?> names, Technique technique)
    {
        var known = names.OfType<string>().Select(Of).Distinct().ToList();
        if (known is [{ } series])
            return series;
        return technique is Technique.GcProgrammed or Technique.GcIsothermal ? HomologousSeries.Alkanes : null;
    }

    /// <summary>Whether a name could be that of the series' member with so many carbons: decane, or n-C10.</summary>
    public static bool CouldBeMember(string name, HomologousSeries? series, int carbon) =>
        series is null or HomologousSeries.Other
        || Of(name) == series
        || name.EndsWith($"C{carbon}", StringComparison.OrdinalIgnoreCase);

    private static HomologousSeries? Of(string name)
    {
        bool Has(string part) => name.Contains(part, StringComparison.OrdinalIgnoreCase);
        bool Ends(string part) => name.EndsWith(part, StringComparison.OrdinalIgnoreCase);
        if (HomologueLabels.SeriesOf(name) is { } labelled)
            return labelled;
        if (Ends("benzene") || Ends("toluene"))
            return HomologousSeries.Alkylbenzenes;
        if (Ends("phenone"))
            return HomologousSeries.AlkylarylKetones;
        if (Has("FAME") || (Has("methyl") && (Ends("ate") || Has("ester"))))
            return HomologousSeries.MethylEsters;
        if (Has("ethyl") && (Ends("ate") || Has("ester")))
            return HomologousSeries.EthylEsters;
        return Ends("ane") ? HomologousSeries.Alkanes : null;
    }
}
