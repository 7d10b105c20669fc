using System.Runtime.CompilerServices;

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

    /// <summary>The mean between two places, by Simpson's rule, which is exact for a cubic.</summary>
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

    /// <param name="x">Four different places or more, but few enough for the stack.</param>
    /// <param name="y">The values there, which are replaced by their residuals.</param>
    public OrthogonalFit(ReadOnlySpan<double> x, Span<double> y, ReadOnlySpan<double> weights, double origin)
    {
        var basis = new Cubic(origin, 1, 0, 0, 0);
        Span<double> values = stackalloc double[x.Length];
        for (var k = 0; k < Terms; k++)
        {
            var norm = 0.0;
            var moment = 0.0;
            var projection = 0.0;
            for (var i = 0; i < x.Length; i++)
            {
                var value = values[i] = basis.At(x[i]);
                norm += weights[i] * value * value;
                moment += weights[i] * value * value * (x[i] - origin);
                projection += weights[i] * value * y[i];
            }
            var coefficient = projection / norm;
            var misfit = 0.0;
            for (var i = 0; i < x.Length; i++)
            {
                y[i] -= coefficient * values[i];
                misfit += weights[i] * y[i] * y[i];
            }
            terms[k] = new Term(basis, coefficient, norm, misfit);
            basis = new Cubic(origin, 0, basis.A, basis.B, basis.C).Plus(basis, -moment / norm);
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
            var term = terms[k];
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
