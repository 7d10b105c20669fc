namespace Retention.Science.Signals;

/// <summary>
/// A polynomial fitted by weighted least squares to a few points, whose x should lie within about -1 to 1.
/// </summary>
internal sealed class LocalPolynomial
{
    private readonly double[] factor;
    private readonly double[] terms;

    private LocalPolynomial(double[] factor, double[] terms) => (this.factor, this.terms) = (factor, terms);

    /// <summary>The weighted sum of squared residuals.</summary>
    public double Misfit { get; private set; }

    /// <summary>Null where the points do not determine a polynomial of that degree.</summary>
    public static LocalPolynomial? Fit(
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> y,
        ReadOnlySpan<double> weights,
        int degree
    )
    {
        var size = degree + 1;
        var moments = new double[2 * size - 1];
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
            Array.Copy(moments, row, matrix, row * size, size);
        if (x.Length < size || !Cholesky.Factor(matrix, size))
            return null;
        Cholesky.Solve(matrix, terms);
        var fit = new LocalPolynomial(matrix, terms);
        for (var i = 0; i < x.Length; i++)
        {
            var residual = y[i] - fit.At(x[i]);
            fit.Misfit += weights[i] * residual * residual;
        }
        return fit;
    }

    /// <summary>The value, or a derivative of the given order.</summary>
    public double At(double x, int derivative = 0)
    {
        var value = 0.0;
        for (var k = terms.Length - 1; k >= derivative; k--)
        {
            var term = terms[k];
            for (var order = 0; order < derivative; order++)
                term *= k - order;
            value = value * x + term;
        }
        return value;
    }

    /// <summary>The variance of the slope, where each weight is the inverse of its point's variance.</summary>
    public double SlopeVariance(double x)
    {
        var gradient = new double[terms.Length];
        var power = 1.0;
        for (var k = 1; k < terms.Length; k++, power *= x)
            gradient[k] = k * power;
        double[] solved = [.. gradient];
        Cholesky.Solve(factor, solved);
        var variance = 0.0;
        for (var k = 1; k < terms.Length; k++)
            variance += gradient[k] * solved[k];
        return variance;
    }
}
