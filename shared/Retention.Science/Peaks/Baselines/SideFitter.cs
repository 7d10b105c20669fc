using Retention.Science.Signals;

namespace Retention.Science.Peaks.Baselines;

/// <summary>
/// Fits a baseline through a peak's two sides. Near and far limits and long and short sides are tried, and each fit
/// counts by how well it promises to give the area, so that no choice among them can flip.
/// </summary>
/// <param name="free">The stretch around the peak that its neighbours leave free.</param>
internal sealed class SideFitter(ScaledSignal signal, NoiseModel noise, PeakOutline peak, FreeStretch free)
{
    // In widths: the nearest limit, where a Gaussian is down to 0.08%; the least that a barrier may press it to; and
    // the margin beyond a foot.
    private const double NearLimit = 3.8;
    private const double MinLimit = 2.5;
    private const double Margin = 1.4;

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
    // this, if it is over this share of the height.
    private const double FreeSide = 4;
    private const double VerySmoothShare = 0.001;
    private const double TallNeighbourShare = 0.1;

    // A narrow neighbour raises the estimate of the noise, which may excuse no more than this share of the height.
    private const double MaxAcrossShare = 0.02;

    // A curve that bows by this share of the height is believed only if the sides follow it to this share of the bow.
    private const double StrongBow = 0.3;
    private const double StrongBowMisfit = 0.015;

    // A term of the curve counts by half where it is this many standard errors.
    private const double TermSigmas = 2;

    // A parabola that leaves its chord at a slope s lies s/6 of its length above it, on average. Twice that is allowed.
    private const double MaxArch = 1.0 / 3;

    // A peak has a tail where one flank is this much longer than the other: perhaps, and surely.
    private const double MinAsymmetry = 1.1;
    private const double TailingAsymmetry = 1.4;

    // A corner counts from where two straight sides fit this many times better than a curve.
    private const double MinCornerGain = 1.5;

    private readonly double width = Math.Max(1, peak.Width);
    private readonly SideFitMean curves = new(signal, Math.Max(1, peak.Width));

    /// <summary>The weighted mean of the fits that are trusted at all; null where there is none.</summary>
    public SideFit? Find()
    {
        var nearFront = Math.Max(NearLimit * width, peak.Front.Extent);
        var nearBack = Math.Max(NearLimit * width, peak.Back.Extent);
        var farFront = Math.Max(nearFront, peak.Top - peak.Front.Point + Margin * width);
        var farBack = Math.Max(nearBack, peak.Back.Point - peak.Top + Margin * width);
        var corner = Try(nearFront, nearBack, belief: 1, seeksCorner: true);
        Try(farFront, farBack, belief: 1);

        // On a pedestal, both of those limits lie where the raised ground ends, not where the peak does.
        double Core(Foot foot, double near) =>
            foot.Pedestal > 0 ? Math.Clamp(foot.CoreExtent, NearLimit * width, near) : near;
        if (Math.Max(peak.Front.Pedestal, peak.Back.Pedestal) is > 0 and var pedestal)
            Try(Core(peak.Front, nearFront), Core(peak.Back, nearBack), pedestal);

        var mean = curves.Result();
        if (corner is not var (bent, share))
            return mean;
        if (mean is null)
            return bent with { Trust = share * bent.Trust, CornerSpread = share * bent.CornerSpread };
        return mean.Toward(bent, share / (share + (1 - share) * mean.Trust));
    }

