namespace Retention.Science.Indices;

/// <summary>Between a time and its retention factor k. Without micelles, tMC is infinite and k = (t - t0)/t0.</summary>
internal static class RetentionFactors
{
    /// <summary>k = (t - t0)/(t0 (1 - t/tMC)).</summary>
    public static double At(double time, double holdUp, double? micelle) =>
        (time - holdUp) / (holdUp * (1 - (time / micelle ?? 0)));

    /// <summary>t = (1 + k) t0/(1 + k t0/tMC).</summary>
    public static double TimeOf(double k, double holdUp, double? micelle) =>
        (1 + k) * holdUp / (1 + (k * holdUp / micelle ?? 0));
}
