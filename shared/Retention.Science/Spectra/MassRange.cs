namespace Retention.Science.Spectra;

/// <summary>The nominal masses that a run's scans cover. Spectra are compared within them only.</summary>
/// <param name="First">The lightest ion in any scan.</param>
/// <param name="Last">The heaviest.</param>
public sealed record MassRange(int First, int Last);
