using Retention.Science.Analysis;

namespace Retention.Science.Quantitation;

/// <summary>From named peaks to responses and amounts.</summary>
internal static class Quantifier
{
    // ICH Q2's limits of detection and quantitation as signal to noise.
    public const double DetectionSignalToNoise = 3;
    public const double QuantitationSignalToNoise = 10;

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

        var (amount, uncertainty) = line?.Read(response) ?? (response / analyte.ResponseFactor, null);
        var dilution = settings.Dilution ?? 1;
        result = result with
        {
            Amount = amount * dilution,
            AmountUncertainty = uncertainty * dilution,
            Standards = [.. line?.Line.Points.Select(point => point.Injection) ?? []],
            Flags = [.. RangeFlags(amount, peak, line?.Line), .. Doubts(peak, peaks, settings)],
        };
        return Report(result, analyte, settings);
    }

    /// <summary>The amount with its text for print and its share of the label claim.</summary>
    public static AnalyteAmount Report(AnalyteAmount amount, Analyte analyte, QuantitationSettings settings)
    {
        var printed = AmountText.Of(amount.Amount, amount.Unit, amount.Flags, settings);
        var isComparable = amount.Unit == settings.ReportedUnit && printed is not ['<', ..];
        return amount with
        {
            Printed = printed,
            LabelClaimPercent = isComparable ? 100 * amount.Amount / analyte.LabelClaim : null,
        };
    }

    /// <summary>The flags of an analyte's peak and of the internal standard's that put its response in doubt.</summary>
    public static IEnumerable<string> Doubts(
        EvaluatedPeak peak,
        IEnumerable<EvaluatedPeak> peaks,
        QuantitationSettings settings
    )
    {
        var own = peak.Flags.Where(PutsSizeInDoubt);
        var standard = settings.InternalStandard is { } name ? Find(peaks, name) : null;
        return standard?.Flags.Any(PutsSizeInDoubt) == true ? own.Append(ResultFlags.DoubtfulInternalStandard) : own;
    }

    /// <summary>Whether an amount's flag comes from <see cref="Doubts"/>.</summary>
    public static bool IsDoubt(string flag) => PutsSizeInDoubt(flag) || flag == ResultFlags.DoubtfulInternalStandard;

    // A peak that is cut off or flat at the top is too small, and a mixed one too large.
    private static bool PutsSizeInDoubt(string flag) =>
        flag
            is Peaks.PeakFlags.MixedSpectrum
                or Peaks.PeakFlags.Clipped
                or Peaks.PeakFlags.Truncated
                or Peaks.PeakFlags.DoubtfulBaseline
                or ResultFlags.LargerPeakNearby;

    private static IEnumerable<string> RangeFlags(double? amount, EvaluatedPeak peak, CalibrationLine? line)
    {
        // With no amount, the response lies beyond a curve's turn: over its top, or under its bottom.
        amount ??= line?.Curvature < 0 ? double.PositiveInfinity : double.NegativeInfinity;
        if (amount < line?.LowestAmount)
            yield return ResultFlags.BelowRange;
        else if (amount > line?.HighestAmount)
            yield return ResultFlags.AboveRange;

        if (amount < (line?.DetectionLimit ?? 0) || peak.SignalToNoise < DetectionSignalToNoise)
            yield return ResultFlags.BelowDetection;
        else if (amount < line?.QuantitationLimit || peak.SignalToNoise < QuantitationSignalToNoise)
            yield return ResultFlags.BelowQuantitation;
    }
}
