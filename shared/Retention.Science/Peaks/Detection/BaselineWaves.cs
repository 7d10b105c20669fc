using Retention.Science.Signals;

namespace Retention.Science.Peaks.Detection;

/// <summary>
/// Recognises ground that only curves like a broad peak: the bend of a slope, the rim of a dip, and the crests of a
/// wavy baseline. The method is our own.
/// </summary>
/// <param name="candidates">In order of place.</param>
/// <param name="centres">Their places.</param>
/// <param name="typical">The width of the run's typical peak.</param>
internal sealed class BaselineWaves(
    ScaledSignal signal,
    List<PeakCandidate> candidates,
    double[] centres,
    double typical
)
{
    // Widths, or heights, within this factor are alike.
    private const double AlikeRatio = 2;

    // The crests of one wave differ in height by less than this factor.
    private const double PeerHeightRatio = 4;

    // In widths: how far a peak's flank reaches, and how far apart the crests of a wave are at most.
    private const double FlankWidths = 3;
    private const double WaveWidths = 8;

    // A rim has a foot that curves more than its top does.
    private const double RimFootShare = 1;

    // A maximum stands this share of the height above the signal on both sides; so many samples a width look for it.
    private const double MinProminence = 0.25;
    private const int SamplesPerWidth = 4;

    // A crest is this many times as wide as the peaks around it. Its troughs curve as much as it does, and a lone
    // peak's feet by 0.45.
    private const double CrestWidthRatio = 5;
    private const double CrestFootShare = 0.65;

    // A crest bulges by less than this many times as much as its neighbourhood.
    private const double CrestContrast = 3;

    /// <summary>Whether a broad candidate has no maximum, and is no shoulder of a peak of its own width.</summary>
    public bool IsBend(PeakCandidate swell)
    {
        var isRim = swell.Width > AlikeRatio * typical && swell.DeepFootShare > RimFootShare;
        if (!isRim && swell.Width <= BaselineHumps.WidthRatio * typical)
            return false;
        bool IsCarrier(PeakCandidate other) =>
            IsTallPeer(other, swell)
            && Math.Abs(other.Centre - swell.Centre) < (FlankWidths + 1) * (other.Width + swell.Width);
        return !Near(swell, 2 * WaveWidths).Exists(IsCarrier) && IsPlainSlope(swell);
    }

    /// <summary>Whether a candidate is one of a row of like crests, among far narrower and taller peaks.</summary>
    public bool IsCrest(PeakCandidate swell)
    {
        // The foot of a peak on a crest cuts its concave stretch short, so it seems narrower and lower than it is.
        var isCutShort = swell.Width < CrestWidthRatio * typical && swell.FootShare > RimFootShare;
        if (isCutShort)
            swell = swell with { Width = AlikeRatio * swell.Width, Height = AlikeRatio * AlikeRatio * swell.Height };
        if (swell.Width < CrestWidthRatio * typical)
            return false;
        var near = Near(swell, 2 * WaveWidths);
        if (near.Exists(other => IsTallPeer(other, swell)))
            return false;
        if (!isCutShort && IsBetweenTroughs(swell))
            return true;
        // The troughs of a crest may be cut off by the end of the run, or filled by a peak.
        bool IsTwin(PeakCandidate other) =>
            AreAlike(other.Width, swell.Width) && AreAlike(other.Height, swell.Height) && IsBetweenTroughs(other);
        return swell.Contrast < CrestContrast && near.Exists(IsTwin);
    }

    /// <summary>Whether a far taller peak shows that peaks are as wide as the swell here.</summary>
    private static bool IsTallPeer(PeakCandidate other, PeakCandidate swell) =>
        other.Height > PeerHeightRatio * swell.Height
        && AlikeRatio * other.Width > swell.Width
        && other.Width < BaselineHumps.WidthRatio * swell.Width;

    private static bool AreAlike(double first, double second) =>
        first < AlikeRatio * second && second < AlikeRatio * first;

    private bool IsBetweenTroughs(PeakCandidate swell) =>
        swell.FootShare > CrestFootShare
        && Near(swell, WaveWidths)
            .Exists(peak => CrestWidthRatio * peak.Width < swell.Width && peak.Height > swell.Height);

    private List<PeakCandidate> Near(PeakCandidate swell, double widths)
    {
        var first = Sorted.FirstFrom(centres, swell.Centre - widths * swell.Width);
        return candidates[first..Sorted.FirstFrom(centres, swell.Centre + widths * swell.Width)];
    }

    /// <summary>Whether most of a swell can be seen between the narrower peaks on it, and has no maximum.</summary>
    private bool IsPlainSlope(PeakCandidate swell)
    {
        var radius = (int)(swell.Width / (2 * SamplesPerWidth));
        var riders = Near(swell, FlankWidths + 1)
            .FindAll(peak => AlikeRatio * peak.Width < swell.Width && peak.Height > MinProminence * swell.Height);
        var prominence = MinProminence * swell.Height + swell.Noise;
        var lowest = double.MaxValue;
        var top = double.MinValue;
        var reach = (int)(FlankWidths * SamplesPerWidth);
        var highest = double.MinValue;
        var hidden = 0;
        for (var i = -reach; i <= reach; i++)
        {
            var point = (int)(swell.Centre + i * swell.Width / SamplesPerWidth);
            if (riders.Exists(peak => Math.Abs(peak.Centre - point) < FlankWidths * peak.Width + radius))
            {
                hidden++;
                continue;
            }
            var level = signal.Around(point, radius);
            if (level < top - prominence)
                return false;
            lowest = Math.Min(lowest, level);
            highest = Math.Max(highest, level);
            if (level > lowest + prominence)
                top = Math.Max(top, level);
        }
        // What little can be seen may climb so steeply that no maximum could hide under the narrower peaks.
        return hidden < reach || highest - lowest > 2 * FlankWidths * swell.Height;
    }
}
