using Retention.Science.Indices;
using Retention.Science.Methods;

namespace Retention.Science.Identification;

/// <summary>The indices of the compounds that a sample may hold, by which drift can be noticed.</summary>
internal static class KnownIndices
{
    // A larger library has an entry at every index, so its matches say nothing of drift.
    private const int MaxEntries = 300;

    public static IEnumerable<(double Index, double Uncertainty)> Of(
        Method method,
        Calibration calibration,
        IReadOnlyList<Library> libraries
    )
    {
        var settings = method.Identification;
        var expected = settings
            .Compounds.Where(compound => compound.Index is not null)
            .Select(compound => (compound.Index!.Value, compound.Uncertainty ?? settings.IndexUncertainty));
        var listed = libraries
            .Select(library => SortedLibrary.Of(library, LibraryConditions.Of(method, calibration)))
            .Where(sorted => sorted.Count <= MaxEntries)
            .SelectMany(sorted => sorted.References.DistinctBy(one => one.Entry.Name, StringComparer.OrdinalIgnoreCase))
            .Select(reference => (reference.Value, reference.Uncertainty));
        return expected.Concat(listed);
    }
}