    /// <summary>Adds the curves whose limits are so many points before and after the top.</summary>
    /// <param name="belief">The most that they are trusted.</param>
    /// <returns>The corner between the longest sides, if one is sought and there is one.</returns>
    private (SideFit Fit, double Share)? Try(double front, double back, double belief, bool seeksCorner = false)
    {
        // Beside a barrier the side is kept, and the limit gives way.
        var minSide = Math.Max(2, (int)(MinSide * peak.Width));
        var from = Math.Max((int)(peak.Top - front), peak.Room.From + minSide);
        var to = Math.Min((int)(peak.Top + back) + 1, peak.Room.To - minSide);
        var isCramped = Math.Min(peak.Top - from, to - peak.Top) < MinLimit * peak.Width;
        if (isCramped || from < peak.OwnRoom.From || to > peak.OwnRoom.To)
            return null;

        // The sides of a long peak, or of a cluster, grow with it.
        var unit = Math.Max(width, (front + back) / (4 * NearLimit));
        int Side(double widths, int room) =>
            (int)Math.Min(Math.Max(widths * unit, PeakSides.Blocks), Math.Max(room, 2) + 1);
        var freedom = Linear.Ramp(Math.Min(from - free.From, free.To - to) / width, 1, FreeSide);
        var roomBefore = from - Math.Max(free.From, peak.Room.From);
        var roomAfter = Math.Min(free.To, peak.Room.To) - to;
        (SideFit, double)? corner = null;
        for (var choice = 0; choice < 4 && freedom > 0; choice++)
        {
            var before = Side(choice < 2 ? LongSide : ShortSide, roomBefore);
            var after = Side(choice % 2 == 0 ? LongSide : ShortSide, roomAfter);
            var sides = new PeakSides(signal, from, to, before, after, peak.Top);
            var quiet = Quiet(sides);
            var smooth = Smooth(SmoothShare, quiet);
            AddCurves(sides, quiet, smooth, belief * freedom);
            if (seeksCorner && choice == 0)
                corner = Corner(sides, quiet, smooth, freedom);
        }
        if (freedom < 1)
            AddAcrossNeighbours(
                from,
                to,
                Side(ShortSide, from - peak.Room.From),
                Side(ShortSide, peak.Room.To - to),
                belief
            );
        return corner;
    }

    /// <summary>
    /// What was taken for a neighbour may be only a bend of the background, if the sides are smooth across it: the
    /// taller it is, the smoother.
    /// </summary>
    private void AddAcrossNeighbours(int from, int to, int before, int after, double belief)
    {
        var sides = new PeakSides(signal, from, to, before, after, peak.Top);
        var quiet = Quiet(sides);
        var tallness = Linear.Ramp(free.NeighbourShare, FreeStretch.TrifleShare, TallNeighbourShare);
        var smooth = Smooth(Linear.Between(SmoothShare, VerySmoothShare, tallness), quiet);
        AddCurves(sides, quiet, Math.Min(smooth, MaxAcrossShare * peak.Height), belief);
    }

    /// <summary>The noise of one mean of the sides.</summary>
    private double Quiet(in PeakSides sides) => Math.Max(noise.OfMean(sides.Block, sides.From), peak.Candidate.Noise);

    /// <summary>The scatter up to which sides are fully trusted.</summary>
    private double Smooth(double share, double quiet) => double.Hypot(share * peak.Height, SmoothSigmas * quiet);

    /// <summary>Adds the polynomial through two sides, and an exponential where they do not follow that.</summary>
    private void AddCurves(in PeakSides sides, double quiet, double smooth, double belief)
    {
        // A cubic also fits a peak's own tail, so half the misfit is a parabola's.
        var ofParabola = sides.Scatter(sides.Polynomial.Misfit(2), 3);
        var ofCubic = sides.Scatter(sides.Polynomial.Misfit(3), 4);
        var scatter = Math.Sqrt((ofParabola * ofParabola + ofCubic * ofCubic) / 2);
        Add(Judge(sides, null, scatter, quiet, smooth), belief);
        if (scatter > smooth && sides.Exponential(peak.Top) is var (tail, misfit))
            Add(Judge(sides, tail, sides.Scatter(misfit, 4), quiet, smooth), belief);
    }

    /// <summary>A curve with its trust and its errors; null where it is not trusted at all.</summary>
    /// <param name="curve">Null for the sides' polynomial.</param>
    private SideFit? Judge(in PeakSides sides, Cubic? curve, double scatter, double quiet, double smooth)
    {
        var trust = Linear.Ramp(scatter / smooth, RoughFactor, 1);
        if (trust == 0)
            return null;
        var sigma = Math.Max(scatter, quiet);
        // The run's noise includes its wander, which is a curve to be followed where the sides show it clearly.
        var local = Math.Max(scatter, peak.Candidate.Noise / 2);
        var (shrunk, meanVariance) = sides.Polynomial.Shrunk(
            sides.Block * local * local,
            TermSigmas,
            sides.From,
            sides.To
        );
        var rough = Math.Sqrt(Math.Max(0, scatter * scatter - SmoothSigmas * SmoothSigmas * quiet * quiet));
        var error = Math.Sqrt(meanVariance) * (sides.To - sides.From) * sigma / local;
        var fit = new SideFit(
            sides.From,
            sides.To,
            trust,
            error,
            error * rough / sigma,
            curve ?? Flattened(shrunk, sides)
        )
        {
            Understatement = sigma / local,
        };
        var bow = fit.Bow(0.5) + 1;
        var doubt =
            Linear.Ramp(bow / peak.Height, StrongBow, 2 * StrongBow)
            * Linear.Ramp(scatter / bow, StrongBowMisfit, 2 * StrongBowMisfit);
        return doubt < 1 ? fit with { Trust = trust * (1 - doubt) } : null;
    }

