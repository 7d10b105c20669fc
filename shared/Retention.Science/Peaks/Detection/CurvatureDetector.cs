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

    /// <summary>The candidates in order of place. With a sign of -1 they are those of the signal turned over.</summary>
    public List<PeakCandidate> Find(int sign = 1)
    {
        var found = new List<PeakCandidate>();
        var centres = Array.Empty<double>();
        foreach (var scale in space.Scales)
        {
            var bulges = scale.Bulges;
            var threshold = Significant * noise.OfBulge(scale);
            var earlier = found.Count;
            for (var i = NextAbove(bulges, 1, sign, threshold); i < bulges.Length; )
            {
                var stretch = ConcaveStretch.Around(bulges, i, sign);
                if (Examine(scale, stretch, sign, found, centres) is { } candidate)
                    found.Add(candidate);
                i = NextAbove(bulges, stretch.After, sign, threshold);
            }
            if (found.Count == earlier)
                continue;
            found.Sort((first, second) => first.Centre.CompareTo(second.Centre));
            centres = new double[found.Count];
            for (var i = 0; i < centres.Length; i++)
                centres[i] = found[i].Centre;
        }
        return found;
    }

    public static int NextAbove(ReadOnlySpan<double> bulges, int from, double sign, double threshold)
    {
        var fours = Vectors.Of(bulges[Math.Min(from, bulges.Length)..]);
        var signs = Vector256.Create(sign);
        var limit = Vector256.Create(threshold);
        var k = 0;
        while (
            k < fours.Length - 1
            && !Vector256.GreaterThanAny(Vector256.MaxNative(fours[k] * signs, fours[k + 1] * signs), limit)
        )
            k += 2;
        from += Vectors.Lanes * k;
        while (from < bulges.Length && sign * bulges[from] <= threshold)
            from++;
        return from;
    }

    private PeakCandidate? Examine(
        Scale scale,
        ConcaveStretch stretch,
        int sign,
        List<PeakCandidate> found,
        double[] centres
    )
    {
        var bulge = sign * scale.Bulges[stretch.Top];
        var half = (stretch.End - stretch.Start) / 2 * scale.Stride;
        if (half > MaxHalfSpan * scale.Sigma || IsGrowing(scale, stretch.Top, sign))
            return null;
        var centre = (stretch.Start + stretch.End) / 2 * scale.Stride;
        var width = Math.Sqrt(Math.Max(half * half - scale.Sigma * scale.Sigma, scale.Sigma * scale.Sigma / 4));
        var height = bulge / BulgeOfUnitPeak(width, scale.Sigma);
        if (IsExplained(centre, width, bulge, scale, found, centres))
            return null;
        var foot = double.MaxValue;
        var deepFoot = 0.0;
        for (var direction = -1; direction <= 1; direction += 2)
        {
            if (IsCutOff(centre, half, direction, sign * height))
                continue;
            var depth = stretch.Foot(scale.Bulges, direction, sign);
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
        for (var i = Math.Max(0, at - 1); i <= Math.Min(at + 1, next.Bulges.Length - 1); i++)
        {
            if (sign * next.Bulges[i] > MaxGrowth * sign * scale.Bulges[top])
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

    /// <param name="centres">
    /// The places of those found at finer scales, which come first in <paramref name="found"/>.
    /// </param>
    private static bool IsExplained(
        double centre,
        double width,
        double bulge,
        Scale scale,
        List<PeakCandidate> found,
        double[] centres
    )
    {
        var half = Math.Sqrt(width * width + scale.Sigma * scale.Sigma);
        var explained = 0.0;
        var i = Sorted.FirstFrom(centres, centre - 1.2 * half);
        for (; i < centres.Length && centres[i] < centre + 1.2 * half; i++)
        {
            var finer = found[i];
            var offset = finer.Centre - centre;
            if (Math.Abs(offset) < half && finer.Width > width / 2)
                return true;
            var variance = finer.Width * finer.Width + scale.Sigma * scale.Sigma;
            explained +=
                finer.Height * BulgeOfUnitPeak(finer.Width, scale.Sigma) * Math.Exp(-offset * offset / variance / 2);
        }
        return explained > ExplainedShare * bulge;
    }

    /// <summary>The samples between two inflection points.</summary>
    /// <param name="Before">The last sample before it.</param>
    /// <param name="After">The first sample after it.</param>
    /// <param name="Top">The sample that bulges most.</param>
    /// <param name="Start">The first inflection point, between samples.</param>
    /// <param name="End">The second.</param>
    private readonly record struct ConcaveStretch(int Before, int After, int Top, double Start, double End)
    {
        public static ConcaveStretch Around(ReadOnlySpan<double> bulges, int inside, int sign)
        {
            var before = inside;
            while (sign * bulges[before] > 0)
                before--;
            var top = inside;
            var after = inside;
            for (var most = 0.0; sign * bulges[after] is > 0 and var bulge; after++)
            {
                top = bulge > most ? after : top;
                most = double.MaxNative(most, bulge);
            }
            var start = before + bulges[before] / (bulges[before] - bulges[before + 1]);
            var end = after - bulges[after] / (bulges[after] - bulges[after - 1]);
            return new ConcaveStretch(before, after, top, start, end);
        }

        /// <summary>The depth of the convex stretch on one side.</summary>
        public double Foot(ReadOnlySpan<double> bulges, int direction, int sign)
        {
            var reach = (int)(0.75 * (End - Start)) + 1;
            var depth = 0.0;
            var i = direction < 0 ? Before : After;
            for (var step = 0; step <= reach && i >= 0 && i < bulges.Length; step++, i += direction)
                depth = Math.Max(depth, -sign * bulges[i]);
            return depth;
        }
    }
}
