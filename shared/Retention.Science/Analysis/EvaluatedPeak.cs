using System.Diagnostics.CodeAnalysis;
using Retention.Science.Identification;
using Retention.Science.Peaks;

namespace Retention.Science.Analysis;

/// <summary>
/// A peak with the measures that need a method, a ladder or a library. Mobilities are in 1e-5 cm²/(V s).
/// </summary>
public sealed record EvaluatedPeak : Peak
{
    /// <summary>An empty peak, to be filled by an initialiser.</summary>
    public EvaluatedPeak() { }

    /// <summary>A measured peak, not yet evaluated.</summary>
    [SetsRequiredMembers]
    public EvaluatedPeak(Peak measured)
        : base(measured) { }

    /// <summary>The retention index.</summary>
    public double? Index { get; init; }

    /// <summary>The standard uncertainty of the index.</summary>
    public double? IndexUncertainty { get; init; }

    /// <summary>The retention factor k.</summary>
    public double? RetentionFactor { get; init; }

    /// <summary>Its k over that of the peak before.</summary>
    public double? Selectivity { get; init; }

    /// <summary>The plate number, counting time from the hold-up time.</summary>
    public double? EffectivePlates { get; init; }

    /// <summary>The length of column, or of capillary up to the detector, for one plate.</summary>
    public double? PlateHeightMm { get; init; }

    /// <summary>The plate height in particle diameters.</summary>
    public double? ReducedPlateHeight { get; init; }

    /// <summary>The plates, by tangents, for each metre of the whole column or capillary.</summary>
    public double? PlatesPerMetre { get; init; }

    /// <summary>In electrophoresis, the area over the migration time in seconds.</summary>
    public double? CorrectedArea { get; init; }

    /// <summary>The mobility including the flow's; positive towards the cathode.</summary>
    public double? ApparentMobility { get; init; }

    /// <summary>The effective mobility: the apparent one less the flow's.</summary>
    public double? Mobility { get; init; }

    /// <summary>The standard uncertainty that the times give the effective mobility.</summary>
    public double? MobilityUncertainty { get; init; }

    /// <summary>The radius of the sphere that would have this mobility.</summary>
    public double? HydratedRadiusNm { get; init; }

    /// <summary>The plate number if diffusion alone broadened the zone.</summary>
    public double? DiffusionLimitPlates { get; init; }

    /// <summary>In a gel, the size in the markers' unit.</summary>
    public double? Size { get; init; }

    /// <summary>In focusing, the isoelectric point.</summary>
    public double? IsoelectricPoint { get; init; }

    /// <summary>In isotachophoresis, the time that the zone takes to pass, in seconds.</summary>
    public double? ZoneLengthS { get; init; }

    /// <summary>The library's entries that fit, nearest first.</summary>
    public IReadOnlyList<Candidate> Candidates { get; init; } = [];

    /// <summary>The entries whose spectra resemble the peak's, best first by spectrum and index together.</summary>
    public IReadOnlyList<SpectralCandidate> SpectralCandidates { get; init; } = [];

    /// <summary>
    /// One of <see cref="Identification.NameStatus"/>; null for no name, or one that a table or the method states.
    /// </summary>
    public string? NameStatus { get; init; }

    /// <summary>What a tentative name rests on: one of <see cref="Identification.NameBasis"/>.</summary>
    public string? NameBasis { get; init; }

    /// <summary>The spectral candidate that has the peak's name; null if there is none.</summary>
    public SpectralCandidate? NamedCandidate() =>
        SpectralCandidates.FirstOrDefault(candidate => IsCalled(candidate.Name));

    /// <summary>For a named peak, the best spectral candidate with another name; null if there is none.</summary>
    public SpectralCandidate? RunnerUp() =>
        Name is null ? null : SpectralCandidates.FirstOrDefault(candidate => !IsCalled(candidate.Name));

    /// <summary>The names of all candidates, those by spectrum first.</summary>
    public IEnumerable<string> CandidateNames() =>
        SpectralCandidates
            .Select(candidate => candidate.Name)
            .Concat(Candidates.Select(candidate => candidate.Name))
            .Distinct(StringComparer.OrdinalIgnoreCase);

    internal EvaluatedPeak Flagged(string flag) => Flags.Contains(flag) ? this : this with { Flags = [.. Flags, flag] };

    internal bool IsCalled(string name) => name.Equals(Name, StringComparison.OrdinalIgnoreCase);
}
