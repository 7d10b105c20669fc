namespace Retention.Science.Signals;

/// <summary>
/// The noise of a trace by scale and place, in counts. What is measured at a scale may be a crowd of peaks, so it is
/// believed only as far as the finer scales make it plausible. The method is our own.
/// </summary>
internal sealed class NoiseModel
{
    // The bulge of white noise whose standard deviation is 1, at a scale of one point. It falls as the root of the
    // scale.
    private const double WhiteBulge = 0.45;

    // Samples in a block: about two independent ones.
    private const int Block = 8;

    // The quiet part of a run, as a share of its blocks, and how far that quantile of noise lies below its mean.
    private const double QuietShare = 0.25;
    private const double QuietBias = 1.8;
    private const int MaxBlocks = 256;

    // A filter raises the finest scale above the white noise, and later scales above the finest, by at most these
    // factors.
    private const double MaxFilterGain = 8;
    private const double MaxFilterGrowth = 8;
    private const int FilterScales = 6;

    // From one scale to the next, white noise falls to 0.84 and a random walk grows by 1.19.
    private const double WhiteGrowth = 0.84;
    private const double WanderGrowth = 1.25;

    // The neighbourhood of a place and its closest part, in blocks, and its quantile that counts as noise, with that
    // quantile's bias.
    private const int NearBlocks = 21;
    private const int CloseBlocks = 9;
    private const double NearShare = 0.3;
    private const double NearBias = 1.3;

    // Noise is even: its loud blocks are about twice its quiet ones. Among peaks they differ more.
    private const double LoudShare = 0.8;
    private const double EvenRatio = 2.5;
    private const double UnevenRatio = 3.5;

    // From this ratio on, a neighbourhood holds peaks, and tells nothing of ripple or of a louder stretch.
    private const double CrowdRatio = 10;

    // Over the first two octaves, the bulge of filtered noise mostly grows by under the first of these, and a curve's
    // by up to 16.
    private const double FilteredGrowth = 6;
    private const double SmoothGrowth = 9;

    // The quieter seven tenths of noise are under this many times as loud as its quietest quarter.
    private const double EvenSpread = 2;

    // A run whose quiet part exceeds what a filter can explain by this factor is full of peaks.
    private const double CrowdExcess = 5;

    // A neighbourhood may be louder than the run by this factor, and an even one by this factor over its own white
    // noise.
    private const double MaxLoudness = 2;
    private const double MaxEvenGain = 12;

    // Whatever fills a neighbourhood and stays under this share of the baseline's range is ripple.
    private const double RippleShare = 1e-3;

    // Over an octave: growth that picks up by this factor, or exceeds this beyond a filter's reach, is drift.
    private const double MaxQuickening = 1.25;
    private const double PlateauGrowth = 1.35;

    // Bulges half an octave apart overlap: the signal's variance is this share of the sum of theirs (ln 2).
    private const double VarianceShare = 0.693;

    private readonly ScaleSpace space;
    private readonly LocalNoise local;
    private readonly double[] ofQuietPart;
    private readonly double[] ofRun;
    private readonly double[] ofMean;
    private readonly double ripple;

    public NoiseModel(ScaledSignal signal, ScaleSpace space, LocalNoise local)
    {
        this.space = space;
        this.local = local;
        ofQuietPart = new double[space.Scales.Count];
        foreach (var scale in space.Scales)
            ofQuietPart[scale.Index] = QuietLevel(scale, QuietShare);
        (ofRun, var excess) = QuietLevels();
        var loudest = MeanLevels()[0];
        Uncrowd(ofRun, excess);
        ofMean = MeanLevels();
        ripple = RippleShare * BaselineRange(signal.Values);
        // In a run full of peaks the noise lies somewhere between the two estimates; otherwise they are the same. Half
        // the variance of white noise is finer than the finest scale.
        Sigma = Math.Max(local.White, Math.Sqrt(ofMean[0] * loudest + local.White * local.White / 2));
    }

    /// <summary>The standard deviation of one point, where the trace is quiet.</summary>
    public double Sigma { get; }

    /// <summary>
    /// The standard deviation of one point here. It is higher where the noise grows with the signal, as in counting.
    /// </summary>
    public double At(int point) => Math.Max(Sigma, local.At(point));

