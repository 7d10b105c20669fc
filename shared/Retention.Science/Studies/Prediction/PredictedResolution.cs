namespace Retention.Science.Studies.Prediction;

/// <summary>The resolution that a pair should have, from its retention and the plate number.</summary>
internal static class PredictedResolution
{
    /// <summary>
    /// GC and LC: sqrt(N2)/4 × (alpha - 1)/alpha × k2/(1 + k2), where the second peak is the later (Purnell).
    /// </summary>
    public static double Chromatographic(double plates, double k1, double k2)
    {
        var alpha = k2 / k1;
        return Math.Sqrt(plates) / 4 * (alpha - 1) / alpha * k2 / (1 + k2);
    }

    /// <summary>
    /// MEKC: the chromatographic resolution times (1 - t0/tMC)/(1 + k1 t0/tMC), for the window that micelles close.
    /// </summary>
    public static double Mekc(double plates, double k1, double k2, double holdUpMin, double micelleMin) =>
        Chromatographic(plates, k1, k2) * (1 - holdUpMin / micelleMin) / (1 + k1 * holdUpMin / micelleMin);

    /// <summary>
    /// CZE: sqrt(N)/4 × (mu1 - mu2)/(mean mu + mu of the flow), with signed effective mobilities in any one unit.
    /// </summary>
    public static double Cze(double plates, double mobility1, double mobility2, double flowMobility) =>
        Math.Sqrt(plates) / 4 * Math.Abs((mobility1 - mobility2) / ((mobility1 + mobility2) / 2 + flowMobility));
}
