using Retention.Science.Signals;

namespace Retention.Science.Peaks.Detection;

/// <summary>Fills negative peaks up to the floor around them, so that no baseline is drawn down into one.</summary>
internal static class BaselineDips
{
    // The floor is sampled between these distances from a dip, in its widths.
    private const double NearWidths = 3;
    private const double FarWidths = 12;
    private const int Samples = 16;

    // A side is level if its median is above its low values by less than this share of the dip's depth.
    private const double MaxUnevenness = 0.2;

    // A valley between peaks curves like a dip, but lies less than this share of that curve's depth below the floor.
    private const double MinDepthShare = 0.15;

    // A narrow peak within a dip is worth keeping from this share of the dip's depth on, or if it bulges this many
    // times as much as its neighbourhood. One with a foot that curves more than its top is a kink of the dip's edge.
    private const double MinHeldShare = 0.04;
    private const double ClearContrast = 12;
    private const double MaxFootShare = 1;

    // A dip that is no deeper than this many standard deviations of bulge does no harm.
    private const double MinDepthSigmas = 20;

    /// <summary>
    /// Fills the dips among the minima, and returns their stretches. One in which a peak stands is left, and joins the
    /// steps; the kinks of its edges are then taken out of the peaks.
    /// </summary>
    public static List<(int From, int To)> Fill(
        ScaledSignal signal,
        NoiseModel noise,
        List<PeakCandidate> minima,
        List<PeakCandidate> peaks,
        List<BaselineBarrier> steps
    )
    {
        var dips = new List<(int, int)>();
        var centres = PeakCandidate.Centres(peaks);
        var kinks = new HashSet<PeakCandidate>();
        var values = signal.Values;
        foreach (var minimum in minima)
        {
            if (Floor(signal, minimum, noise.OfMean(minimum.Width, minimum.Point)) is not var (level, slope))
                continue;
            double FloorAt(int point) => level + slope * (point - minimum.Centre);
            var reach = (int)(FarWidths * minimum.Width);
            var from = minimum.Point;
            var to = minimum.Point;
            while (from > Math.Max(0, minimum.Point - reach) && values[from] < FloorAt(from))
                from--;
            while (to < Math.Min(signal.Count - 1, minimum.Point + reach) && values[to] < FloorAt(to))
                to++;
            var holdsPeak = false;
            var first = Sorted.FirstFrom(centres, from - minimum.Width);
            for (var i = first; i < centres.Length && centres[i] < to + minimum.Width; i++)
                holdsPeak |= IsHeld(peaks[i], minimum, from, to);
            for (var i = first; holdsPeak && i < centres.Length && centres[i] < to; i++)
            {
                if (centres[i] > from && peaks[i].FootShare > MaxFootShare)
                    kinks.Add(peaks[i]);
            }
            if (holdsPeak)
                steps.Add(new BaselineBarrier(from, to, level - signal.Around(minimum.Point, 0)) { IsDip = true });
            if (holdsPeak || to - from < 2)
                continue;
            for (var i = from + 1; i < to; i++)
                values[i] = Math.Round(FloorAt(i));
            dips.Add((from, to));
        }
        peaks.RemoveAll(kinks.Contains);
        if (dips.Count > 0)
            signal.Refresh();
        return dips;
    }

    /// <summary>Whether filling a stretch would bury or cut a peak that is much narrower than the dip.</summary>
    private static bool IsHeld(PeakCandidate peak, PeakCandidate minimum, int from, int to)
    {
        var reach = NearWidths * peak.Width;
        var isWithin = peak.Centre + reach > from && peak.Centre - reach < to;
        var isWorthKeeping = peak.Height > MinHeldShare * minimum.Height || peak.Contrast > ClearContrast;
        var isNarrow = BaselineHumps.WidthRatio * peak.Width < minimum.Width;
        return isWithin && isNarrow && isWorthKeeping && peak.DeepFootShare < MaxFootShare;
    }

    /// <summary>
    /// The floor's level at the dip and its slope; null where the minimum is a valley, or its sides show no floor.
    /// </summary>
    private static (double Level, double Slope)? Floor(ScaledSignal signal, PeakCandidate minimum, double noise)
    {
        var room = Math.Min(minimum.Centre, signal.Count - 1 - minimum.Centre);
        if (room < (NearWidths + 1) * minimum.Width)
            return null;
        var radius = (int)(minimum.Width / 4);
        var bottom = signal.Around(minimum.Point, radius);
        var before = Side(signal, minimum, -1, 0);
        var after = Side(signal, minimum, 1, 0);
        var least = Math.Max(MinDepthShare * minimum.Height, MinDepthSigmas * Math.Max(noise, minimum.Noise));
        var level = Math.Min(before.Low, after.Low);
        // Clipped tops are level too, but nothing lies above them.
        if (level > ScaledSignal.NearTop && signal.Mean(0, signal.Count - 1) < level / 2)
            return null;
        if (Math.Max(before.Median, after.Median) - bottom < least)
            return null;
        var slope = (after.Median - before.Median) / ((NearWidths + FarWidths) * minimum.Width);
        var tiltedBefore = Side(signal, minimum, -1, slope);
        var tiltedAfter = Side(signal, minimum, 1, slope);
        var spread = Math.Max(tiltedBefore.Median - tiltedBefore.Low, tiltedAfter.Median - tiltedAfter.Low);
        var unevenness = Math.Min(before.Median, after.Median) - level;
        if (spread < unevenness && tiltedBefore.Median - bottom > Math.Max(least, 2 * spread / MaxUnevenness))
            return (tiltedBefore.Median, slope);
        if (level - bottom > Math.Max(least, unevenness / MaxUnevenness))
            return (level + Math.Min(unevenness, 2 * minimum.Noise), 0);
        return null;
    }

    private static (double Low, double Median) Side(
        ScaledSignal signal,
        PeakCandidate minimum,
        int direction,
        double slope
    )
    {
        Span<double> levels = stackalloc double[Samples];
        for (var i = 0; i < Samples; i++)
        {
            var offset = direction * minimum.Width * Linear.Between(NearWidths, FarWidths, i / (Samples - 1.0));
            var point = signal.Inside((int)(minimum.Centre + offset + 0.5));
            levels[i] = signal.Around(point, (int)(minimum.Width / 4)) - slope * (point - minimum.Centre);
        }
        return (Sums.Quantile(levels, 0.1), Sums.Quantile(levels, 0.5));
    }
}
