using System.Runtime.InteropServices;
using Retention.Science.Analysis;
using Retention.Science.Indices;
using Retention.Science.Methods;

namespace Retention.Science.Identification;

/// <summary>Gives each peak its candidates, and a name where one of them clearly wins.</summary>
internal static class Identifier
{
    private const string MethodLibrary = "method";

    // Squared distances that differ by less give odds of under 7 to 1, which settles nothing.
    private const double ClearMargin = 4;

    // Times on their own repeat to about this share from day to day.
    public const double TimeScatter = 0.01;

    // An index that is uncertain by half the step between homologues fits whatever a library holds, and so is no
    // evidence.
    public const double MaxIndexUncertainty = 50;

    // A ladder's member is known, so it takes only the name of a homologue with its defined index or, where indices
    // come from a line, with about the line's value: 598.4 for benzene.
    private const double SameIndex = 0.05;
    private const double SameOnLine = 3;

    /// <returns>For each peak, whether it has a name that the method itself expects there.</returns>
    public static bool[] Apply(
        EvaluatedPeak[] peaks,
        Method method,
        Calibration? calibration,
        IReadOnlyList<Library> libraries,
        List<string> warnings
    )
    {
        var settings = method.Identification;
        var byMobility = method.Technique == Technique.Cze;
        if (libraries.Count == 0 && settings.Compounds.Count == 0)
            return new bool[peaks.Length];
        settings = TimeDrift.FollowReference(peaks, settings, warnings);
        var given = Array.ConvertAll(peaks, peak => peak.Name);
        var canCompare = byMobility ? Array.Exists(peaks, peak => peak.Mobility is not null) : calibration is not null;
        if (
            !canCompare
            && peaks.Length > 0
            && (libraries.Count > 0 || settings.Compounds.Any(compound => compound.TimeMin is null))
        )
            warnings.Add(
                $"Without {(byMobility ? "effective mobilities" : "indices")}, "
                    + "peaks can be named only by the method's times."
            );

        var key = LibraryConditions.Of(method, calibration);
        List<SortedLibrary> sortedLibraries = canCompare
            ? [.. libraries.Select(library => SortedLibrary.Of(library, key))]
            : [];
        warnings.AddRange(sortedLibraries.SelectMany(sorted => sorted.Warnings));
        var values = Expected(
            settings,
            compound => byMobility ? compound.Mobility : compound.Index,
            _ => key.Uncertainty
        );
        sortedLibraries.Insert(0, values);
        var times = Expected(settings, compound => compound.TimeMin, time => TimeScatter * time);

        var list = new NearestCandidates(settings.MostDistance);
        List<Candidate> Search(EvaluatedPeak peak, List<SortedLibrary> searched)
        {
            if (
                (byMobility ? peak.Mobility : peak.Index) is { } value
                && !(peak.IndexUncertainty > MaxIndexUncertainty)
            )
            {
                foreach (var sorted in searched)
                    sorted.Search(value, (byMobility ? peak.MobilityUncertainty : peak.IndexUncertainty) ?? 0, list);
            }
            times.Search(peak.TimeMin, peak.TimeUncertaintyMin ?? 0, list);
            return list.Take();
        }

        for (var i = 0; i < peaks.Length; i++)
        {
            var peak = peaks[i];
            var candidates = Search(peak, sortedLibraries);
            if (
                calibration is { IsInternal: true }
                && calibration.Members.FirstOrDefault(one => one.TimeMin == peak.TimeMin) is { } member
            )
            {
                candidates.RemoveAll(candidate =>
                    !IsMember(candidate, member, peak.Index, calibration) && !settings.ExpectsByTime(candidate)
                );
                peak = candidates is [var homologue] ? peak with { Name = peak.Name ?? homologue.Name } : peak;
            }
            if (candidates.Count > 0)
                peaks[i] = peak with { Candidates = candidates };
        }
        Name(peaks);
        TimeDrift.FlagRivals(peaks, given, settings, warnings);

        // The method is searched again alone, since a library's nearer entry hides its own among the candidates.
        List<SortedLibrary> methodAlone = [values];
        return Array.ConvertAll(peaks, peak =>
            peak.Name is { } name && Search(peak, methodAlone).Exists(candidate => candidate.IsCalled(name))
        );
    }

    private static bool IsMember(Candidate candidate, LadderMember member, double? index, Calibration calibration) =>
        SeriesNames.CouldBeMember(candidate.Name, calibration.Series, member.Carbon)
        && (
            Math.Abs(candidate.Expected - member.Index) <= SameIndex
            || (
                calibration.Model == IndexModel.Line && Math.Abs(candidate.Expected - index ?? double.NaN) <= SameOnLine
            )
        );

    private static SortedLibrary Expected(
        IdentificationSettings settings,
        Func<ExpectedCompound, double?> valueOf,
        Func<double, double> usual
    ) =>
        new(
            MethodLibrary,
            from compound in settings.Compounds
            let value = valueOf(compound)
            where value is not null
            select new Reference(
                value.Value,
                compound.Uncertainty ?? usual(value.Value),
                new LibraryEntry { Name = compound.Name },
                false
            ),
            []
        );

    private static void Name(EvaluatedPeak[] peaks)
    {
        static double Misfit(Candidate candidate) => candidate.Distance * candidate.Distance;
        var count = peaks.Sum(peak => peak.Candidates.Count);
        // A compound is one peak: one that a table or the ladder has named, or else the one that it fits best.
        var best = new Dictionary<string, double>(count, StringComparer.OrdinalIgnoreCase);
        foreach (var peak in peaks)
        {
            if (peak.Name is not null)
                best[peak.Name] = double.NegativeInfinity;
            foreach (var candidate in peak.Name is null ? peak.Candidates : [])
            {
                ref var least = ref CollectionsMarshal.GetValueRefOrAddDefault(best, candidate.Name, out var isKnown);
                least = isKnown ? Math.Min(least, Misfit(candidate)) : Misfit(candidate);
            }
        }

        var claims = new Dictionary<string, int>(count, StringComparer.OrdinalIgnoreCase);
        var contenders = new List<Candidate>[peaks.Length];
        for (var i = 0; i < peaks.Length; i++)
        {
            contenders[i] = [];
            foreach (var candidate in peaks[i].Name is null ? peaks[i].Candidates : [])
            {
                var leader = contenders[i].Count > 0 ? Misfit(contenders[i][0]) : double.MaxValue;
                if (Misfit(candidate) >= Math.Min(leader, best[candidate.Name]) + ClearMargin)
                    continue;
                contenders[i].Add(candidate);
                CollectionsMarshal.GetValueRefOrAddDefault(claims, candidate.Name, out _)++;
            }
        }

        for (var i = 0; i < peaks.Length; i++)
        {
            if (contenders[i] is [var only] && claims[only.Name] == 1)
                peaks[i] = Named(peaks[i], only);
            else if (contenders[i].Count > 0)
                peaks[i] = peaks[i].Flagged(ResultFlags.AmbiguousName);
        }
    }

    private static EvaluatedPeak Named(EvaluatedPeak peak, Candidate candidate)
    {
        if (candidate.IsOtherTemperature)
            peak = peak.Flagged(ResultFlags.OtherTemperature);
        if (candidate.EquivalentPhase is not null)
            peak = peak.Flagged(ResultFlags.EquivalentPhase);
        return peak with { Name = candidate.Name };
    }
}
