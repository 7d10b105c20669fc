using Retention.Science.Signals;

namespace Retention.Science.Peaks.Baselines;

/// <summary>
/// Fits a baseline through a peak's two sides. Near and far limits and long and short sides are tried, and each fit
/// counts by how well it promises to give the area, so that no choice among them can flip.
/// </summary>
/// <param name="free">The stretch around the peak that its neighbours leave free.</param>
internal sealed class SideFitter(ScaledSignal signal, NoiseModel noise, PeakOutline peak, (int From, int To) free)
{
    // Means taken on each side.
    private const int Blocks = 6;

    // In widths: the nearest limit, where a Gaussian is down to 0.08%; the least that a barrier may press it to; and
    // the margin beyond a foot.
    private const double NearLimit = 3.8;
    private const double MinLimit = 2.5;
    private const double Margin = 1.2;

    // In widths: the lengths of side that are tried, and the least that will do beside a barrier.
    private const double LongSide = 9.4;
    private const double ShortSide = 3.5;
    private const double MinSide = 0.7;

    // Sides are smooth if they stray from the curve by this share of the height, or by this many times the noise. Trust
    // is gone at some times that.
    private const double SmoothShare = 0.006;
    private const double SmoothSigmas = 1.2;
    private const double RoughFactor = 2.3;

    // A neighbour's foot passes for a curve. So trust needs this many widths free of it, or else sides as smooth as
    // this.
    private const double FreeSide = 5;
    private const double VerySmoothShare = 0.001;

    // A curve that bows by this share of the height is believed only if the sides follow it to this share of the bow.
    private const double StrongBow = 0.3;
    private const double StrongBowMisfit = 0.015;

    // A term of the curve counts by half where it is this many standard errors.
    private const double TermSigmas = 2;

    private readonly double width = Math.Max(1, peak.Width);
    private SideFit? mean;
    private double total;

    /// <summary>The weighted mean of the fits that are trusted at all; null where there is none.</summary>
    public SideFit? Find()
    {
        var nearFront = Math.Max(NearLimit * width, peak.Front.Extent);
        var nearBack = Math.Max(NearLimit * width, peak.Back.Extent);
        var farFront = Math.Max(nearFront, peak.Top - peak.Front.Point + Margin * width);
        var farBack = Math.Max(nearBack, peak.Back.Point - peak.Top + Margin * width);
        Try(nearFront, nearBack);
        Try(farFront, farBack);
        return mean;
    }

    /// <summary>Adds the fits whose limits are so many points before and after the top.</summary>
    private void Try(double front, double back)
    {
        // Beside a barrier the side is kept, and the limit gives way.
        var minSide = Math.Max(2, (int)(MinSide * peak.Width));
        var from = Math.Max((int)(peak.Top - front), peak.Room.From + minSide);
        var to = Math.Min((int)(peak.Top + back) + 1, peak.Room.To - minSide);
        var isCramped = Math.Min(peak.Top - from, to - peak.Top) < MinLimit * peak.Width;
        if (isCramped || from < peak.OwnRoom.From || to > peak.OwnRoom.To)
            return;

        // The sides of a long peak, or of a cluster, grow with it.
        var unit = Math.Max(width, (front + back) / (4 * NearLimit));
        int Side(double widths, int room) => (int)Math.Min(Math.Max(widths * unit, Blocks), Math.Max(room, 2) + 1);
        var freedom = Linear.Ramp(Math.Min(from - free.From, free.To - to) / width, 1, FreeSide);
        var roomBefore = from - Math.Max(free.From, peak.Room.From);
        var roomAfter = Math.Min(free.To, peak.Room.To) - to;
        for (var sides = 0; sides < 4 && freedom > 0; sides++)
        {
            var before = Side(sides < 2 ? LongSide : ShortSide, roomBefore);
            var after = Side(sides % 2 == 0 ? LongSide : ShortSide, roomAfter);
            Add(Through(from, to, before, after, SmoothShare), freedom);
        }
        // What was taken for a neighbour may be only a bend of the background, if the sides are very smooth across it.
        if (freedom < 1)
            Add(
                Through(
                    from,
                    to,
                    Side(ShortSide, from - peak.Room.From),
                    Side(ShortSide, peak.Room.To - to),
                    VerySmoothShare
                ),
                1
            );
    }

    private void Add(SideFit? fit, double freedom)
    {
        if (fit is null)
            return;
        // Far limits may take in a bump that is no part of the peak, which the sides cannot show.
        var precision = peak.Candidate.Size / fit.AreaError;
        var tightness = width / (fit.To - fit.From);
        var weight = freedom * fit.Trust * precision * precision * tightness * tightness * tightness;
        total += weight;
        if (freedom < 1)
            fit = fit with { Trust = freedom * fit.Trust };
        mean = mean?.Toward(fit, weight / total) ?? fit;
    }

    private SideFit? Through(int from, int to, int before, int after, double smoothShare)
    {
        Span<double> x = stackalloc double[2 * Blocks];
        Span<double> y = stackalloc double[2 * Blocks];
        Span<double> weights = stackalloc double[2 * Blocks];
        var count = Means(from - before + 1, before, x, y, weights);
        count += Means(to, after, x[count..], y[count..], weights[count..]);
        var fit = new OrthogonalFit(x[..count], y[..count], weights[..count], peak.Top);

        // A cubic also fits a peak's own tail, so half the misfit is a parabola's.
        var block = (before + after) / (double)count;
        var scatter = Math.Sqrt((fit.Misfit(2) / (count - 3) + fit.Misfit(3) / (count - 4)) / 2 / block);
        var quiet = Math.Max(noise.OfMean(block, from), peak.Candidate.Noise);
        var smooth = double.Hypot(smoothShare * peak.Height, SmoothSigmas * quiet);
        var trust = Linear.Ramp(scatter / smooth, RoughFactor, 1);
        if (trust == 0)
            return null;

        var sigma = Math.Max(scatter, quiet);
        var (curve, meanVariance) = fit.Shrunk(block * sigma * sigma, TermSigmas, from, to);
        var rough = Math.Sqrt(Math.Max(0, scatter * scatter - SmoothSigmas * SmoothSigmas * quiet * quiet));
        var error = Math.Sqrt(meanVariance) * (to - from);
        var result = new SideFit(from, to, trust, error, error * rough / sigma, curve);
        var bow = result.Bow(0.5) + 1;
        var doubt =
            Linear.Ramp(bow / peak.Height, StrongBow, 2 * StrongBow)
            * Linear.Ramp(scatter / bow, StrongBowMisfit, 2 * StrongBowMisfit);
        if (doubt == 0)
            return result;
        return doubt < 1 ? result with { Trust = trust * (1 - doubt) } : null;
    }

    /// <summary>
    /// Fills in the means of a side, each with its place and its number of points, and returns how many there are.
    /// </summary>
    private int Means(int start, int length, Span<double> x, Span<double> y, Span<double> weights)
    {
        var blocks = Math.Min(Blocks, length);
        var last = start - 1;
        for (var i = 0; i < blocks; i++)
        {
            var first = last + 1;
            last = start + (i + 1) * length / blocks - 1;
            x[i] = (first + last) / 2.0;
            y[i] = signal.Mean(first, last);
            weights[i] = last - first + 1;
        }
        return blocks;
    }
}
