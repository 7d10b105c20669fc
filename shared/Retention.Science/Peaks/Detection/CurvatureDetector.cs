using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Retention.Science.Signals;

namespace Retention.Science.Peaks.Detection;

/// <summary>
/// Finds peaks across scales. A peak is a concave stretch with a convex one on each side, at the finest scale where it
/// stands clear of the noise and has stopped growing. A step or the corner of a ramp has a convex stretch on one side
/// only.
/// </summary>
internal sealed class CurvatureDetector(ScaledSignal signal, ScaleSpace space, NoiseModel noise)
{
    /// <summary>The standard deviations by which a bulge must exceed the noise.</summary>
    public const double Significant = 6;

    // A Gaussian's convex feet reach 45% of its bulge, and a long tail's about a tenth.
    private const double MinFootShare = 0.12;
    private const double MinFootSigmas = 1.5;

    // A Gaussian's bulge grows by less than this from one scale to the next once the scale is 0.6 of its width.
    private const double MaxGrowth = 1.41;

    // In scales: a concave stretch that reaches further from its middle belongs to a coarser scale.
    private const double MaxHalfSpan = 3.5;

    // A bulge is no new peak if the finer peaks within it account for this share of it.
    private const double ExplainedShare = 0.4;

    // As a share of the height: how far the signal must have fallen where the run ends before a foot.
    private const double MinFallAtEnd = 0.3;

    /// <summary>What the bulges show, at all scales.</summary>
    /// <returns>The peaks, and those of the signal turned over, in order of place; and the steps.</returns>
    public (List<PeakCandidate> Peaks, List<PeakCandidate> Minima, List<BaselineBarrier> Steps) Find()
    {
        var peaks = new Candidates();
        var minima = new Candidates();
        var steps = new StepFinder(signal, noise);
        foreach (var scale in space.Scales)
        {
            var bulges = scale.Bulges;
            var threshold = (float)(Significant * noise.OfBulge(scale));
            for (var i = NextBeyond(bulges, 1, threshold); i < bulges.Length; )
            {
                var stretch = ConcaveStretch.Around(bulges, i);
                var earlier = stretch.Sign > 0 ? peaks : minima;
                if (Examine(scale, stretch, earlier) is { } candidate)
                    earlier.Found.Add(candidate);
                steps.Examine(scale, stretch);
                i = NextBeyond(bulges, stretch.After, threshold);
            }
            peaks.EndScale();
            minima.EndScale();
        }
        return (peaks.Found, minima.Found, steps.Found);
    }

    /// <summary>The first sample, from one on, that is further from zero than a threshold.</summary>
    private static int NextBeyond(ReadOnlySpan<float> bulges, int from, float threshold)
    {
        var limit = Vector256.Create(threshold);
        foreach (var eight in MemoryMarshal.Cast<float, Vector256<float>>(bulges[from..]))
        {
            var beyond = Vector256.GreaterThan(Vector256.Abs(eight), limit).ExtractMostSignificantBits();
            if (beyond != 0)
                return from + BitOperations.TrailingZeroCount(beyond);
            from += Vector256<float>.Count;
        }
        while (from < bulges.Length && Math.Abs(bulges[from]) <= threshold)
            from++;
        return from;
    }

