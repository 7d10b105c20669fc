using MathNet.Numerics.RootFinding;
using Retention.Science.Peaks;

namespace Retention.Science.Indices;

/// <summary>
/// Looks in a sample for its ladder's members and for a library's compounds, to see whether times have drifted since
/// the ladder's run. Another homologous series looks much like drifted members, so only clear evidence corrects an
/// index.
/// </summary>
/// <param name="ladder">The ladder.</param>
/// <param name="indexAt">The index at a time in the ladder's run.</param>
/// <param name="warnings">Where findings are reported.</param>
internal sealed class DriftCheck(Ladder ladder, Func<double, double> indexAt, List<string> warnings)
{
    // The evidence, as a natural logarithm, that the best of some hundred drifts reaches by chance in one sample of a
    // thousand; and that which is enough to judge one given drift.
    private const double FoundEvidence = 10;
    private const double LibraryEvidence = 8;
    private const double SupportingEvidence = 4;
    private const double PlausibleEvidence = 2;

    // Members follow a pure stretch or shift to within the first, and any real drift to within the second, in index
    // units.
    private const double ExactFit = 0.5;
    private const double RoughFit = 2;
    private const int MinMembers = 4;
    private const int MinExactMembers = 5;

    // A drift that moves no index by more than this is ordinary scatter from run to run.
    private const double NegligibleUnits = 3;

    // Libraries differ from a laboratory's own indices by this much with no drift at all.
    private const double LibraryBiasUnits = 15;

    // Another series keeps its distance from the members to within this, in index units.
    private const double SeriesSpreadUnits = 10;

    // A labelled peak that is further off than this share of its time belongs to another method, which is no drift.
    private const double MaxLabelledDrift = 0.1;

    /// <summary>The drift that matters to a sample's indices; null where none shows.</summary>
    /// <param name="peaks">The sample's peaks, in order of time.</param>
    /// <param name="known">
    /// The indices of compounds that the sample may hold, with their standard uncertainties.
    /// </param>
    public Drift? Find(IReadOnlyList<Peak> peaks, IEnumerable<(double Index, double Uncertainty)> known)
    {
        if (peaks.Count < 2)
            return null;
        double[] times = [.. peaks.Select(peak => peak.TimeMin)];
        if (Labelled(peaks) is { Count: > 1 } labelled)
            return IsNegligible(labelled) ? null : Corrected(labelled, times);
        var exact = new Landmarks(ladder.Members.Select(member => At(member.TimeMin, ExactFit)), times);
        var rough = new Landmarks(ladder.Members.Select(member => At(member.TimeMin, RoughFit)), times);
        if (Math.Max(exact.Evidence(Drift.None), rough.Evidence(Drift.None)) >= FoundEvidence)
            return null;
        var library = new Landmarks(known.Select(Locate).OfType<Landmark>(), times);
        var drift = rough.BestDrift();
        if (rough.Matches(drift) is not { Count: >= MinMembers } first)
            return FromLibrary(library);
        var isExact = exact.Matches(drift).Count >= MinExactMembers && exact.Evidence(drift) >= FoundEvidence;
        var fitted = Landmarks.Through(first);
        var matches = rough.Matches(fitted);
        if (matches.Count < MinMembers || !(isExact || rough.Evidence(fitted) >= FoundEvidence))
            return FromLibrary(library);
        return IsNegligible(matches) ? null : FromMembers(matches, isExact, library, times) ?? FromLibrary(library);
    }

    private static double OffsetUnits((Landmark Mark, double SampleMin) match) =>
        (match.SampleMin - match.Mark.TimeMin) / match.Mark.MinPerUnit;

    private static bool IsNegligible(List<(Landmark Mark, double SampleMin)> matches) =>
        matches.TrueForAll(match => Math.Abs(OffsetUnits(match)) <= NegligibleUnits);

    private static string Describe(List<(Landmark Mark, double SampleMin)> matches)
    {
        var percent = matches.Average(match => 100 * (match.SampleMin / match.Mark.TimeMin - 1));
        var units = matches.Max(match => Math.Abs(OffsetUnits(match)));
        return $"{Math.Abs(percent):0.0#}% {(percent > 0 ? "late" : "early")}, or up to {units:0} index units";
    }

