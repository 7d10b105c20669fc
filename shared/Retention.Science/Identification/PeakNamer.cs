using Retention.Science.Analysis;
using Retention.Science.Indices;
using Retention.Science.Methods;
using Retention.Science.Spectra;

namespace Retention.Science.Identification;

/// <summary>Names a run's peaks by all the evidence that it has, and says how far each name can be trusted.</summary>
/// <remarks>
/// A name from a person, a table or the method stands. Next comes a name by spectrum, and last one by a library's index
/// alone.
/// </remarks>
internal static class PeakNamer
{
    public static void Apply(
        EvaluatedPeak[] peaks,
        RunFacts facts,
        Method method,
        Calibration? calibration,
        IReadOnlyList<Library> libraries,
        List<string> warnings
    )
    {
        var given = Array.ConvertAll(peaks, peak => peak.Name);
        List<Library> spectral = facts.MassRange is null ? [] : [.. libraries.Where(library => library.HasSpectra())];
        List<Library> byIndex =
        [
            .. libraries
                .Select(library => spectral.Contains(library) ? SpectralLibrary.Of(library).WithoutSpectra : library)
                .OfType<Library>(),
        ];
        if (WhyNoSpectra(facts) is { } reason && libraries.Any(library => library.HasSpectra()))
            warnings.Add(reason);

        var isExpected = Identifier.Apply(peaks, method, calibration, byIndex, warnings);
        for (var i = 0; i < peaks.Length; i++)
            peaks[i] = WithStatus(peaks[i], given[i], isExpected[i], method);
        if (spectral.Count > 0)
            NameBySpectra(peaks, facts.MassRange!, method, calibration, spectral, warnings);
    }

    /// <summary>
    /// Why a mass spectrometer's run has no spectra to compare; null if it has some, or is another detector's.
    /// </summary>
    private static string? WhyNoSpectra(RunFacts facts)
    {
        if (facts.IsSelectedIon == true)
            return "The run records selected ions only, so no peak is named by its spectrum.";
        if (facts is not { MassRange: null, Channel: "TIC" })
            return null;
        return "The peaks have no mass spectra, so they are named by index alone. "
            + "If release 1.0.0 stored this run from a file with spectra, reprocess it with --reintegrate.";
    }

    private static EvaluatedPeak WithStatus(EvaluatedPeak peak, string? given, bool isExpected, Method method)
    {
        if (peak.Flags.Contains(ResultFlags.NamedByHand))
            return peak with { NameStatus = NameStatus.Confirmed };
        if (given is not null || peak.Name is null || isExpected)
            return peak;
        return peak with
        {
            NameStatus = NameStatus.Tentative,
            NameBasis = method.Technique == Technique.Cze ? NameBasis.Mobility : NameBasis.Index,
        };
    }

    private static void NameBySpectra(
        EvaluatedPeak[] peaks,
        MassRange range,
        Method method,
        Calibration? calibration,
        List<Library> libraries,
        List<string> warnings
    )
    {
        var minMatch = method.Identification.LeastMatch ?? IdentificationSettings.UsualLeastMatch;
        var conditions = LibraryConditions.Of(method, calibration);
        List<(SpectralLibrary Spectra, SortedLibrary? Indices)> searched =
        [
            .. libraries.Select(library =>
                (SpectralLibrary.Of(library), calibration is null ? null : SortedLibrary.Of(library, conditions))
            ),
        ];
        warnings.AddRange([.. searched.SelectMany(library => library.Indices?.Warnings ?? []).Except(warnings)]);
        if (calibration is null)
            warnings.Add("Without indices, peaks are named by their spectra alone, which tell isomers apart poorly.");
        SpectralIdentifier.ListCandidates(peaks, range, searched, minMatch, warnings);
        if (SpectralIdentifier.IndexConflict(peaks) is { } conflict)
            warnings.Add(conflict);

        EvaluatedPeak[] listed = [.. peaks];
        for (var i = 0; i < peaks.Length; i++)
        {
            if (!SpectralIdentifier.HasFit(listed[i], minMatch))
                continue;
            var leader = listed[i].SpectralCandidates[0];
            if (IsStated(listed[i]))
                warnings.AddRange(Contradiction(listed[i], leader));
            else if (!SpectralIdentifier.IsClear(listed[i], listed) || IsTaken(leader, listed))
                peaks[i] = listed[i].Name is null ? listed[i].Flagged(ResultFlags.AmbiguousName) : listed[i];
            else
                peaks[i] = Named(listed[i], leader);
        }
        WithdrawIndexNames(peaks);
    }

    private static bool IsStated(EvaluatedPeak peak) =>
        peak.Name is not null && peak.NameStatus != NameStatus.Tentative;

    /// <summary>
    /// Whether a person or the method has put this compound on another peak, which is no other derivative of it.
    /// </summary>
    private static bool IsTaken(SpectralCandidate leader, EvaluatedPeak[] peaks) =>
        Array.Exists(peaks, peak =>
            IsStated(peak)
            && peak.IsCalled(leader.Name)
            && peak.SpectralCandidates.FirstOrDefault(leader.IsSameCompound)?.Spectrum.Equals(leader.Spectrum) != false
        );

    // A person has seen the candidates, but a method names by time or index alone.
    private static IEnumerable<string> Contradiction(EvaluatedPeak peak, SpectralCandidate leader)
    {
        if (peak.NameStatus is null && !peak.SpectralCandidates.Any(candidate => peak.IsCalled(candidate.Name)))
            yield return $"The method names the peak at {peak.TimeMin:0.###} min {peak.Name}, but its spectrum is that of {leader.Name}.";
    }

    private static EvaluatedPeak Named(EvaluatedPeak peak, SpectralCandidate leader)
    {
        var named = peak with
        {
            Name = leader.Name,
            NameStatus = NameStatus.Tentative,
            NameBasis = leader.Distance is null ? NameBasis.Spectrum : NameBasis.SpectrumAndIndex,
            Flags =
            [
                .. peak.Flags.Where(flag =>
                    flag
                        is not (
                            ResultFlags.AmbiguousName
                            or ResultFlags.OtherTemperature
                            or ResultFlags.EquivalentPhase
                        )
                ),
            ],
        };
        if (leader.EquivalentPhase is not null)
            named = named.Flagged(ResultFlags.EquivalentPhase);
        return leader.Distance is null ? named.Flagged(ResultFlags.SpectrumOnly) : named;
    }

    /// <summary>Takes back a name by index alone where a spectrum has found that compound in another peak.</summary>
    private static void WithdrawIndexNames(EvaluatedPeak[] peaks)
    {
        var bySpectrum = peaks
            .Where(peak => peak.NameBasis is NameBasis.Spectrum or NameBasis.SpectrumAndIndex)
            .Select(peak => peak.Name!)
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        for (var i = 0; i < peaks.Length; i++)
        {
            if (peaks[i].NameBasis == NameBasis.Index && bySpectrum.Contains(peaks[i].Name!))
                peaks[i] = peaks[i] with { Name = null, NameStatus = null, NameBasis = null };
        }
    }
}