    /// <summary>
    /// The standard deviation of the mean of so many points, near a point, without the baseline's slow movements.
    /// </summary>
    public double OfMean(double points, int near)
    {
        // A mean of 2 s points passes what is coarser than the scale s.
        var scale = 0;
        while (scale < ofMean.Length - 2 && space.Scales[scale + 1].Sigma < points / 2)
            scale++;
        var share = Linear.Ramp(points / 2, space.Scales[scale].Sigma, Math.Sqrt(2) * space.Scales[scale].Sigma);
        var quiet = Linear.Between(ofMean[scale], ofMean[Math.Min(scale + 1, ofMean.Length - 1)], share);
        return points < 2 ? At(near) : Math.Max(quiet, local.At(near) / Math.Sqrt(points));
    }

    /// <summary>The standard deviation of the bulge at a scale, where the trace is quiet.</summary>
    public double OfBulge(Scale scale) => ofRun[scale.Index];

    /// <summary>The standard deviation of the bulge at a scale and a point; and what fills the loudest part of
    /// its neighbourhood, be it noise or peaks.</summary>
    public (double Noise, double Roughness) Near(Scale scale, int point)
    {
        var quiet = ofRun[scale.Index];
        var white = local.At(point);
        var level = Math.Max(quiet, WhiteBulge * white / Math.Sqrt(scale.Sigma));
        // The two sides count apart, so that the noise is right up to a place where it changes.
        var before = Neighbourhood(scale, point, NearBlocks, 1);
        var after = Neighbourhood(scale, point, NearBlocks, 0);
        var quieter = before.Level < after.Level ? before : after;
        level = Math.Max(
            level,
            Believed(quieter.Level, ripple * Linear.Ramp(quieter.Unevenness, 2 * CrowdRatio, CrowdRatio))
        );
        foreach (var (measured, unevenness) in (ReadOnlySpan<(double, double)>)[before, after])
        {
            if (measured <= level)
                continue;
            var evenness = Linear.Ramp(unevenness, UnevenRatio, EvenRatio);
            var calm = Linear.Ramp(unevenness, 2 * CrowdRatio, CrowdRatio);
            var loudness = calm > 0 ? Math.Max(white, calm * local.Around(point)) : white;
            var plausible = loudness * Math.Max(MaxLoudness * quiet / local.White, evenness * MaxEvenGain);
            level = Math.Max(level, Believed(measured, plausible));
        }
        var close = Neighbourhood(scale, point, CloseBlocks, 0.5);
        return (level, Math.Max(close.Level, Math.Max(before.Level, after.Level)));
    }

    /// <summary>What is far more than plausible is peaks, and says the less of the noise the more it is.</summary>
    private static double Believed(double measured, double plausible) =>
        measured <= plausible ? measured : plausible * (plausible / measured) * (plausible / measured);

    /// <param name="shareBefore">The share of the neighbourhood that lies before the point.</param>
    private static (double Level, double Unevenness) Neighbourhood(
        Scale scale,
        int point,
        int blocks,
        double shareBefore
    )
    {
        var bulges = scale.Bulges;
        var count = Math.Min(blocks, bulges.Length / Block);
        if (count == 0)
            return (0, 0);
        var from = Math.Clamp(
            point / scale.Stride - (int)(shareBefore * count * Block),
            0,
            bulges.Length - count * Block
        );
        Span<double> levels = stackalloc double[count];
        for (var i = 0; i < count; i++)
            levels[i] = Sums.RootMeanSquareOfEight(bulges[(from + i * Block)..]);
        var quiet = Sums.Quantile(levels, NearShare);
        var isWhole = count == NearBlocks && quiet > 0;
        return (NearBias * quiet, isWhole ? Sums.Quantile(levels, LoudShare) / quiet : UnevenRatio);
    }

