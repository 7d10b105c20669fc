namespace Retention.Science.Spectra;

/// <summary>One scan of a mass spectrometer.</summary>
/// <param name="TimeMin">When it was taken. A run's scans come in order of time.</param>
/// <param name="Masses">The m/z of its ions. It may have none.</param>
/// <param name="Intensities">The abundance of each ion.</param>
public readonly record struct MassScan(
    double TimeMin,
    ReadOnlyMemory<double> Masses,
    ReadOnlyMemory<double> Intensities
);
