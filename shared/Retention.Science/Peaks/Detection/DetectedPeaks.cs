using Retention.Science.Signals;

namespace Retention.Science.Peaks.Detection;

/// <summary>What detection finds in a trace: the peaks, and what stands in their way.</summary>
/// <param name="Candidates">In order of place.</param>
/// <param name="Humps">The broad swells that are taken for background.</param>
/// <param name="Dips">The stretches that were filled, in order of their starts.</param>
internal sealed record DetectedPeaks(
    List<PeakCandidate> Candidates,
    List<PeakCandidate> Humps,
    Barriers Barriers,
    List<(int From, int To)> Dips
)
{
    /// <summary>Runs the stages of detection, and fills the dips of the signal.</summary>
    /// <param name="breaks">The gaps, and the stretches in which integration is off.</param>
    public static DetectedPeaks In(
        ScaledSignal signal,
        ScaleSpace space,
        NoiseModel noise,
        List<BaselineBarrier> breaks
    )
    {
        var (candidates, minima, steps) = new CurvatureDetector(signal, space, noise).Find();
        var barriers = new Barriers([.. breaks, .. steps], signal);
        candidates.RemoveAll(barriers.IsOvershoot);
        var humps = BaselineHumps.Remove(candidates, signal, barriers);
        FalsePeakFilter.Apply(candidates, signal);
        var dips = BaselineDips.Fill(signal, noise, minima, candidates, steps);
        dips.Sort();
        return new DetectedPeaks(candidates, humps, new Barriers([.. breaks, .. steps], signal), dips);
    }

    /// <summary>The limits of a peak, drawn in so that they include no dip.</summary>
    public (int From, int To) ClearOfDips(int from, int top, int to)
    {
        var next = ~Dips.BinarySearch((top, int.MaxValue));
        if (next > 0 && Dips[next - 1].To < top)
            from = Math.Max(from, Dips[next - 1].To);
        if (next < Dips.Count)
            to = Math.Min(to, Dips[next].From);
        return (from, to);
    }
}
