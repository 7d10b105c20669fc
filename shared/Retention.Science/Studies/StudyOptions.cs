using Retention.Science.Methods;

namespace Retention.Science.Studies;

/// <summary>What a study needs to know besides its observations.</summary>
public sealed record StudyOptions
{
    /// <summary>Numbers that hold for every observation that lacks its own, by <see cref="Quantity.Name"/>.</summary>
    public IReadOnlyDictionary<string, double> Constants { get; init; } = new Dictionary<string, double>();

    /// <summary>What SDS is dissolved in, which decides its built-in cmc.</summary>
    public SdsMedium SdsMedium { get; init; }

    /// <summary>
    /// The phase that a selectivity study compares the others with; every pair is compared where null.
    /// </summary>
    public string? Reference { get; init; }

    /// <summary>What columns of the study's table hold, where their headings do not say or mislead.</summary>
    public IReadOnlyList<ColumnMeaning> ReadAs { get; init; } = [];

    internal Observation Complete(Observation observation) =>
        Constants.Count == 0
            ? observation
            : observation with
            {
                Values = observation.Values.UnionBy(Constants, value => value.Key).ToDictionary(),
            };
}

/// <summary>The solutions in which the cmc of SDS is built in.</summary>
public enum SdsMedium
{
    /// <summary>20 mM Tris-borate at pH 8.5.</summary>
    TrisBorate,

    /// <summary>Pure water.</summary>
    Water,
}
