using Retention.Science.Indices;
using Retention.Science.Methods;
using Retention.Science.Quantitation;

namespace Retention.Science.Analysis;

/// <summary>
/// The measures of a peak that need the markers' times or the column's size (Rouessac, chapter 1; USP 727).
/// </summary>
internal static class ColumnMeasures
{
    public static void Apply(EvaluatedPeak[] peaks, Method method, double? holdUp, double? micelle, double origin)
    {
        var total = 0.0;
        foreach (var peak in peaks)
            total += Share(peak) ?? 0;
        var (length, wholeLength) = method.Technique.IsElectrophoresis()
            ? (method.Electrophoresis.DetectorLengthCm, method.Electrophoresis.TotalLengthCm)
            : (method.Column.StatedLengthCm, method.Column.StatedLengthCm);
        for (var i = 0; i < peaks.Length; i++)
        {
            var peak =
                method.Technique == Technique.Cze
                    ? peaks[i]
                    : Retained(peaks[i], holdUp, micelle, origin, method.Technique);
            // 10 mm to the centimetre, 1000 micrometres to the millimetre.
            var plateHeight = peak.Plates > 0 ? 10 * length / peak.Plates : null;
            peaks[i] = peak with
            {
                AreaPercent = total > 0 ? 100 * Share(peak) / total : null,
                Selectivity = i > 0 ? peak.RetentionFactor / peaks[i - 1].RetentionFactor : null,
                PlateHeightMm = plateHeight,
                ReducedPlateHeight = 1000 * plateHeight / method.Column.ParticleSizeUm,
                PlatesPerMetre = 100 * peak.PlatesTangent / wholeLength,
            };
        }
    }

    private static double? Share(EvaluatedPeak peak) =>
        peak.Flags.Any(flag => flag is ResultFlags.FlowMarker or ResultFlags.MicelleMarker or ResultFlags.BeforeVoltage)
            ? null
            : Quantifier.Size(peak, ResponseKind.Area);

    private static EvaluatedPeak Retained(
        EvaluatedPeak peak,
        double? holdUp,
        double? micelle,
        double origin,
        Technique technique
    )
    {
        if (peak.Flags.Any(flag => flag is ResultFlags.FlowMarker or ResultFlags.MicelleMarker))
            return peak;
        if (peak.TimeMin <= holdUp)
            return peak.Flagged(ResultFlags.BeforeHoldUp);
        if (peak.TimeMin >= micelle)
            return peak.Flagged(ResultFlags.AfterMicelles);
        if (holdUp is not { } t0 || (technique == Technique.Mekc && micelle is null))
            return peak;
        return peak with
        {
            RetentionFactor = RetentionFactors.At(peak.TimeMin - origin, t0 - origin, micelle - origin),
            EffectivePlates = peak.Plates * Math.Pow((peak.TimeMin - t0) / (peak.TimeMin - origin), 2),
        };
    }
}
