using BenchmarkDotNet.Attributes;
using Retention.Science.OvenModels;
using Retention.Science.Simulation;

namespace Retention.Benchmarks.OvenModels;

/// <summary>
/// For 100 simulated compounds, a prediction should take under 5 ms, a fit to three runs under 1 s and the search under
/// 10 s. Four times the compounds should cost four times as much.
/// </summary>
public class OvenModelGrowth
{
    private static readonly double[] RatesKPerMin = [3, 10, 20];

    private List<MeasuredTime> times = [];
    private OvenModel model = null!;

    [Params(25, 100, 400)]
    public int Compounds { get; set; }

    [GlobalSetup]
    public void Simulate()
    {
        var random = new Random(1);
        var compounds = Enumerable
            .Range(0, Compounds)
            .Select(i => RetentionParameters.Typical(340 + 220.0 * (i + 0.3 * random.NextDouble()) / Compounds))
            .Select((typical, i) => ModelCompound.Of($"compound {i}", typical, null, 250));
        var truth = new OvenModel { PhaseRatio = 250, Compounds = [.. compounds] };
        times =
        [
            .. from rate in RatesKPerMin
            let conditions = Ramp(rate)
            from peak in OvenPredictor.Predict(truth, conditions).Peaks
            select new MeasuredTime(peak.Name, $"{rate} K/min", conditions, peak.TimeMin),
        ];
        model = Fit();
        if (model.Warnings.Count > 0)
            throw new InvalidOperationException("A fit that fails is not worth timing.");
    }

    [Benchmark]
    public OvenPrediction Predict() => OvenPredictor.Predict(model, Ramp(7));

    [Benchmark]
    public OvenModel Fit() => OvenModelFitter.Fit(times);

    [Benchmark]
    public OvenPrediction Search() => ProgrammeOptimiser.Optimise(model, Ramp(7), 100.0 / Compounds, 30);

    private static GcConditions Ramp(double rateKPerMin) =>
        GcConditions.Of(SimulatedOvenRuns.MethodAt(rateKPerMin)) with
        {
            Oven = new()
            {
                StartC = 40,
                HoldMin = 1,
                Ramps =
                [
                    new()
                    {
                        RateKPerMin = rateKPerMin,
                        ToC = 300,
                        HoldMin = 10,
                    },
                ],
            },
        };
}
