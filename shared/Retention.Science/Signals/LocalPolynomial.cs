namespace Retention.Science.Signals;

/// <summary>
/// A polynomial fitted by weighted least squares to a few points, whose x should lie within about -1 to 1.
/// </summary>
internal sealed class LocalPolynomial
{
    private readonly double[] factor;
    private readonly double[] terms;

    private LocalPolynomial(double[] factor, double[] terms) => (this.factor, this.terms) = (factor, terms);

    /// <summary>Null where the points do not determine a polynomial of that degree.</summary>
    public static LocalPolynomial? Fit(
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> y,
        ReadOnlySpan<double> weights,
        int degree
    )
    {
        var size = degree + 1;
        Span<double> moments = stackalloc double[2 * size - 1];
        var matrix = new double[size * size];
        var terms = new double[size];
        for (var i = 0; i < x.Length; i++)
        {
            var power = weights[i];
            for (var k = 0; k < moments.Length; k++, power *= x[i])
            {
                moments[k] += power;
                if (k < size)
                    terms[k] += power * y[i];
            }
        }
        for (var row = 0; row < size; row++)
            moments.Slice(row, size).CopyTo(matrix.AsSpan(row * size));
        if (x.Length < size || !Cholesky.Factor(matrix, size))
            return null;
        Cholesky.Solve(matrix, terms);
        return new LocalPolynomial(matrix, terms);
    }

    public double At(double x)
    {
        var value = 0.0;
        for (var k = terms.Length - 1; k >= 0; k--)
            value = value * x + terms[k];
        return value;
    }

    /// <summary>The first and the second derivative.</summary>
    public (double Slope, double Curvature) Derivatives(double x)
    {
        var value = 0.0;
        var slope = 0.0;
        var halfCurvature = 0.0;
        for (var k = terms.Length - 1; k >= 0; k--)
        {
            halfCurvature = halfCurvature * x + slope;
            slope = slope * x + value;
            value = value * x + terms[k];
        }
        return (slope, 2 * halfCurvature);
    }

    /// <summary>The variance of the slope, where each weight is the inverse of its point's variance.</summary>
    public double SlopeVariance(double x)
    {
        Span<double> gradient = stackalloc double[terms.Length];
        var power = 1.0;
        for (var k = 1; k < terms.Length; k++, power *= x)
            gradient[k] = k * power;
        Span<double> solved = stackalloc double[terms.Length];
        gradient.CopyTo(solved);
        Cholesky.Solve(factor, solved);
        var variance = 0.0;
        for (var k = 1; k < terms.Length; k++)
            variance += gradient[k] * solved[k];
        return variance;
    }
}
