using Retention.Science.Signals;

namespace Retention.Science.Peaks.Baselines;

/// <summary>A line or gentle curve through the signal on both sides of a peak, over points.</summary>
/// <param name="From">The limit before the peak.</param>
/// <param name="To">The limit after it.</param>
/// <param name="Trust">
/// 1 where the sides are smooth but for noise, falling to 0 as they grow rough beside the peak's height.
/// </param>
/// <param name="AreaError">The standard uncertainty of the area under the curve, in counts times points.</param>
/// <param name="RoughError">The part of that which is not noise.</param>
internal sealed record SideFit(double From, double To, double Trust, double AreaError, double RoughError, Cubic Curve)
{
    // A curve that bows by less than this share of the height changes no area, and is drawn as a line.
    public const double MinBow = 2e-5;

    /// <summary>The place of a corner in the curve.</summary>
    public double CornerPoint { get; init; }

    /// <summary>Half the change of slope at that corner; 0 where there is none.</summary>
    public double CornerBend { get; init; }

    /// <summary>How much the area under the curve would change if its corner were rounded.</summary>
    public double CornerSpread { get; init; }

    /// <summary>How many times smaller the error would seem from the sides' own scatter than from the run's noise.</summary>
    public double Understatement { get; init; } = 1;

    /// <summary>The standard deviation of the peak's area among the fits of which this is the mean, less the noise.</summary>
    public double Disagreement { get; init; }

    public double At(double point) => Curve.At(point) + CornerBend * Math.Abs(point - CornerPoint);

    /// <summary>Whether the curve departs from a line by enough to matter to a peak of a height.</summary>
    public bool IsCurved(double height) => Bow(0.25) + Bow(0.75) > MinBow * height;

    /// <summary>How far the curve is from its chord, a share of the way along.</summary>
    public double Bow(double share) =>
        Math.Abs(At(Linear.Between(From, To, share)) - Linear.Between(At(From), At(To), share));

    /// <summary>The fit that lies a share of the way from this one, which has no corner, to another.</summary>
    public SideFit Toward(SideFit other, double share) =>
        new(
            Linear.Between(From, other.From, share),
            Linear.Between(To, other.To, share),
            Linear.Between(Trust, other.Trust, share),
            Linear.Between(AreaError, other.AreaError, share),
            Linear.Between(RoughError, other.RoughError, share),
            Curve.Plus(other.Curve.Plus(Curve, -1), share)
        )
        {
            Disagreement = Linear.Between(Disagreement, other.Disagreement, share),
            CornerPoint = other.CornerPoint,
            CornerBend = share * other.CornerBend,
            CornerSpread = share * other.CornerSpread,
        };
}
