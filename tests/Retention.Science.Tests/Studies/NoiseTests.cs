using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Retention.Science.Studies;
using static Retention.Science.Studies.Quantity;
using static Retention.Science.Tests.Studies.Made;

namespace Retention.Science.Tests.Studies;

public class NoiseTests
{
    private const int Trials = 200;
    private static readonly Quantity Kelvin = Quantity.Temperature;

    private readonly Normal noise = new(0, 1, new Random(1));

    [Theory]
    [InlineData("vant-hoff", "enthalpyKjMol")]
    [InlineData("vant-hoff", "gibbsKjMol")]
    [InlineData("index-temperature", "minimumK")]
    [InlineData("index-temperature", "methylenePotentialJMol")]
    [InlineData("cmc", "cmcMM")]
    [InlineData("surfactant", "cmcMM")]
    [InlineData("van-deemter", "optimumVelocityCmS")]
    [InlineData("heating-rate", "k6")]
    public void A_standard_error_is_the_scatter_of_repeated_studies(string kind, string name)
    {
        var values = Enumerable.Range(0, Trials).Select(_ => Fitted(kind, Noisy(kind))[name]).ToList();

        var claimed = values.Select(value => value.Error!.Value).RootMeanSquare();
        Assert.InRange(claimed / values.Select(value => value.Value!.Value).StandardDeviation(), 0.85, 1.18);
    }

    [Fact]
    public void Noise_seldom_passes_for_a_minimum_or_a_cmc()
    {
        var minima = Enumerable
            .Range(0, Trials)
            .Count(_ =>
                Fitted(
                        "index-temperature",
                        Series(Kelvin, Quantity.Index, Steps(313, 10, 12), _ => 600 + noise.Sample())
                    )
                    .Holds("hasMinimum")
            );
        var breaks = Enumerable
            .Range(0, Trials)
            .Sum(_ =>
                StudyKind
                    .Named("cmc")
                    .Fit(Series(Concentration, Conductivity, Steps(1, 1, 15), c => 50 * c + 5 * noise.Sample()))
                    .Fits.Count
            );

        Assert.InRange(minima, 0, 0.05 * Trials);
        Assert.InRange(breaks, 0, 0.01 * Trials);
    }

    [Fact]
    public void Replicates_count_and_show_a_wrong_model()
    {
        double[] kelvin = [.. Steps(290, 10, 5).SelectMany(t => Enumerable.Repeat(t, 3))];

        var fit = Fitted(
            "vant-hoff",
            Series(Kelvin, Distribution, kelvin, t => 100 + 0.05 * Math.Pow(t - 310, 2) + 0.1 * noise.Sample())
        );

        Assert.Equal(15, fit.Of("n"));
        Assert.InRange(fit.Of("lackOfFitP"), 0, 1e-6);
    }

    private List<Observation> Noisy(string kind) =>
        kind switch
        {
            "vant-hoff" => Series(Kelvin, Distribution, Steps(288, 5, 8), t =>
                VantHoff(t, -6, 20) * (1 + 0.01 * noise.Sample())
            ),
            "index-temperature" => Series(Kelvin, Quantity.Index, Steps(313, 10, 12), t =>
                -3418 + 204718 / t + 581.22 * Math.Log(t) + 0.3 * noise.Sample()
            ),
            "cmc" => Series(Concentration, Conductivity, Steps(1, 1, 15), c =>
                66 * c - 42 * Math.Max(0, c - 6.5) + 2 * noise.Sample()
            ),
            "surfactant" => Series(Concentration, RetentionFactor, Steps(20, 10, 8), c =>
                0.07 * (c - 5) + 0.02 * noise.Sample()
            ),
            "van-deemter" => Series(Velocity, PlateHeight, Steps(10, 10, 8), u =>
                0.05 + 4 / u + 0.004 * u + 0.003 * noise.Sample()
            ),
            _ => Series(HeatingRate, Spacing, Steps(1, 1, 8), v => 9 / (1 + 0.6 * v) + 0.02 * noise.Sample()),
        };
}
