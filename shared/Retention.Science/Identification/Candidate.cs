namespace Retention.Science.Identification;

/// <summary>A library's entry that fits a peak.</summary>
/// <param name="Name">The compound.</param>
/// <param name="Library">The library's name.</param>
/// <param name="Expected">
/// The entry's index at the run's temperature; in zone electrophoresis, its mobility; or the method's time.
/// </param>
/// <param name="Distance">The peak's value less the expected one, in their combined standard uncertainties.</param>
/// <param name="Cas">The compound's CAS registry number.</param>
/// <param name="IsOtherTemperature">
/// Whether the entry is known to hold only at other temperatures than the run's.
/// </param>
public sealed record Candidate(
    string Name,
    string Library,
    double Expected,
    double Distance,
    string? Cas,
    bool IsOtherTemperature
)
{
    /// <summary>The phase that the entry is for, where that is another of the run's class; else null.</summary>
    public string? EquivalentPhase { get; init; }

    internal bool IsCalled(string name) => Name.Equals(name, StringComparison.OrdinalIgnoreCase);
}
