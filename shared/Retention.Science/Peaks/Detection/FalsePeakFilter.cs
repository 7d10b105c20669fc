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

    // A bump with a foot that curves more than its top is only a kink where the carrier starts.
    private const double MaxFootShare = 1;

    /// <param name="candidates">In order of place.</param>
    public static void Apply(List<PeakCandidate> candidates, ScaledSignal signal)
    {
        var centres = candidates.ConvertAll(candidate => candidate.Centre).ToArray();
        var jags = new HashSet<PeakCandidate>();
        foreach (var carrier in candidates)
        {
            var reach = CarrierWidths * carrier.Width;
            var i = Sorted.FirstFrom(centres, carrier.Centre - reach);
            for (; i < centres.Length && centres[i] < carrier.Centre + reach; i++)
            {
                if (IsJag(candidates[i], carrier) && !IsAtFoot(candidates[i], carrier, signal))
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

    /// <summary>
    /// Whether a clear bump stands so low on a carrier that the signal there could not make so large a jag. Its
    /// contrast says nothing then, since the carrier's own curvature fills its neighbourhood.
    /// </summary>
    private static bool IsAtFoot(PeakCandidate bump, PeakCandidate carrier, ScaledSignal signal)
    {
        if (bump.Height < ClearSigmas * bump.Noise || bump.DeepFootShare > MaxFootShare)
            return false;
        var reach = (int)(CarrierWidths * carrier.Width);
        var radius = (int)(bump.Width / 4);
        var ground = Math.Min(
            signal.Around(carrier.Point - reach, radius),
            signal.Around(carrier.Point + reach, radius)
        );
        return bump.Height > MaxJagShare * (signal.Around(bump.Point, radius) - bump.Height - ground);
    }
}
