using Retention.Cli.Terminal;
using Retention.Formats.Studies;
using Retention.Science.Studies.Prediction;

namespace Retention.Cli.Local.Studies;

/// <summary>Predictions as tables for a person.</summary>
internal static class PredictionPrinter
{
    public static void Tables(PredictionResult result)
    {
        foreach (var mixture in result.Results)
        {
            var name = mixture.Labels.Count > 0 ? $"{mixture.Describe()}: " : "";
            if (mixture.Requested is { } requested)
                Run($"{name}at", requested, mixture, withPeaks: true);
            if (mixture.Best is { } best)
                Run($"{name}best within {mixture.Range} is", best, mixture, withPeaks: mixture.Requested is null);
            if (mixture.Validation.Count == 0)
                continue;
            Print.Line($"{name}leaving out one inner {mixture.Range.Label} at a time");
            Print.Table(
                mixture.Validation,
                new("predicted", row => Figures.Headed(row.Quantity, row.Unit)),
                new("predictions", row => row.Count, "0"),
                new("RMS error", row => row.RmsError, "0.00"),
                new("worst error", row => row.WorstError, "0.00")
            );
            Print.Line();
        }
    }

    private static void Run(string heading, Separation run, MixturePrediction mixture, bool withPeaks)
    {
        var worst = run.WorstPair is { } pair
            ? $"; closest are {pair.First} and {pair.Second}, {mixture.MeasureLabel} {pair.Value:0.000}"
            : "";
        Print.Line($"{heading} {run.Condition:0.#} {mixture.Range.Unit}{worst}");
        if (withPeaks)
        {
            Print.Table(
                run.Peaks,
                new("compound", peak => peak.Compound),
                new("index", peak => Digits.Spell(peak.Index, peak.IndexError), IsNumber: true),
                new(
                    "K",
                    peak => Digits.Spell(peak.DistributionCoefficient, peak.DistributionCoefficientError),
                    IsNumber: true
                ),
                new("k", peak => Digits.Spell(peak.RetentionFactor, peak.RetentionFactorError), IsNumber: true),
                new("time (min)", peak => Digits.Spell(peak.TimeMin, peak.TimeMinError), IsNumber: true),
                new("resolution", peak => peak.Resolution, "0.00"),
                new("flag", peak => peak.Extrapolated ? "extrapolated" : null)
            );
        }
        Print.Line();
    }
}
