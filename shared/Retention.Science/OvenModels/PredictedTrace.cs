using Retention.Science.Signals;

namespace Retention.Science.OvenModels;

/// <summary>A prediction as a chromatogram, for drawing.</summary>
public static class PredictedTrace
{
    // Points stand only where there are peaks, so a long run of narrow peaks costs no more than a short one.
    private const int StepsPerSigma = 4;
    private const int Sigmas = 4;

    /// <summary>
    /// Gaussian peaks of height 1, from injection to the end of the programme or of the last peak. The times are
    /// uneven.
    /// </summary>
    public static Trace Of(OvenPrediction prediction)
    {
        var peaks = prediction
            .Peaks.Select(peak => (peak.TimeMin, SigmaMin: peak.WidthHalfMin / PeakSpacing.WidthHalfPerSigma))
            .ToList();
        var offsets = Enumerable.Range(-Sigmas * StepsPerSigma, 2 * Sigmas * StepsPerSigma + 1).ToList();
        double[] times =
        [
            .. peaks
                .SelectMany(peak => offsets.Select(step => peak.TimeMin + step * peak.SigmaMin / StepsPerSigma))
                .Where(time => time > 0)
                .Concat([0, prediction.Oven.DurationMin()])
                .Distinct()
                .Order(),
        ];
        var signal = new double[times.Length];
        foreach (var (timeMin, sigmaMin) in peaks)
        {
            var reach = Sigmas * sigmaMin;
            for (var i = Sorted.FirstFrom(times, timeMin - reach); i < times.Length && times[i] <= timeMin + reach; i++)
                signal[i] += Math.Exp(-Math.Pow((times[i] - timeMin) / sigmaMin, 2) / 2);
        }
        return new Trace(times, signal);
    }
}
