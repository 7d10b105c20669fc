using Retention.Science.Fitting;
using Retention.Science.Studies.Kinds;

namespace Retention.Science.Studies.Prediction;

/// <summary>One quantity as a function of temperature or concentration, by the models of the studies.</summary>
internal sealed record Trend(Func<double, double> At, Func<double, double?> ErrorAt)
{
    /// <summary>A line, and one more condition to judge it by.</summary>
    public const int LeastDistinct = 3;

    /// <summary>The most numbers that any trend fits.</summary>
    public const int MaxParameters = 3;

    public static Trend Line(Sample sample) => Linear(sample, x => [1, x]);

    /// <summary>The index does not move with the surfactant's concentration (Muijselaar 1994, eq. 10).</summary>
    public static Trend Constant(Sample sample) => Linear(sample, _ => [1]);

    public static Trend IndexByTemperature(Sample sample, TemperatureCurve? choice)
    {
        if (!HasEnoughForCurves(sample) || choice == TemperatureCurve.Line)
            return Line(sample);
        if (choice == TemperatureCurve.Antoine)
            return AntoineCurve.Of(sample.X, sample.Y) is { } antoine ? new(antoine.At, antoine.ErrorAt) : Line(sample);
        return
            LogarithmicCurve.Of(sample.X, sample.Y) is { } curve
            && (choice is not null || IndexTemperature.Bends(sample, curve))
            ? new(curve.At, curve.ErrorAt)
            : Line(sample);
    }

    /// <summary>
    /// The logarithm against 1/T: van't Hoff for k and K, and Arrhenius for the viscosity behind the markers' times. A
    /// term in ln T, which is a change of heat capacity, joins where it is significant.
    /// </summary>
    public static Trend VantHoff(Sample sample)
    {
        var logs = sample with { Y = Array.ConvertAll(sample.Y, Math.Log) };
        var log =
            HasEnoughForCurves(logs)
            && LogarithmicCurve.Of(logs.X, logs.Y) is { } curve
            && curve.Fit.ChanceOfGain(logs.Solve(Terms), logs.Y) < Sample.Significance
                ? new(curve.At, curve.ErrorAt)
                : Linear(logs, Terms);
        return new(t => Math.Exp(log.At(t)), t => Math.Exp(log.At(t)) * log.ErrorAt(t));

        static double[] Terms(double kelvin) => [1, 1 / kelvin];
    }

    private static bool HasEnoughForCurves(Sample sample) =>
        sample.X.Distinct().Count() >= IndexTemperature.LeastForCurves;

    private static Trend Linear(Sample sample, Func<double, double[]> terms)
    {
        var fit = sample.Solve(terms);
        return new(x => fit.At(terms(x)), x => fit.ErrorOf(terms(x)));
    }
}
