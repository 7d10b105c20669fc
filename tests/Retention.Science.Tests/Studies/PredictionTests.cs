using Retention.Science.Studies;
using Retention.Science.Studies.Prediction;
using static Retention.Science.Studies.Quantity;
using static Retention.Science.Tests.Studies.Made;

namespace Retention.Science.Tests.Studies;

public class PredictionTests
{
    private static readonly Quantity Kelvin = Quantity.Temperature;

    [Fact]
    public void Resolutions_follow_their_formulas()
    {
        Assert.Equal(25 * 0.2 * 5 / 6, PredictedResolution.Chromatographic(10_000, 4, 5), 1e-12);
        Assert.Equal(25 * 0.2 * 5 / 6 * 0.75 / 2, PredictedResolution.Mekc(10_000, 4, 5, 3, 12), 1e-12);
        Assert.Equal(25 * 2.0 / 30, PredictedResolution.Cze(10_000, -19, -21, 50), 1e-12);
    }

    [Theory]
    [InlineData(82, false)]
    [InlineData(150, true)]
    public void A_time_is_predicted_and_extrapolation_is_flagged(double celsius, bool extrapolated)
    {
        var run = Predict(Gas("x", -35, -90), new() { TemperatureC = celsius }).Requested!;

        Assert.Equal(1.5 * (1 + VantHoff(celsius + 273.15, -35, -90)), run.Peaks[0].TimeMin!.Value, 1e-8);
        Assert.Equal(extrapolated, run.Extrapolated);
    }

    [Fact]
    public void The_best_temperature_is_where_a_moving_peak_lies_midway()
    {
        var kelvin = Steps(330, 10, 6).ToList();
        var mixture = Predict(
            [
                .. Series(Kelvin, Quantity.Index, kelvin, _ => 600, "early"),
                .. Series(Kelvin, Quantity.Index, kelvin, _ => 620, "late"),
                .. Series(Kelvin, Quantity.Index, kelvin, t => 610 + 0.3 * (t - 353.15), "moving"),
            ],
            new()
        );

        Assert.Equal(PairMeasure.IndexGap, mixture.Measure);
        Assert.Equal(80, mixture.Best!.Condition, 1e-4);
        Assert.Equal(10, mixture.Best.WorstPair!.Value, 1e-4);
    }

    [Fact]
    public void The_best_concentration_puts_k_near_the_root_of_the_window()
    {
        // Foley's optimum for a close pair is k = sqrt(tMC/t0), which is 2 here, and reached at 45 mM.
        var mixture = Predict([.. Micellar("a", 0.05), .. Micellar("b", 0.05005)], new() { SurfactantMM = 25 });

        Assert.Equal(45, mixture.Best!.Condition, 0.1);
        Assert.Equal(2 * 3 / 1.25, mixture.Requested!.Peaks[0].TimeMin!.Value, 1e-9);
        Assert.Equal(
            PredictedResolution.Mekc(1e5, 1, 1.001, 3, 12),
            mixture.Requested.Peaks[1].Resolution!.Value,
            1e-9
        );
    }

    [Fact]
    public void A_surfactant_with_no_micelle_time_gives_k_and_selectivity_but_no_time_or_resolution()
    {
        static IEnumerable<Observation> Unmarked(string name, double slope) =>
            Series(Concentration, RetentionFactor, Steps(20, 20, 5), c => slope * (c - 5), name)
                .Select(point => point.With(HoldUpTime, 3).With(Plates, 1e5));

        var mixture = Predict([.. Unmarked("a", 0.1), .. Unmarked("b", 0.11)], new() { SurfactantMM = 50 });

        Assert.Equal(PairMeasure.Selectivity, mixture.Measure);
        Assert.Equal(0.11 / 0.1, mixture.Requested!.WorstPair!.Value, 1e-9);
        Assert.Equal(0.1 * 45, mixture.Requested.Peaks[0].RetentionFactor!.Value, 1e-9);
        Assert.All(mixture.Requested.Peaks, peak => Assert.Null(peak.TimeMin ?? peak.Resolution));
        Assert.Contains("micelle_time_min", Assert.Single(mixture.Warnings));
    }

    [Fact]
    public void Zones_are_resolved_by_their_mobilities()
    {
        // Times of 4 and 5 min are apparent mobilities of 5 and 4.
        var zones = new[] { 4.0, 5 }.SelectMany(time => Series(Kelvin, Time, [290, 300, 310], _ => time, $"{time}"));

        var mixture = Predict(
            zones.Select(zone => zone.With(Plates, 10_000)),
            new() { Technique = Technique.Cze, TemperatureC = 25 }
        );

        Assert.Equal(25 / 4.5, mixture.Requested!.WorstPair!.Value, 1e-9);
    }

    [Fact]
    public void A_concentration_under_the_cmc_is_refused() =>
        Assert.Contains(
            "under the cmc",
            Assert.Single(Predictor.Predict(Micellar("a", 0.05), new() { SurfactantMM = 3 }).Refusals).Cause
        );

    private static MixturePrediction Predict(IEnumerable<Observation> observations, PredictionRequest request) =>
        Assert.Single(Predictor.Predict(observations, request).Results);

    private static IEnumerable<Observation> Gas(string name, double enthalpy, double entropy) =>
        Series(Kelvin, Time, Steps(330, 10, 6), t => 1.5 * (1 + VantHoff(t, enthalpy, entropy)), name)
            .Select(o => o.With(HoldUpTime, 1.5));

    private static IEnumerable<Observation> Micellar(string name, double slope) =>
        Series(Concentration, RetentionFactor, Steps(20, 20, 5), c => slope * (c - 5), name)
            .Select(point => point.With(HoldUpTime, 3).With(MicelleTime, 12).With(Plates, 1e5));
}
