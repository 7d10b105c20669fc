using Retention.Science.Suitability;

namespace Retention.Science.Sequences;

/// <summary>A check of calibration or quality control.</summary>
/// <param name="Check">
/// The measure against the method's limit or, where it states none, against that of a gross miss.
/// </param>
/// <param name="IsStated">
/// Whether the limit is the method's. A miss then fails a verdict; otherwise it is a warning.
/// </param>
/// <param name="Analyte">The analyte whose amounts depend on it; null for all.</param>
/// <param name="Flag">The flag that a gross miss puts on those amounts.</param>
internal sealed record QualityFinding(SuitabilityCheck Check, bool IsStated, string? Analyte, string Flag);

/// <summary>The findings in some injections, and the injections whose amounts depend on them.</summary>
internal sealed record QualityGroup(List<int> Judged, List<QualityFinding> Findings, List<int> Dependents);
