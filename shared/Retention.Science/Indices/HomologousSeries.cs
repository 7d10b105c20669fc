namespace Retention.Science.Indices;

/// <summary>The compounds that define an index scale. Indices on different scales cannot be compared.</summary>
public enum HomologousSeries
{
    /// <summary>The n-alkanes, or other compounds with indices assigned on their scale.</summary>
    Alkanes,

    /// <summary>Methyl esters of straight fatty acids.</summary>
    MethylEsters,

    /// <summary>Ethyl esters of straight fatty acids.</summary>
    EthylEsters,

    /// <summary>Benzene and the n-alkylbenzenes.</summary>
    Alkylbenzenes,

    /// <summary>Acetophenone and its homologues.</summary>
    AlkylarylKetones,

    /// <summary>Any other series.</summary>
    Other,
}

/// <summary>How an index follows from the homologues.</summary>
public enum IndexModel
{
    /// <summary>Interpolation between the two neighbouring members.</summary>
    Bracket,

    /// <summary>One straight line through all members.</summary>
    Line,
}

/// <summary>Where a marker's time came from.</summary>
public enum MarkerSource
{
    /// <summary>The method states it.</summary>
    Stated,

    /// <summary>It was found in the trace, within the method's window.</summary>
    Measured,

    /// <summary>It was estimated from the homologues.</summary>
    Estimated,
}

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
        series is null or HomologousSeries.Other || Of(name) == series || name.EndsWith($"C{carbon}", StringComparison.OrdinalIgnoreCase);

    private static HomologousSeries? Of(string name)
    {
        bool Has(string part) => name.Contains(part, StringComparison.OrdinalIgnoreCase);
        bool Ends(string part) => name.EndsWith(part, StringComparison.OrdinalIgnoreCase);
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