    private PeakCandidate? Examine(Scale scale, in ConcaveStretch stretch, Candidates earlier)
    {
        var sign = stretch.Sign;
        double bulge = sign * scale.Bulges[stretch.Top];
        var half = (stretch.End - stretch.Start) / 2 * scale.Stride;
        if (half > MaxHalfSpan * scale.Sigma || IsGrowing(scale, stretch.Top, sign))
            return null;
        var centre = (stretch.Start + stretch.End) / 2 * scale.Stride;
        var width = Math.Sqrt(Math.Max(half * half - scale.Sigma * scale.Sigma, scale.Sigma * scale.Sigma / 4));
        var height = bulge / BulgeOfUnitPeak(width, scale.Sigma);
        if (IsExplained(centre, width, bulge, scale, earlier))
            return null;
        var foot = double.MaxValue;
        var deepFoot = 0.0;
        for (var direction = -1; direction <= 1; direction += 2)
        {
            if (IsCutOff(centre, half, direction, sign * height))
                continue;
            var depth = stretch.Foot(scale.Bulges, direction);
            foot = Math.Min(foot, depth);
            deepFoot = Math.Max(deepFoot, depth);
        }
        if (foot < MinFootShare * bulge)
            return null;
        // A minimum is only a place to look for a dip, so the noise of the run will do for it.
        var (sigma, roughness) = sign > 0 ? noise.Near(scale, (int)centre) : (noise.OfBulge(scale), 0);
        if (bulge < Significant * sigma || foot < MinFootSigmas * sigma)
            return null;
        return new PeakCandidate(centre, width, height, sigma)
        {
            FootShare = foot / bulge,
            DeepFootShare = deepFoot / bulge,
            Contrast = bulge / roughness,
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double BulgeOfUnitPeak(double width, double scale)
    {
        var variance = width * width + scale * scale;
        return width * scale * scale / (variance * Math.Sqrt(variance));
    }

    private bool IsGrowing(Scale scale, int top, int sign)
    {
        if (scale.Index + 1 == space.Scales.Count)
            return false;
        var next = space.Scales[scale.Index + 1];
        var at = (top * scale.Stride + next.Stride / 2) / next.Stride;
        var coarser = next.Bulges;
        var most = MaxGrowth * sign * scale.Bulges[top];
        for (var i = Math.Max(0, at - 1); i <= Math.Min(at + 1, coarser.Length - 1); i++)
        {
            if (sign * coarser[i] > most)
                return true;
        }
        return false;
    }

    /// <summary>Whether the run ends on this flank, well below the top but before the foot.</summary>
    private bool IsCutOff(double centre, double half, int direction, double height)
    {
        var end = direction < 0 ? 0 : signal.Count - 1;
        var radius = (int)(half / 8);
        if (Math.Abs(end - centre) > 2 * half || half > signal.Count / 16.0)
            return false;
        var fall = Math.Sign(height) * (signal.Around((int)centre, radius) - signal.Around(end, radius));
        return fall > MinFallAtEnd * Math.Abs(height) + Significant * noise.At(end);
    }

    private static bool IsExplained(double centre, double width, double bulge, Scale scale, Candidates earlier)
    {
        var centres = earlier.FinerCentres;
        var half = Math.Sqrt(width * width + scale.Sigma * scale.Sigma);
        var explained = 0.0;
        var i = Sorted.FirstFrom(centres, centre - 1.2 * half);
        for (; i < centres.Length && centres[i] < centre + 1.2 * half; i++)
        {
            var finer = earlier.Found[i];
            var offset = finer.Centre - centre;
            if (Math.Abs(offset) < half && finer.Width > width / 2)
                return true;
            var variance = finer.Width * finer.Width + scale.Sigma * scale.Sigma;
            explained +=
                finer.Height * BulgeOfUnitPeak(finer.Width, scale.Sigma) * Math.Exp(-offset * offset / variance / 2);
        }
        return explained > ExplainedShare * bulge;
    }

    /// <summary>The candidates of one sign so far.</summary>
    private sealed class Candidates
    {
        /// <summary>Those of finer scales in order of place, then those of this scale.</summary>
        public List<PeakCandidate> Found { get; } = [];

        /// <summary>The places of those of finer scales.</summary>
        public double[] FinerCentres { get; private set; } = [];

        public void EndScale()
        {
            if (Found.Count == FinerCentres.Length)
                return;
            Found.Sort((first, second) => first.Centre.CompareTo(second.Centre));
            FinerCentres = PeakCandidate.Centres(Found);
        }
    }
}
