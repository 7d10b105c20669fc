using Retention.Science.Signals;

namespace Retention.Science.Peaks.Detection;

/// <summary>
/// Takes out candidates that are only the roughness of a larger peak: noise that grows with the signal, or a jagged
/// top.
/// </summary>
internal static class FalsePeakFilter
{
    // Noise that follows the signal, as from a flame or a spray, makes bumps of up to this share of its level.
    private const double MaxJagShare = 0.25;

    // A bump is a peak if it bulges this many times as much as what surrounds it, as detection asks.
    private const double MinContrast = 6;

    // A carrier reaches this many of its widths. A shoulder looks up to about this many times narrower than it is.
    private const double CarrierWidths = 4;
    private const double MinWidthRatio = 3;

    // Within this many widths of a carrier's centre, a bump is a flaw of its tip unless it is far sharper and clear of
    // the noise.
    private const double TipWidths = 0.7;
    private const double SharpWidthRatio = 10;
    private const double ClearSigmas = 100;

    /// <param name="candidates">In order of place.</param>
    public static void Apply(List<PeakCandidate> candidates)
    {
        var centres = candidates.ConvertAll(candidate => candidate.Centre).ToArray();
        var jags = new HashSet<PeakCandidate>();
        foreach (var carrier in candidates)
        {
            var reach = CarrierWidths * carrier.Width;
            var i = Sorted.FirstFrom(centres, carrier.Centre - reach);
            for (; i < centres.Length && centres[i] < carrier.Centre + reach; i++)
            {
                if (IsJag(candidates[i], carrier))
                    jags.Add(candidates[i]);
            }
        }
        candidates.RemoveAll(jags.Contains);
    }

    private static bool IsJag(PeakCandidate bump, PeakCandidate carrier)
    {
        if (MinWidthRatio * bump.Width > carrier.Width || bump.Height > MaxJagShare * carrier.Height)
            return false;
        var isOnTip = Math.Abs(bump.Centre - carrier.Centre) < TipWidths * carrier.Width;
        var isSharpAndClear = SharpWidthRatio * bump.Width < carrier.Width && bump.Height > ClearSigmas * bump.Noise;
        return (isOnTip && !isSharpAndClear) || bump.Contrast < MinContrast;
    }
}
