using Retention.Science.Spectra;

namespace Retention.Science.Identification;

/// <summary>A library's entry whose spectrum resembles a peak's.</summary>
public sealed record SpectralCandidate
{
    /// <summary>The compound.</summary>
    public required string Name { get; init; }

    /// <summary>The library's name.</summary>
    public required string Library { get; init; }

    /// <summary>The compound's CAS registry number.</summary>
    public string? Cas { get; init; }

    /// <summary>How alike the two spectra are, from 0 to 1.</summary>
    public required double Match { get; init; }

    /// <summary>The entry's index; null where it has none that serves the run.</summary>
    public double? ExpectedIndex { get; init; }

    /// <summary>The peak's index less the entry's; null where either has none.</summary>
    public double? IndexDifference { get; init; }

    /// <summary>
    /// That difference, less any offset that the whole run shares, in combined standard uncertainties.
    /// </summary>
    public double? Distance { get; init; }

    /// <summary>
    /// The phase that the expected index is for, where that is another of the run's class; else null.
    /// </summary>
    public string? EquivalentPhase { get; init; }

    /// <summary>What match and distance are worth together. It ranks candidates, and is no probability.</summary>
    public required double Score { get; init; }

    /// <summary>The entry's spectrum.</summary>
    public required MassSpectrum Spectrum { get; init; }

    /// <summary>The name, the match and any difference of index: <c>camphene (0.84, -15)</c>.</summary>
    public string Describe() =>
        FormattableString.Invariant(
            $"{Name} ({Match:F2}{(IndexDifference is null ? "" : ", ")}{IndexDifference:+0;-0;0})"
        );

    /// <summary>Whether both are one compound, by name or by CAS number, and so no rivals.</summary>
    internal bool IsSameCompound(SpectralCandidate other) =>
        IsCalled(other.Name) || (Cas is [>= '1' and <= '9', .., '-', _] && Cas == other.Cas);

    internal bool IsCalled(string name) => Name.Equals(name, StringComparison.OrdinalIgnoreCase);
}
