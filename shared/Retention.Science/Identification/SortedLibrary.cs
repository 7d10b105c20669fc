using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Retention.Science.Indices;
using Retention.Science.Methods;
using Retention.Science.Signals;

namespace Retention.Science.Identification;

/// <summary>What decides which of a library's entries serve a run, and their values there.</summary>
/// <param name="ByMobility">Whether mobilities are compared, not indices.</param>
/// <param name="Phase">The run's phase.</param>
/// <param name="Scale">The run's index scale.</param>
/// <param name="Temperature">The run's temperature, where it is constant.</param>
/// <param name="Uncertainty">The standard uncertainty of entries that state none.</param>
/// <param name="LibraryPhase">The phase of entries that state none.</param>
/// <param name="LibraryScale">The scale of entries that state none.</param>
internal sealed record LibraryConditions(
    bool ByMobility,
    string? Phase,
    HomologousSeries? Scale,
    Temperature? Temperature,
    double Uncertainty,
    string? LibraryPhase,
    HomologousSeries? LibraryScale
)
{
    /// <summary>The phases that count as the run's; see <see cref="PhaseClasses"/>.</summary>
    public string? PhaseClass { get; init; }

    public static LibraryConditions Of(Method method, Calibration? calibration)
    {
        var settings = method.Identification;
        var byMobility = method.Technique == Technique.Cze;
        var celsius = method.Technique == Technique.GcProgrammed ? null : method.Conditions.TemperatureC;
        return new(
            byMobility,
            method.Conditions.Phase,
            calibration?.Series,
            celsius is null ? null : Science.Temperature.FromCelsius(celsius.Value),
            byMobility ? settings.MobilityUncertainty : settings.IndexUncertainty,
            settings.LibraryPhase,
            settings.LibraryScale
        )
        {
            PhaseClass = PhaseClasses.Of(method.Conditions.Phase, settings.EquivalentPhases),
        };
    }
}

/// <summary>A value to compare peaks with.</summary>
internal readonly record struct Reference(double Value, double Uncertainty, LibraryEntry Entry, bool IsOtherTemperature)
{
    private readonly int nameHash = Entry.Name.GetHashCode(StringComparison.OrdinalIgnoreCase);

    /// <summary>The entry's phase, where that is another of the run's class.</summary>
    public string? EquivalentPhase { get; init; }

    public bool IsSameCompound(Reference other) =>
        nameHash == other.nameHash && Entry.Name.Equals(other.Entry.Name, StringComparison.OrdinalIgnoreCase);
}

/// <summary>
/// The entries of one library that serve a run, sorted so that a search reads only a peak's nearest neighbours.
/// </summary>
internal sealed class SortedLibrary
{
    // A server meets few conditions for each library; this only bounds its memory if it should meet many.
    private const int MaxKept = 32;

    private static readonly ConditionalWeakTable<
        Library,
        ConcurrentDictionary<LibraryConditions, Lazy<SortedLibrary>>
    > Kept = [];

    private readonly string library;

    // Uncertainties differ by under a factor of two within a row, so one vague entry does not make every search long.
    // The vaguest row comes first: its entries are the nearest in uncertainties, and so shorten the search of the
    // others.
    private readonly (double[] Values, Reference[] References, double Widest)[] rows;

    public SortedLibrary(string library, IEnumerable<Reference> references, IReadOnlyList<string> warnings)
    {
        this.library = library;
        Warnings = warnings;
        rows =
        [
            .. references
                .GroupBy(reference => Math.ILogB(reference.Uncertainty))
                .OrderByDescending(row => row.Key)
                .Select(row => row.OrderBy(reference => reference.Value).ToArray())
                .Select(row =>
                    (
                        Array.ConvertAll(row, reference => reference.Value),
                        row,
                        row.Max(reference => reference.Uncertainty)
                    )
                ),
        ];
    }

    public IReadOnlyList<string> Warnings { get; }

    public int Count => rows.Sum(row => row.References.Length);

    public IEnumerable<Reference> References => rows.SelectMany(row => row.References);

    /// <summary>
    /// The sorted library for these conditions, which is built once for as long as the library lives.
    /// </summary>
    public static SortedLibrary Of(Library library, LibraryConditions key)
    {
        var sortedLibraries = Kept.GetOrCreateValue(library);
        if (sortedLibraries.Count > MaxKept)
            sortedLibraries.Clear();
        return sortedLibraries.GetOrAdd(key, _ => new(() => LibraryEntryFilter.Filter(library, key))).Value;
    }

    /// <summary>Offers the list every entry that could still enter it.</summary>
    public void Search(double value, double uncertainty, NearestCandidates list)
    {
        foreach (var (values, references, widest) in rows)
        {
            var above = Sorted.FirstFrom(values, value);
            var below = above - 1;
            var unit = Combined(uncertainty, widest);
            while (below >= 0 || above < values.Length)
            {
                var next =
                    above == values.Length || (below >= 0 && value - values[below] < values[above] - value)
                        ? below--
                        : above++;
                if (Math.Abs(value - values[next]) > list.Limit * unit)
                    break;
                var reference = references[next];
                list.Offer(
                    reference,
                    library,
                    (value - reference.Value) / Combined(uncertainty, reference.Uncertainty)
                );
            }
        }
    }

    private static double Combined(double one, double other) => Math.Sqrt(one * one + other * other);
}
