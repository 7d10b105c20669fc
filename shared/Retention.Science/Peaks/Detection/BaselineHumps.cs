using Retention.Science.Signals;

namespace Retention.Science.Peaks.Detection;

/// <summary>Tells broad swells of the background from peaks, by the much narrower peaks that they carry.</summary>
internal static class BaselineHumps
{
    /// <summary>A peak this many times as wide as another is a background to it.</summary>
    public const double WidthRatio = 4;

    // A swell is a hump where the peaks on it, laid on top of each other, reach this share of its height.
    private const double CarriedHeight = 1;

    // One whose width is this share of the run, as a gradient's ramp, is a hump as soon as it carries a clear, sharp
    // peak.
    private const double RunShare = 1.0 / 16;

    // One this many times as wide as the run's typical peak is wander, if it is under this share of the tallest
    // and does not stand clear of the other swells around it.
    private const double WanderWidths = 15;
    private const double WanderHeight = 0.1;

    // Between two narrow peaks, the ground itself looks like a broad one, with feet far stronger than its top.
    private const double MaxFootShare = 2.5;

    // A plateau's width is at least this share of the run, and its tilt at most this share of its height.
    private const double PlateauShare = 1.0 / 40;
    private const double PlateauTilt = 0.1;

    // Twice the limit of detection: a Gaussian's height is about 3.5 times its bulge.
    private const double ClearContrast = 12;
    private const double ClearSigmas = 40;

    /// <summary>Takes the humps out of candidates that are in order of place, and returns them.</summary>
    public static List<PeakCandidate> Remove(List<PeakCandidate> candidates, ScaledSignal signal, Barriers barriers)
    {
        if (candidates.Count == 0)
            return [];
        var centres = PeakCandidate.Centres(candidates);
        var typical = TypicalWidth(candidates);
        var tallest = 0.0;
        foreach (var candidate in candidates)
            tallest = Math.Max(tallest, candidate.Height);
        var waves = new BaselineWaves(signal, candidates, centres, typical);
        bool IsHump(PeakCandidate swell)
        {
            if (
                swell.Width > WanderWidths * typical
                && swell.Height < WanderHeight * tallest
                && swell.Contrast < ClearContrast
            )
                return true;
            if (swell.Width > WidthRatio / 2 * typical && swell.FootShare > MaxFootShare)
                return true;
            if (
                IsPlateau(
                    swell,
                    signal,
                    barriers,
                    isAlone: swell.Width <= WidthRatio * typical,
                    isLow: swell.Height < WanderHeight * tallest
                )
            )
                return true;
            if (waves.IsBend(swell) || waves.IsCrest(swell))
                return true;
            var isRunLong = swell.Width > RunShare * signal.Count;
            var carried = 0.0;
            var i = Sorted.FirstFrom(centres, swell.Centre - 2 * swell.Width);
            for (; i < centres.Length && centres[i] < swell.Centre + 2 * swell.Width; i++)
            {
                var peak = candidates[i];
                if (WidthRatio * peak.Width > swell.Width)
                    continue;
                if (isRunLong && 2 * WidthRatio * peak.Width < swell.Width && peak.Contrast > ClearContrast)
                    return true;
                carried += peak.Height * peak.Height;
            }
            return Math.Sqrt(carried) > CarriedHeight * swell.Height
                || (isRunLong && swell.Height < ClearSigmas * swell.Noise);
        }

        var humps = candidates.FindAll(IsHump);
        candidates.RemoveAll(humps.ToHashSet().Contains);
        for (var i = 0; i < candidates.Count; i++)
        {
            if (candidates[i].Width > WidthRatio * typical && candidates[i].Height < WanderHeight * tallest)
                candidates[i] = candidates[i] with { IsBroadAndLow = true };
        }
        return humps;
    }

    /// <summary>
    /// Whether it is a long, level stretch behind a step. A solvent that overloads the detector is one too, but stays.
    /// </summary>
    private static bool IsPlateau(PeakCandidate swell, ScaledSignal signal, Barriers barriers, bool isAlone, bool isLow)
    {
        var isLong = swell.Width > PlateauShare * signal.Count || (isLow && !isAlone);
        if (!isLong || !barriers.HasSharpEdge(swell))
            return false;
        var reach = (int)(swell.Width / 2);
        var before = signal.Around(swell.Point - reach, reach / 8);
        var after = signal.Around(swell.Point + reach, reach / 8);
        var isOverload = !isAlone && Math.Max(before, after) > ScaledSignal.NearTop;
        return Math.Abs(before - after) < PlateauTilt * swell.Height && !isOverload;
    }

    /// <summary>The median width, in which a candidate counts for more the clearer it is of the noise.</summary>
    private static double TypicalWidth(List<PeakCandidate> candidates)
    {
        static double Weight(PeakCandidate candidate)
        {
            var clarity = Math.Log(1 + candidate.Height / candidate.Noise / CurvatureDetector.Significant);
            return clarity * clarity;
        }
        var rest = 0.0;
        foreach (var candidate in candidates)
            rest += Weight(candidate) / 2;
        List<PeakCandidate> byWidth = [.. candidates];
        byWidth.Sort((first, second) => first.Width.CompareTo(second.Width));
        var median = 0;
        while (median < byWidth.Count - 1 && (rest -= Weight(byWidth[median])) > 0)
            median++;
        return byWidth[median].Width;
    }
}
