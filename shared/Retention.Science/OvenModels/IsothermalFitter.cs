using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.RootFinding;

namespace Retention.Science.OvenModels;

/// <summary>
/// Fits a compound's parameters to isothermal retention factors, through the linear form ln k = A + B/T + C ln T.
/// </summary>
internal static class IsothermalFitter
{
    // A usual ΔCp, in J/(mol K), for temperatures that are too few to show their own.
    private const double AssumedHeatCapacity = 80;

    // Retention factors follow the curve within about this share. It scales the test for outliers, and not the errors.
    private const double LogRetentionScatter = 0.01;

    // A root mean square residual of five times that scatter.
    private const double PoorFitPerPoint = 25;

    private const int MinKept = 4;

    /// <summary>Null, with a warning, where the factors describe no compound that a GC could elute.</summary>
    public static ModelCompound? Fit(
        string name,
        List<MeasuredRetention> factors,
        double phaseRatio,
        List<string> warnings
    )
    {
        var temperatures = DistinctTemperatures(factors);
        if (temperatures == 1)
            return FromOneTemperature(name, factors, phaseRatio) ?? LeaveOut(name, warnings);

        // Three close temperatures can give any curvature, and with it no characteristic temperature.
        var compound = temperatures > 2 ? Fit(name, factors, phaseRatio, fitsCurvature: true, warnings) : null;
        return compound ?? Fit(name, factors, phaseRatio, fitsCurvature: false, warnings) ?? LeaveOut(name, warnings);
    }

    private static int DistinctTemperatures(List<MeasuredRetention> factors) =>
        factors.DistinctBy(factor => factor.TemperatureC).Count();

    private static double Kelvin(MeasuredRetention factor) => Temperature.FromCelsius(factor.TemperatureC).Kelvin;

    private static ModelCompound? LeaveOut(string name, List<string> warnings)
    {
        warnings.Add($"{name} is left out: its retention factors do not fall with temperature as a compound's do.");
        return null;
    }

    private static ModelCompound? Fit(
        string name,
        List<MeasuredRetention> factors,
        double phaseRatio,
        bool fitsCurvature,
        List<string> warnings
    )
    {
        var centre = factors.Average(Kelvin);
        var minKept = DistinctTemperatures(factors) > MinKept ? MinKept : factors.Count;
        var (line, kept) = OutlierSearch.Fit(factors, some => Regress(some, centre, fitsCurvature), minKept);
        if (ToParameters(line.Values, centre) is not { } parameters)
            return null;
        warnings.AddRange(
            factors
                .Except(kept)
                .Select(outlier =>
                    $"{name} at {outlier.TemperatureC} °C is left out: k is given as {outlier.RetentionFactor}, "
                    + $"and its other temperatures say {Math.Exp(parameters.LogRetention(Kelvin(outlier))):G4}."
                )
        );

        var freedom = kept.Count - line.Values.Length;
        Matrix<double>? covariance = null;
        if (fitsCurvature && freedom > 0)
        {
            var jacobian = Matrix<double>.Build.DenseOfRowArrays(
                kept.Select(factor =>
                    parameters.Gradient(varied => varied.LogRetention(Kelvin(factor)) / LogRetentionScatter)
                )
            );
            covariance = jacobian.TransposeThisAndMultiply(jacobian).Inverse() * (line.ChiSquared / freedom);
        }
        return ModelCompound.Of(name, parameters, covariance, phaseRatio) with
        {
            Points = kept.Count,
            LowestElutionC = kept.Min(factor => factor.TemperatureC),
            HighestElutionC = kept.Max(factor => factor.TemperatureC),
            Flags = line.ChiSquared > PoorFitPerPoint * kept.Count ? [OvenModelFlags.PoorFit] : [],
        };
    }

    /// <summary>
    /// ln k = a + b (T0/T − 1) + c (ln(T/T0) + T0/T − 1), whose terms are nearly independent about the centre T0.
    /// </summary>
    private static double[] Terms(double kelvin, double centre) =>
        [1, centre / kelvin - 1, Math.Log(kelvin / centre) + centre / kelvin - 1];

    private static LeastSquaresSolution Regress(List<MeasuredRetention> factors, double centre, bool fitsCurvature)
    {
        var terms = Matrix<double>.Build.DenseOfRowArrays(factors.Select(factor => Terms(Kelvin(factor), centre)));
        var observed = Vector<double>.Build.DenseOfEnumerable(
            factors.Select(factor => Math.Log(factor.RetentionFactor))
        );
        if (!fitsCurvature)
        {
            observed -= terms.Column(2) * (AssumedHeatCapacity / RetentionParameters.GasConstant);
            terms = terms.RemoveColumn(2);
        }
        var inverse = terms.TransposeThisAndMultiply(terms).Inverse();
        var values = inverse * terms.TransposeThisAndMultiply(observed);
        return new LeastSquaresSolution([.. values], [.. (terms * values - observed) / LogRetentionScatter], inverse);
    }

    private static RetentionParameters? ToParameters(double[] line, double centre)
    {
        var curvature = line.Length > 2 ? line[2] : AssumedHeatCapacity / RetentionParameters.GasConstant;
        double LogRetention(double kelvin)
        {
            var terms = Terms(kelvin, centre);
            return line[0] + line[1] * terms[1] + curvature * terms[2];
        }
        double Slope(double kelvin) => (curvature - (line[1] + curvature) * centre / kelvin) / kelvin;

        if (
            !line.All(double.IsFinite)
            || !NewtonRaphson.TryFindRoot(
                LogRetention,
                Slope,
                centre,
                RetentionParameters.MinCharacteristicK,
                RetentionParameters.MaxCharacteristicK,
                accuracy: 1e-9,
                maxIterations: 100,
                out var characteristic
            )
        )
            return null;
        var parameters = new RetentionParameters(
            characteristic,
            -1 / Slope(characteristic),
            curvature * RetentionParameters.GasConstant
        );
        return parameters.IsPossible ? parameters : null;
    }

    private static ModelCompound? FromOneTemperature(string name, List<MeasuredRetention> factors, double phaseRatio)
    {
        var observed = factors.Average(factor => Math.Log(factor.RetentionFactor));
        var isFound = Bisection.TryFindRoot(
            characteristic => RetentionParameters.Typical(characteristic).LogRetention(Kelvin(factors[0])) - observed,
            RetentionParameters.MinCharacteristicK,
            RetentionParameters.MaxCharacteristicK,
            accuracy: 1e-9,
            maxIterations: 100,
            out var root
        );
        if (!isFound)
            return null;
        return ModelCompound.Of(name, RetentionParameters.Typical(root), null, phaseRatio) with
        {
            Points = factors.Count,
            LowestElutionC = factors[0].TemperatureC,
            HighestElutionC = factors[0].TemperatureC,
            Flags = [OvenModelFlags.OneProgramme],
        };
    }
}