    private Drift? FromMembers(
        List<(Landmark Mark, double SampleMin)> matches,
        bool isExact,
        Landmarks library,
        double[] times
    )
    {
        var drift = DriftFit.Of(matches, ladder);
        var drifted = library.Evidence(drift);
        var gain = drifted - library.Evidence(Drift.None);
        var couldBeSeries = matches.Max(OffsetUnits) - matches.Min(OffsetUnits) <= SeriesSpreadUnits;
        if (couldBeSeries && Math.Abs(matches.Average(OffsetUnits)) <= LibraryBiasUnits)
            return null;
        var libraryObjects = gain <= -SupportingEvidence;
        var isClear = isExact && !couldBeSeries;
        if (gain >= SupportingEvidence || (isClear && !libraryObjects))
            return Corrected(matches, times);
        if (libraryObjects && !isClear)
            return null;
        warnings.Add(
            $"{matches.Count} peaks are spaced like the ladder's members but come {Describe(matches)}: "
                + "either times have "
                + "drifted, or they are another series. If they are the members, give --spiked; "
                + "else run the ladder again to be sure."
        );
        return couldBeSeries && drifted < PlausibleEvidence ? null : drift;
    }

    private Drift? FromLibrary(Landmarks library)
    {
        var drift = library.BestDrift();
        if (library.Evidence(drift) - library.Evidence(Drift.None) < LibraryEvidence)
            return null;
        var matches = library.Matches(drift);
        if (matches.Average(match => Math.Abs(OffsetUnits(match))) <= LibraryBiasUnits)
            return null;
        warnings.Add(
            $"{matches.Count} known compounds would fit peaks that come {Describe(matches)}, "
                + "so times seem to have drifted "
                + "since the ladder's run. The indices are not corrected. Run the ladder again."
        );
        return drift;
    }

    private Drift Corrected(List<(Landmark Mark, double SampleMin)> matches, double[] times)
    {
        var drift = DriftFit.Of(matches, ladder) with { IsCorrected = true };
        warnings.Add(
            $"The sample holds {matches.Count} of the ladder's members, which come {Describe(matches)}. "
                + "Its indices are corrected for that drift."
                + DescribeExtrapolation(drift, times)
        );
        return drift;
    }

    private string DescribeExtrapolation(Drift drift, double[] times)
    {
        double[] corrections =
        [
            .. times
                .Where(time => drift.BeyondMin(time) > 0)
                .Select(time => Math.Abs(indexAt(drift.ToLadder(time)) - indexAt(time)))
                .Where(double.IsFinite),
        ];
        if (corrections.Length == 0)
            return "";
        return $" Outside {drift.Seen.FromMin:0.###} to {drift.Seen.ToMin:0.###} min the correction is extrapolated, "
            + $"and so less certain; there it is up to {corrections.Max():0} index units.";
    }

    private List<(Landmark Mark, double SampleMin)> Labelled(IReadOnlyList<Peak> peaks)
    {
        List<(Landmark Mark, double SampleMin)> matches = [];
        foreach (var peak in peaks)
        {
            var series = HomologueLabels.SeriesOf(peak.Name) ?? ladder.Series;
            var carbon = peak.Carbon ?? HomologueLabels.CarbonOf(peak.Name);
            if (series != ladder.Series || ladder.Members.FirstOrDefault(one => one.Carbon == carbon) is not { } member)
                continue;
            var isNext =
                matches.Count == 0
                || (matches[^1].Mark.TimeMin < member.TimeMin && matches[^1].SampleMin < peak.TimeMin);
            if (isNext && Math.Abs(peak.TimeMin / member.TimeMin - 1) <= MaxLabelledDrift)
                matches.Add((At(member.TimeMin, ExactFit), peak.TimeMin));
        }
        return matches;
    }

    private Landmark At(double timeMin, double uncertainty)
    {
        const double step = 1e-6;
        return new(timeMin, step * timeMin / (indexAt(timeMin * (1 + step)) - indexAt(timeMin)), uncertainty);
    }

    private Landmark? Locate((double Index, double Uncertainty) compound)
    {
        const double accuracyMin = 1e-5;
        const int maxSteps = 60;
        var isInside = Brent.TryFindRoot(
            time => indexAt(time) - compound.Index,
            ladder.Members[0].TimeMin,
            ladder.Members[^1].TimeMin,
            accuracyMin,
            maxSteps,
            out var timeMin
        );
        return isInside ? At(timeMin, Math.Max(RoughFit, compound.Uncertainty)) : null;
    }
}
