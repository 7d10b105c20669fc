using MathNet.Numerics;

namespace Retention.Science.Peaks.Deconvolution;

/// <summary>
/// A family of peak shapes of unit area and about unit width, with one parameter of skew. At no skew it is the
/// Gaussian.
/// </summary>
internal abstract class PeakShape
{
    /// <summary>The greatest skew, of either sign.</summary>
    public abstract double MostSkew { get; }

    /// <summary>
    /// A change of skew that alters the shape about as much as a change of the width by its own size.
    /// </summary>
    public abstract double SkewScale { get; }

    public static PeakShape For(Technique technique) =>
        technique.IsElectrophoresis() ? new HaarhoffVanDerLinde() : new ModifiedGaussian();

    /// <summary>
    /// The height at x, and its derivatives by x and by the skew. A negative skew gives the mirror image.
    /// </summary>
    public (double Height, double ByX, double BySkew) At(double x, double skew)
    {
        var (height, byX, bySkew) = Skewed(skew < 0 ? -x : x, Math.Abs(skew));
        return skew < 0 ? (height, -byX, -bySkew) : (height, byX, bySkew);
    }

    /// <summary>The range of x outside which the height is under a millionth of the greatest.</summary>
    public (double From, double To) Extent(double skew)
    {
        var (from, to) = SkewedExtent(Math.Abs(skew));
        return skew < 0 ? (-to, -from) : (from, to);
    }

    /// <summary>The x of the apex.</summary>
    public double Apex(double skew)
    {
        var (low, high) = Extent(skew);
        for (var step = 0; step < 40; step++)
            (low, high) = At((low + high) / 2, skew).ByX > 0 ? ((low + high) / 2, high) : (low, (low + high) / 2);
        return low;
    }

    protected abstract (double Height, double ByX, double BySkew) Skewed(double x, double skew);

    protected abstract (double From, double To) SkewedExtent(double skew);

    private static double Gaussian(double x) => Math.Exp(-x * x / 2) / Constants.Sqrt2Pi;

    /// <summary>
    /// The exponentially modified Gaussian, with mean 0 and variance 1. Its skew is the cube of the tail's time
    /// constant: in these terms the parameters stay independent as the tail vanishes.
    /// </summary>
    private sealed class ModifiedGaussian : PeakShape
    {
        // Below this skew the closed form overflows, and the first term of the Gram-Charlier series is exact to 1e-5.
        private const double Slight = 1.25e-4;

        private (double Skew, double Tau, double Sigma) last;

        public override double MostSkew => 0.99;

        public override double SkewScale => 1;

        protected override (double, double, double) Skewed(double x, double skew)
        {
            if (skew < Slight)
            {
                var third = Gaussian(x) * (x * x - 3) * x / 3;
                return (Gaussian(x) + skew * third, -x * Gaussian(x), third);
            }
            var (tau, sigma) = Parts(skew);
            var z = (x + tau) / sigma;
            var ratio = sigma / tau;
            var gaussian = Gaussian(z) / sigma;
            var height =
                Math.Exp(ratio * (ratio / 2 - z)) * SpecialFunctions.Erfc((ratio - z) / Constants.Sqrt2) / (2 * tau);
            var slope = (gaussian - height) / tau;
            var curvature = (-z / sigma * gaussian - slope) / tau;
            var byTau =
                (height * (z * ratio - 1) + (gaussian - height) * ratio * ratio) / tau + slope - tau * curvature;
            return (height, slope, byTau / (3 * tau * tau));
        }

        protected override (double, double) SkewedExtent(double skew)
        {
            var (tau, sigma) = Parts(skew);
            return (-tau - 5.3 * sigma, Math.Max(5.3 + 3 * tau, 13 * tau));
        }

        // One shape is evaluated at hundreds of points in a row, and a cube root costs as much as the rest.
        private (double Tau, double Sigma) Parts(double skew)
        {
            if (skew != last.Skew || last.Sigma == 0)
                last = (skew, Math.Cbrt(skew), Math.Sqrt(1 - Math.Pow(skew, 2.0 / 3)));
            return (last.Tau, last.Sigma);
        }
    }

    /// <summary>
    /// The Haarhoff-van der Linde function: the triangle that electromigration dispersion makes of a zone.
    /// </summary>
    private sealed class HaarhoffVanDerLinde : PeakShape
    {
        public override double MostSkew => 200;

        public override double SkewScale => 10;

        protected override (double, double, double) Skewed(double x, double skew)
        {
            // skew / (exp(skew) - 1) and its derivative, by their series where they would be 0/0.
            var grown = Math.Exp(skew) - 1;
            var (offset, offsetBySkew) =
                skew < 1e-4 ? (1 - skew / 2, -0.5) : (skew / grown, (1 - skew - skew / grown) / grown);
            var cumulative = SpecialFunctions.Erfc(-x / Constants.Sqrt2) / 2;
            var divisor = offset + skew * cumulative;
            var height = Gaussian(x) / divisor;
            return (height, -height * (x + skew * height), -height * (offsetBySkew + cumulative) / divisor);
        }

        protected override (double, double) SkewedExtent(double skew) => (-Math.Sqrt(28 + 2 * skew), 5.3);
    }
}
