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