    /// <summary>
    /// A curve with no more of an arch than both sides bear out. Ground that arches climbs toward the peak from either
    /// side, whereas the peak's own tail, which a curve fits as well, does so on one side only.
    /// </summary>
    private Cubic Flattened(Cubic curve, in PeakSides sides)
    {
        var asymmetry = Math.Max(peak.Front.Extent, peak.Back.Extent) / Math.Min(peak.Front.Extent, peak.Back.Extent);
        if (!(asymmetry > MinAsymmetry))
            return curve;
        var span = sides.To - sides.From;
        var slope = (curve.At(sides.To) - curve.At(sides.From)) / span;
        var chord = new Cubic(curve.Origin, curve.At(sides.From) + slope * (curve.Origin - sides.From), slope, 0, 0);
        var arch = curve.Mean(sides.From, sides.To) - chord.Mean(sides.From, sides.To);
        if (arch <= SideFit.MinBow * peak.Height)
            return curve;
        var climb = Math.Min(sides.Before().Slope - slope, slope - sides.After().Slope);
        var share = Math.Clamp(MaxArch * climb * span / arch, 0, 1);
        share = Linear.Between(1, share, Linear.Ramp(asymmetry, MinAsymmetry, TailingAsymmetry));
        return chord.Plus(curve.Plus(chord, -1), share);
    }

    private void Add(SideFit? fit, double belief)
    {
        if (fit is null)
            return;
        // Far limits may take in a bump that is no part of the peak, which the sides cannot show.
        var precision = peak.Candidate.Size * fit.Understatement / fit.AreaError;
        var tightness = width / (fit.To - fit.From);
        var merit = precision * tightness;
        var trust = belief * fit.Trust;
        curves.Add(belief < 1 ? fit with { Trust = trust } : fit, trust * merit * merit * Math.Sqrt(merit));
    }

    /// <summary>
    /// Two straight sides that meet under the peak, as where a gradient starts or ends, with the share of the baseline
    /// that they deserve beside the curves. Null where there is no such corner.
    /// </summary>
    private (SideFit Fit, double Share)? Corner(in PeakSides sides, double quiet, double smooth, double freedom)
    {
        var ofCurve = sides.Scatter(sides.Polynomial.Misfit(3), 4);
        if (ofCurve < MinCornerGain * quiet)
            return null;
        var before = sides.Before();
        var after = sides.After();
        var scatter = Math.Max(quiet, sides.Scatter(before.Misfit + after.Misfit, 4));
        var share =
            Linear.Ramp(ofCurve / scatter, MinCornerGain, 2 * MinCornerGain)
            * Linear.Ramp(scatter / smooth, RoughFactor, 1);
        var bend = (after.Slope - before.Slope) / 2;
        var point = sides.From + (before.At(sides.From) - after.At(sides.From)) / (2 * bend);
        if (share == 0 || !(point > sides.From && point < sides.To))
            return null;
        var slope = before.Slope + bend;
        var line = new Cubic(peak.Top, before.At(point) + slope * (peak.Top - point), slope, 0, 0);
        var fit = new SideFit(sides.From, sides.To, freedom, scatter * (sides.To - sides.From), 0, line)
        {
            CornerPoint = point,
            CornerBend = bend,
            // A parabola that touches both lines at the limits cuts a third off their triangle with the chord.
            CornerSpread = Math.Abs(bend) * (point - sides.From) * (sides.To - point) / 3,
        };
        return (fit, share);
    }
}