    /// <summary>
    /// The noise at each scale. A filter's effect only slackens with the scale, so growth that quickens is peaks.
    /// </summary>
    private (double[] Levels, double Excess) QuietLevels()
    {
        var levels = new double[space.Scales.Count];
        levels[0] = Math.Clamp(ofQuietPart[0], WhiteBulge * local.Floor, MaxFilterGain * local.White);
        var growth = 2.0;
        var ceiling = MaxFilterGrowth * levels[0];
        var excess = 0.0;
        for (var k = 1; k < levels.Length; k++)
        {
            ceiling *= k > FilterScales ? WanderGrowth : 1;
            var most = Math.Min(ceiling, levels[k - 1] * Math.Max(growth, WanderGrowth));
            levels[k] = Math.Max(WhiteGrowth * levels[k - 1], Math.Min(ofQuietPart[k], most));
            excess = k <= FilterScales ? Math.Max(excess, ofQuietPart[k] / levels[k]) : excess;
            growth = levels[k] / levels[k - 1];
        }
        return (levels, excess);
    }

    /// <summary>
    /// Where peaks fill the whole run, the finest scales hold their curvature too, and only the white noise is known.
    /// </summary>
    /// <param name="excess">The factor by which the quiet part of the run exceeds what a filter can explain.</param>
    private void Uncrowd(double[] levels, double excess)
    {
        var crowding = Linear.Ramp(excess, CrowdExcess, 3 * CrowdExcess);
        if (levels.Length > FilterScales)
        {
            var smoothness = Linear.Ramp(ofQuietPart[4] / (ofQuietPart[0] + 1), FilteredGrowth, SmoothGrowth);
            var spread = QuietLevel(space.Scales[4], share: 0.7) / (ofQuietPart[4] + 1);
            var unevenness = Linear.Ramp(spread, EvenSpread, 1.5 * EvenSpread);
            crowding = Math.Max(crowding, smoothness * unevenness);
        }
        var white = Math.Min(levels[0], 2 * WhiteBulge * local.White);
        for (var k = 0; k < levels.Length; k++)
            levels[k] = Linear.Between(levels[k], Math.Min(levels[k], white), crowding);
    }

    private double QuietLevel(Scale scale, double share)
    {
        var bulges = scale.Bulges;
        // Blocks keep their places when the run ends a little sooner.
        var spacing = Block * (1 + bulges.Length / Block / MaxBlocks);
        var blocks = bulges.Length / spacing;
        Span<double> levels = stackalloc double[blocks];
        var count = 0;
        for (var block = 0; block < blocks; block++)
        {
            levels[count] = Sums.RootMeanSquareOfEight(bulges[(block * spacing)..]);
            // A detector that holds its value says nothing of the noise.
            count += levels[count] > 0 ? 1 : 0;
        }
        return count > blocks / 2 ? QuietBias * Sums.LowerMean(levels[..count], share) : 0;
    }

    /// <summary>
    /// The noise that is coarser than each scale. Beyond the filter's reach it is taken as white, so drift is left out.
    /// </summary>
    private double[] MeanLevels()
    {
        var levels = new double[ofRun.Length];
        levels[0] = ofRun[0];
        var least = double.MaxValue;
        var isFiltered = true;
        for (var k = 1; k < levels.Length; k++)
        {
            // Growth is judged over an octave, since the two scales of one are sampled differently.
            var growth = k > 1 ? ofRun[k] / ofRun[k - 2] : least;
            // Growth that was held to a random walk's twice meets the limit exactly, and rounding must not decide.
            var hasQuickened = growth - 1e-9 > MaxQuickening * Math.Max(least, least < 1 ? 0 : WanderGrowth);
            isFiltered &= k <= 2 || (!hasQuickened && (k <= FilterScales + 2 || growth < PlateauGrowth));
            levels[k] = levels[k - 1] * (isFiltered ? ofRun[k] / ofRun[k - 1] : WhiteGrowth);
            least = Math.Min(least, growth);
        }
        var variance = levels[^1] * levels[^1] * WhiteGrowth * WhiteGrowth / (1 - WhiteGrowth * WhiteGrowth);
        for (var k = levels.Length - 1; k >= 0; k--)
        {
            variance += levels[k] * levels[k];
            levels[k] = Math.Sqrt(VarianceShare * variance);
        }
        return levels;
    }

    /// <summary>The range of the signal without its highest and lowest twentieth.</summary>
    private static double BaselineRange(ReadOnlySpan<double> values)
    {
        Span<double> sample = stackalloc double[Math.Min(values.Length, 512)];
        for (var i = 0; i < sample.Length; i++)
            sample[i] = values[(int)((long)i * values.Length / sample.Length)];
        return Sums.Quantile(sample, 0.95) - Sums.Quantile(sample, 0.05);
    }
}
