using System.Runtime.CompilerServices;
using MathNet.Numerics.Statistics;
using Retention.Science.Spectra;

namespace Retention.Science.Identification;

/// <summary>
/// The entries of a library that have spectra, ready to be searched. It is built once for as long as the library lives.
/// </summary>
internal sealed class SpectralLibrary
{
    // Indices differ between laboratories by 3 at the median and 16 at the 90th percentile: Student's t with 4 degrees
    // of freedom on a scale of 10. No entry counts as more certain than that, so a good spectrum survives a stray
    // index.
    private const double IndexScale = 10;
    private const double DegreesOfFreedom = 4;

    // Another column or programme shifts all indices alike. So many well-matched peaks are needed to tell by how much.
    private const int MinOffsetPeaks = 8;

    // A compound with no index counts as one at this distance: worse than a fit, better than a miss.
    private const double DistanceWithoutIndex = 2;

    // The score of a match M is -4 ln(1.02 - M), which makes the last hundredths count most.
    private const double MatchWeight = 4;
    private const double MatchCeiling = 1.02;

    private static readonly ConditionalWeakTable<Library, Lazy<SpectralLibrary>> Kept = [];
    private static readonly ConditionalWeakTable<SortedLibrary, ILookup<string, Reference>> IndicesByName = [];

    private readonly Library library;
    private readonly LibraryEntry[] entries;
    private readonly SpectrumIndex index;

    private SpectralLibrary(Library library)
    {
        this.library = library;
        entries = [.. library.Entries.Where(entry => entry.Spectrum is not null)];
        index = new SpectrumIndex(Array.ConvertAll(entries, entry => entry.Spectrum!));
        List<LibraryEntry> others = [.. library.Entries.Where(entry => entry is { Spectrum: null } && entry.HasValue)];
        if (others.Count > 0)
        {
            var named = entries.Select(entry => entry.Name).ToHashSet(StringComparer.OrdinalIgnoreCase);
            others.RemoveAll(entry => named.Contains(entry.Name));
        }
        WithoutSpectra = others.Count > 0 ? library with { Entries = others } : null;
    }

    /// <summary>The compounds that have no spectrum, and so are named by index alone; null if there are none.</summary>
    public Library? WithoutSpectra { get; }

    public static SpectralLibrary Of(Library library) =>
        Kept.GetValue(library, _ => new(() => new SpectralLibrary(library))).Value;

    /// <summary>For each query, every entry that reaches the match.</summary>
    /// <param name="indices">The library's indices that serve the run; null where the run has no ladder.</param>
    public SpectralCandidate[][] Search(
        IReadOnlyList<SpectralQuery> queries,
        MassRange range,
        double minMatch,
        SortedLibrary? indices,
        List<string> warnings
    )
    {
        var byName = indices is null
            ? null
            : IndicesByName.GetValue(indices, sorted =>
                sorted.References.ToLookup(reference => reference.Entry.Name, StringComparer.OrdinalIgnoreCase)
            );
        var hits = index.Search([.. queries.Select(query => query.Spectrum)], range, minMatch);
        SpectralCandidate[][] ScoreAll(double offset) =>
            [.. queries.Select((query, i) => hits[i].Select(hit => Score(query, hit, byName, offset)).ToArray())];

        var candidates = ScoreAll(offset: 0);
        if (CommonOffset(candidates) is not { } common)
            return candidates;
        warnings.Add(
            $"Peaks that match well lie {Math.Abs(common):0} index units {(common > 0 ? "above" : "below")} "
                + $"the library {library.Name}, and the candidates' distances allow for that."
        );
        return ScoreAll(common);
    }

    /// <summary>
    /// The median by which well-matched peaks miss the library's indices; null if it is unknown or too small to matter.
    /// </summary>
    private static double? CommonOffset(SpectralCandidate[][] candidates)
    {
        double[] differences =
        [
            .. candidates
                .Select(ofPeak => ofPeak.MaxBy(candidate => candidate.Score))
                .Where(leader => leader?.Match >= SpectralIdentifier.TellingMatch)
                .Where(leader =>
                    leader!.Distance is >= -SpectralIdentifier.MaxDistance and <= SpectralIdentifier.MaxDistance
                )
                .Select(leader => leader!.IndexDifference!.Value),
        ];
        if (differences.Length < MinOffsetPeaks)
            return null;
        var median = differences.Median();
        return Math.Abs(median) >= IndexScale / 2 ? median : null;
    }

    private SpectralCandidate Score(
        SpectralQuery query,
        SpectrumHit hit,
        ILookup<string, Reference>? indices,
        double offset
    )
    {
        var entry = entries[hit.Position];
        var reference = indices is null ? null : IndexOf(entry, indices[entry.Name], query.Index);
        var difference = query.Index - reference?.Value;
        var distance =
            (difference - offset)
            / double.Hypot(Math.Max(IndexScale, reference?.Uncertainty ?? 0), query.IndexUncertainty);
        var misfit = query.Index is null ? 0 : Math.Pow(distance ?? DistanceWithoutIndex, 2);
        return new SpectralCandidate
        {
            Name = entry.Name,
            Library = library.Name,
            Cas = entry.Cas,
            Match = hit.Match,
            ExpectedIndex = reference?.Value,
            EquivalentPhase = reference?.EquivalentPhase,
            IndexDifference = difference,
            Distance = distance,
            Score =
                -MatchWeight * Math.Log(MatchCeiling - hit.Match)
                - (DegreesOfFreedom + 1) / 2 * Math.Log(1 + misfit / DegreesOfFreedom),
            Spectrum = entry.Spectrum!,
        };
    }

    /// <summary>
    /// An entry's own index, or else the nearest of its compound's, as for a replicate spectrum that states none.
    /// </summary>
    private static Reference? IndexOf(LibraryEntry entry, IEnumerable<Reference> ofCompound, double? peakIndex) =>
        ofCompound
            .OrderBy(reference => !ReferenceEquals(reference.Entry, entry))
            .ThenBy(reference => Math.Abs(reference.Value - peakIndex ?? 0))
            .Cast<Reference?>()
            .FirstOrDefault();
}

/// <summary>What is known of a peak that is to be named.</summary>
/// <param name="Index">Null where it has none, or one too uncertain to be evidence.</param>
internal sealed record SpectralQuery(MassSpectrum Spectrum, double? Index, double IndexUncertainty);
