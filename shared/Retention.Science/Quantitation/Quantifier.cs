using Retention.Science.Analysis;

namespace Retention.Science.Quantitation;

/// <summary>From named peaks to responses and amounts.</summary>
internal static class Quantifier
{
    // ICH Q2's limits of detection and quantitation as signal to noise.
    private const double DetectionSignalToNoise = 3;
    private const double QuantitationSignalToNoise = 10;

    /// <summary>The peak with this name; the largest, should a table name several alike.</summary>
    public static EvaluatedPeak? Find(IEnumerable<EvaluatedPeak> peaks, string name) =>
        peaks.Where(peak => peak.IsCalled(name)).MaxBy(peak => Size(peak, ResponseKind.Area) ?? 0);

    public static double? Size(EvaluatedPeak? peak, ResponseKind kind) =>
        kind == ResponseKind.Height ? peak?.Height : peak?.ZoneLengthS ?? peak?.CorrectedArea ?? peak?.Area;

    /// <summary>The peak's size, or with an internal standard its size relative to one unit of that.</summary>
    public static double? Response(EvaluatedPeak? peak, IEnumerable<EvaluatedPeak> peaks, QuantitationSettings settings)
    {
        var size = Size(peak, settings.Response);
        if (settings.InternalStandard is not { } name || peak?.IsCalled(name) == true)
            return size;
        return Size(Find(peaks, name), settings.Response) is > 0 and var standard
            ? size / standard * (settings.InternalStandardAmount ?? 1)
            : null;
    }

    /// <summary>An analyte's amount from a line, or without one from its stated response factor.</summary>
    public static AnalyteAmount Amount(
        IReadOnlyList<EvaluatedPeak> peaks,
        Analyte analyte,
        QuantitationSettings settings,
        Regression? line
    )
    {
        var peak = Find(peaks, analyte.Name);
        var result = new AnalyteAmount
        {
            Name = analyte.Name,
            TimeMin = peak?.TimeMin,
            Response = Response(peak, peaks, settings),
            Unit = settings.Unit,
        };
        if (peak is null || Size(peak, settings.Response) is null)
        {
            var isAmbiguous = peaks.Any(other =>
                other.Flags.Contains(ResultFlags.AmbiguousName)
                && other.CandidateNames().Contains(analyte.Name, StringComparer.OrdinalIgnoreCase)
            );
            return result.Flagged(isAmbiguous ? ResultFlags.AmbiguousName : ResultFlags.NotFound);
        }
        if (result.Response is not { } response)
            return result.Flagged(ResultFlags.NoInternalStandard);
        if (line is null && analyte.ResponseFactor is null)
            return result.Flagged(ResultFlags.NotCalibrated);

        var (amount, uncertainty) = line?.Read(response) ?? (response / analyte.ResponseFactor!.Value, null);
        var (range, dilution) = (line?.Line, settings.Dilution ?? 1);
        string?[] flags =
        [
            amount < range?.LowestAmount ? ResultFlags.BelowRange
            : amount > range?.HighestAmount ? ResultFlags.AboveRange
            : null,
            amount < range?.DetectionLimit || peak.SignalToNoise < DetectionSignalToNoise ? ResultFlags.BelowDetection
            : amount < range?.QuantitationLimit || peak.SignalToNoise < QuantitationSignalToNoise
                ? ResultFlags.BelowQuantitation
            : null,
        ];
        return result with
        {
            Amount = amount * dilution,
            AmountUncertainty = uncertainty * dilution,
            Standards = [.. range?.Points.Select(point => point.Injection) ?? []],
            // A peak that is cut off or flat at the top gives too small an amount, a mixed one too large, and a
            // doubtful area a doubtful one.
            Flags =
            [
                .. flags.OfType<string>(),
                .. peak.Flags.Where(flag =>
                    flag
                        is Peaks.PeakFlags.MixedSpectrum
                            or Peaks.PeakFlags.Clipped
                            or Peaks.PeakFlags.Truncated
                            or Peaks.PeakFlags.DoubtfulBaseline
                ),
            ],
        };
    }
}
