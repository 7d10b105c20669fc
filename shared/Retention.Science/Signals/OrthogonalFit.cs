using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Retention.Science.Signals;

/// <summary>The polynomial A + B u + C u² + D u³, where u is the distance from an origin.</summary>
internal readonly record struct Cubic(double Origin, double A, double B, double C, double D)
{
    /// <summary>The cubic that meets a curve at two places and at the thirds between them.</summary>
    public static Cubic Along(Func<double, double> curve, double from, double to, double origin)
    {
        var step = (to - from) / 3;
        Span<double> differences = [curve(from), curve(from + step), curve(to - step), curve(to)];
        for (var order = 1; order <= 3; order++)
        {
            for (var i = 3; i >= order; i--)
                differences[i] = (differences[i] - differences[i - 1]) / (order * step);
        }
        // Newton's form, multiplied out from the inside.
        var cubic = new Cubic(origin, 0, 0, 0, 0);
        for (var i = 3; i >= 0; i--)
            cubic = new Cubic(origin, differences[i], cubic.A, cubic.B, cubic.C).Plus(cubic, origin - from - i * step);
        return cubic;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(double x)
    {
        var u = x - Origin;
        return A + u * (B + u * (C + u * D));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<double> At(Vector256<double> x)
    {
        var u = x - Vector256.Create(Origin);
        return Vector256.Create(A) + u * (Vector256.Create(B) + u * (Vector256.Create(C) + u * D));
    }

    /// <summary>The mean between two places, by Simpson's rule, which is exact for a cubic.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Mean(double from, double to) => (At(from) + 4 * At((from + to) / 2) + At(to)) / 6;

    /// <summary>This plus a multiple of another with the same origin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Cubic Plus(Cubic other, double factor) =>
        new(Origin, A + factor * other.A, B + factor * other.B, C + factor * other.C, D + factor * other.D);
}

/// <summary>
/// Weighted least squares with Forsythe's orthogonal polynomials, up to the cubic. Their terms are independent, so
/// every lower degree comes with it, and each term can be weighed by its own evidence.
/// </summary>
internal readonly struct OrthogonalFit
{
    private const int Terms = 4;

    // A term that is left out may be there all the same, so this share of its variance counts.
    private const double MinShare = 0.3;

    private readonly TermArray terms;

    /// <param name="x">Four different places or more, made up to a multiple of four with some of no weight.</param>
    /// <param name="y">The values there, which are replaced by their residuals.</param>
    public OrthogonalFit(ReadOnlySpan<double> x, Span<double> y, ReadOnlySpan<double> weights, double origin)
    {
        var basis = new Cubic(origin, 1, 0, 0, 0);
        var places = Vectors.Of(x);
        var residuals = Vectors.Writable(y);
        var shares = Vectors.Of(weights);
        for (var k = 0; k < Terms; k++)
        {
            var norms = Vector256<double>.Zero;
            var moments = Vector256<double>.Zero;
            var projections = Vector256<double>.Zero;
            for (var i = 0; i < places.Length; i++)
            {
                var value = basis.At(places[i]);
                var weighted = shares[i] * value;
                norms += weighted * value;
                moments += weighted * value * (places[i] - Vector256.Create(origin));
                projections += weighted * residuals[i];
            }
            var norm = Sums.Of(norms);
            var coefficient = Sums.Of(projections) / norm;
            var misfits = Vector256<double>.Zero;
            for (var i = 0; i < places.Length; i++)
            {
                var residual = residuals[i] -= basis.At(places[i]) * coefficient;
                misfits += shares[i] * residual * residual;
            }
            terms[k] = new Term(basis, coefficient, norm, Sums.Of(misfits));
            basis = new Cubic(origin, 0, basis.A, basis.B, basis.C).Plus(basis, -Sums.Of(moments) / norm);
            if (k > 0)
                basis = basis.Plus(terms[k - 1].Basis, -norm / terms[k - 1].Norm);
        }
    }

    /// <summary>The weighted sum of squared residuals of the fit of a degree.</summary>
    public double Misfit(int degree) => terms[degree].Misfit;

    /// <summary>
    /// The line, with each curved term as far as it stands out of the scatter; and the variance of its mean over a
    /// range.
    /// </summary>
    /// <param name="variance">That of a value whose weight is 1.</param>
    /// <param name="sigmas">The standard errors at which a term counts by half.</param>
    public (Cubic Curve, double MeanVariance) Shrunk(double variance, double sigmas, double from, double to)
    {
        var curve = new Cubic(terms[0].Basis.Origin, 0, 0, 0, 0);
        var meanVariance = 0.0;
        for (var k = 0; k < Terms; k++)
        {
            ref readonly var term = ref terms[k];
            var evidence = term.Coefficient * term.Coefficient * term.Norm / (variance * sigmas * sigmas);
            var share = k < 2 ? 1 : evidence * evidence / (1 + evidence * evidence);
            var mean = term.Basis.Mean(from, to);
            curve = curve.Plus(term.Basis, share * term.Coefficient);
            meanVariance +=
                mean
                * mean
                * (
                    Math.Max(share, MinShare) * variance / term.Norm
                    + share * (1 - share) * term.Coefficient * term.Coefficient
                );
        }
        return (curve, meanVariance);
    }

    private readonly record struct Term(Cubic Basis, double Coefficient, double Norm, double Misfit);

    [InlineArray(Terms)]
    private struct TermArray
    {
        private Term first;
    }
}
