namespace Retention.Gateway.Operations.Reports;

/// <summary>Which mass spectra a run's download holds.</summary>
/// <param name="InReport">Whether the PDF draws those of the named peaks.</param>
/// <param name="ConfirmedOnly">Whether MSP leaves out the peaks whose names no person has confirmed.</param>
internal sealed record SpectraChoice(bool InReport, bool ConfirmedOnly);
