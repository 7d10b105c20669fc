using MathNet.Numerics.LinearAlgebra;

namespace Retention.Science.OvenModels;

/// <summary>The least sum of squared residuals, where it lies, and the inverse of JᵀJ there.</summary>
internal sealed record LeastSquaresSolution(double[] Values, double[] Residuals, Matrix<double> Covariance)
{
    public double ChiSquared { get; } = Residuals.Sum(residual => residual * residual);
}

/// <summary>Gauss-Newton with a limit on each parameter's step, which Math.NET's minimisers do not offer.</summary>
internal static class GaussNewton
{
    private const int MaxIterations = 60;
    private const int MaxHalvings = 12;

    // In chi², so far below any parameter's standard error.
    private const double Tolerance = 1e-7;

    /// <param name="residuals">
    /// In standard deviations; null for values that are impossible. Priors among them keep JᵀJ regular.
    /// </param>
    /// <param name="start">Possible values.</param>
    /// <param name="differenceSteps">For derivatives.</param>
    /// <param name="maxSteps">How far one iteration may move each value.</param>
    public static LeastSquaresSolution Minimise(
        Func<double[], double[]?> residuals,
        double[] start,
        double[] differenceSteps,
        double[] maxSteps
    )
    {
        var values = start;
        var here = residuals(values) ?? throw new ArgumentException("The start is impossible.", nameof(start));
        for (var iteration = 0; ; iteration++)
        {
            var jacobian = Jacobian(residuals, values, here, differenceSteps);
            var covariance = jacobian.TransposeThisAndMultiply(jacobian).Inverse();
            var step = -(covariance * jacobian.TransposeThisAndMultiply(Vector<double>.Build.Dense(here)));
            step /= Math.Max(1, step.Select((move, i) => Math.Abs(move) / maxSteps[i]).Max());
            if (iteration == MaxIterations || Descend(residuals, values, step, Squares(here)) is not { } better)
                return new LeastSquaresSolution(values, here, covariance);
            (values, here) = better;
        }
    }

    private static double Squares(double[] residuals) => residuals.Sum(residual => residual * residual);

    private static (double[] Values, double[] Residuals)? Descend(
        Func<double[], double[]?> residuals,
        double[] values,
        Vector<double> step,
        double squares
    )
    {
        for (var halving = 0; halving < MaxHalvings; halving++, step /= 2)
        {
            double[] moved = [.. values.Select((value, i) => value + step[i])];
            if (residuals(moved) is not { } there)
                continue;
            var gain = squares - Squares(there);
            if (Math.Abs(gain) <= Tolerance)
                return null;
            if (gain > 0)
                return (moved, there);
        }
        return null;
    }

    private static Matrix<double> Jacobian(
        Func<double[], double[]?> residuals,
        double[] values,
        double[] here,
        double[] differenceSteps
    )
    {
        var jacobian = Matrix<double>.Build.Dense(here.Length, values.Length);
        for (var column = 0; column < values.Length; column++)
        {
            double[] moved = [.. values];
            moved[column] += differenceSteps[column];
            var there = residuals(moved);
            if (there is null)
            {
                // At an upper bound, the derivative is taken from below.
                moved[column] = values[column] - differenceSteps[column];
                there = residuals(moved)!;
            }
            for (var row = 0; row < here.Length; row++)
                jacobian[row, column] = (there[row] - here[row]) / (moved[column] - values[column]);
        }
        return jacobian;
    }
}
