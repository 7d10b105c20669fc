using Retention.Science.Analysis;
using Retention.Science.Spectra;

namespace Retention.Science.Identification;

/// <summary>
/// Ranks a library's entries for each peak by spectrum and index together, and says where one clearly wins.
/// </summary>
internal static class SpectralIdentifier
{
    private const int MaxCandidates = 5;

    // Candidates are listed down to this much below the least match, since they can still be rivals.
    private const double ListedBelow = 0.1;

    // A name needs its index within so many combined standard uncertainties.
    public const double MaxDistance = 4;

    // Two entries of a compound are replicates if their spectra match this well and their indices agree this closely.
    // Otherwise they are different derivatives, and each may name a peak.
    private const double ReplicateMatch = 0.9;
    private const double ReplicateIndexDifference = 5;

    // So many peaks with a match this good show whether the library's indices suit the run.
    private const int MinTellingPeaks = 3;
    public const double TellingMatch = 0.9;

    // Isomers scatter to both sides of their entries, so a trend needs so many peaks, and Kendall's tau this high.
    private const int MinTrendPeaks = 5;
    private const double MinTrend = 0.7;

    // The leader's score must exceed every other compound's by odds of 7 to 1.
    private static readonly double ClearLead = Math.Log(7);

    /// <summary>Gives each peak that has a spectrum its best candidates, one for each compound.</summary>
    public static void ListCandidates(
        EvaluatedPeak[] peaks,
        MassRange range,
        IEnumerable<(SpectralLibrary Spectra, SortedLibrary? Indices)> libraries,
        double minMatch,
        List<string> warnings
    )
    {
        int[] asked = [.. Enumerable.Range(0, peaks.Length).Where(i => peaks[i].Spectrum is not null)];
        var queries = Array.ConvertAll(asked, i => QueryOf(peaks[i]));
        var found = libraries
            .Select(library =>
                library.Spectra.Search(queries, range, minMatch - ListedBelow, library.Indices, warnings)
            )
            .ToList();
        for (var query = 0; query < asked.Length; query++)
        {
            List<SpectralCandidate> best = [];
            foreach (var candidate in found.SelectMany(hits => hits[query]).OrderByDescending(one => one.Score))
            {
                if (!best.Exists(candidate.IsSameCompound))
                    best.Add(candidate);
                if (best.Count == MaxCandidates)
                    break;
            }
            peaks[asked[query]] = peaks[asked[query]] with { SpectralCandidates = best };
        }
    }

    /// <summary>Whether a peak's first candidate is good enough to name it, rivals aside.</summary>
    public static bool HasFit(EvaluatedPeak peak, double minMatch) =>
        peak.SpectralCandidates is [var leader, ..]
        && leader.Match >= minMatch
        && !(Math.Abs(leader.Distance ?? 0) > MaxDistance);

    /// <summary>Whether a peak's first candidate leads its rivals clearly, and fits no other peak better.</summary>
    public static bool IsClear(EvaluatedPeak peak, IEnumerable<EvaluatedPeak> all)
    {
        var leader = peak.SpectralCandidates[0];
        if (Contenders(peak).Skip(1).Any())
            return false;
        return !all.Where(other => !ReferenceEquals(other, peak))
            .SelectMany(Contenders)
            .Any(other => other.Score >= leader.Score && IsSameEntry(other, leader));
    }

    /// <summary>A warning where good spectra keep pointing at entries whose indices are far off; else null.</summary>
    public static string? IndexConflict(IEnumerable<EvaluatedPeak> peaks)
    {
        var telling = peaks
            .Select(peak =>
                peak.SpectralCandidates.FirstOrDefault(one => one is { Match: >= TellingMatch, Distance: not null })
            )
            .OfType<SpectralCandidate>()
            .ToList();
        // In order of the peaks, and so of their indices.
        double[] far =
        [
            .. telling
                .Where(one => Math.Abs(one.Distance!.Value) > MaxDistance)
                .Select(one => one.IndexDifference!.Value),
        ];
        bool IsMost(int count) => count >= MinTellingPeaks && 3 * count >= 2 * telling.Count;
        var isShifted =
            IsMost(far.Count(difference => difference > 0)) || IsMost(far.Count(difference => difference < 0));
        if (!isShifted && !(IsMost(far.Length) && HasTrend(far)))
            return null;
        var amount = isShifted
            ? $"typically by {far.Order().ElementAt(far.Length / 2):+0;-0}"
            : $"by {far[0]:+0;-0} at first and {far[^1]:+0;-0} at last";
        return $"{far.Length} of the {telling.Count} peaks whose spectra match well lie far from the "
            + $"library's indices, {amount}, and are not named. Names that other peaks got are in doubt. "
            + "Check the ladder's numbering, and the library's index scale and phase.";
    }

    /// <summary>Whether differences rise or fall along the run, as they do where a ladder has the wrong step.</summary>
    private static bool HasTrend(double[] differences)
    {
        if (differences.Length < MinTrendPeaks)
            return false;
        var pairs = differences.Length * (differences.Length - 1) / 2;
        var rises = differences.SelectMany(
            (first, i) => differences.Skip(i + 1).Select(later => Math.Sign(later - first))
        );
        return Math.Abs(rises.Sum()) >= MinTrend * pairs;
    }

    private static SpectralQuery QueryOf(EvaluatedPeak peak) =>
        peak.IndexUncertainty > Identifier.MaxIndexUncertainty
            ? new(peak.Spectrum!, null, 0)
            : new(peak.Spectrum!, peak.Index, peak.IndexUncertainty ?? 0);

    private static IEnumerable<SpectralCandidate> Contenders(EvaluatedPeak peak) =>
        peak.SpectralCandidates.TakeWhile(candidate => peak.SpectralCandidates[0].Score - candidate.Score < ClearLead);

    private static bool IsSameEntry(SpectralCandidate one, SpectralCandidate other) =>
        one.IsSameCompound(other)
        && !(Math.Abs(one.ExpectedIndex - other.ExpectedIndex ?? 0) > ReplicateIndexDifference)
        && SpectrumMatcher.Match(one.Spectrum, other.Spectrum) >= ReplicateMatch;
}
