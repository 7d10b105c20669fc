using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Retention.Science.Fitting;

/// <summary>
/// A least-squares fit that is linear in its coefficients, with their covariance. It is solved by QR on columns scaled
/// to unit length, since the normal equations would square the condition of nearly collinear terms.
/// </summary>
internal sealed class LinearFit
{
    // A column that the others explain to this share of its length adds nothing that double precision can resolve.
    private const double SingularPivot = 1e-11;

    private LinearFit(
        Vector<double> coefficients,
        Matrix<double> unscaledCovariance,
        double[] residuals,
        double sumOfSquares
    )
    {
        Coefficients = coefficients;
        UnscaledCovariance = unscaledCovariance;
        Residuals = residuals;
        SumOfSquares = sumOfSquares;
    }

    public Vector<double> Coefficients { get; }

    /// <summary>The inverse of X'WX: the covariance when the weights are the points' true inverse variances.</summary>
    public Matrix<double> UnscaledCovariance { get; }

    /// <summary>Observed less fitted, unweighted.</summary>
    public IReadOnlyList<double> Residuals { get; }

    /// <summary>The weighted sum of squared residuals.</summary>
    public double SumOfSquares { get; }

    public int DegreesOfFreedom => Residuals.Count - Coefficients.Count;

    /// <summary>
    /// The residual standard deviation; null when the model passes through every point by construction.
    /// </summary>
    public double? Deviation => DegreesOfFreedom > 0 ? Math.Sqrt(SumOfSquares / DegreesOfFreedom) : null;

    /// <summary>Fits y = a + b x, with a as coefficient 0. Null when the x values are all alike.</summary>
    public static LinearFit? Line(
        IReadOnlyList<double> x,
        IReadOnlyList<double> y,
        IReadOnlyList<double>? weights = null
    ) => Solve([.. x.Select(value => new[] { 1, value })], y, weights);

    /// <summary>
    /// Fits y to the terms, given as one row for each point. Null when the points do not determine the coefficients.
    /// </summary>
    public static LinearFit? Solve(
        IReadOnlyList<double[]> terms,
        IReadOnlyList<double> y,
        IReadOnlyList<double>? weights = null
    )
    {
        if (terms.Count == 0 || terms.Count < terms[0].Length)
            return null;
        var roots = Vector<double>.Build.Dense(y.Count, i => Math.Sqrt(weights?[i] ?? 1));
        var design = Matrix<double>.Build.Dense(terms.Count, terms[0].Length, (i, j) => terms[i][j]);
        var weighted = design.MapIndexed((i, _, term) => term * roots[i]);
        var lengths = weighted.ColumnNorms(2);
        if (lengths.Exists(length => length == 0 || !double.IsFinite(length)))
            return null;
        var qr = weighted.MapIndexed((_, j, term) => term / lengths[j]).QR(QRMethod.Thin);
        if (qr.R.Diagonal().AbsoluteMinimum() < SingularPivot)
            return null;

        var observed = Vector<double>.Build.DenseOfEnumerable(y);
        var coefficients = qr.Solve(observed.PointwiseMultiply(roots)).PointwiseDivide(lengths);
        var root = qr.R.Inverse().MapIndexed((i, _, value) => value / lengths[i]);
        var residuals = observed - design * coefficients;
        var sumOfSquares = Math.Pow(residuals.PointwiseMultiply(roots).L2Norm(), 2);
        return new LinearFit(coefficients, root.TransposeAndMultiply(root), [.. residuals], sumOfSquares);
    }

    /// <summary>The fitted value for one row of terms.</summary>
    public double At(params double[] terms) => Coefficients.DotProduct(Vector<double>.Build.Dense(terms));

    /// <summary>The standard error of one coefficient.</summary>
    public double? Error(int coefficient) => Deviation * Math.Sqrt(UnscaledCovariance[coefficient, coefficient]);

    /// <summary>
    /// The standard error of a function of the coefficients, from its gradient; of a fitted value, from its terms.
    /// </summary>
    public double? ErrorOf(params double[] gradient)
    {
        var vector = Vector<double>.Build.Dense(gradient);
        return Deviation * Math.Sqrt(Math.Max(0, vector * UnscaledCovariance * vector));
    }
}
