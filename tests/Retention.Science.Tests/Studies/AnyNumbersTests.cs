using System.Text.Json;
using Retention.Science.Studies;
using Retention.Science.Studies.Prediction;
using static Retention.Science.Studies.Quantity;
using static Retention.Science.Tests.Studies.Made;

namespace Retention.Science.Tests.Studies;

/// <summary>Each kind of study gets a sound table in which some or all of the numbers are replaced.</summary>
public class AnyNumbersTests
{
    private const int Trials = 300;

    // Neither fits nor refusals may be so rare that the property holds by default.
    private const int MinOfEachOutcome = Trials / 20;

    private static readonly double[] ExtremeNumbers = [0, -1, 300, 1e-300, 1e300, double.NaN];

    // Few changes let a table reach the fit, and many leave nothing of it.
    private static readonly int[] ChangeCounts = [1, 1, 2, 3, 30];

    private readonly Random random = new(1);

    public static TheoryData<string> Kinds => [.. StudyKind.All.Select(kind => kind.Name)];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Any_numbers_give_finite_results_or_refusals(string name)
    {
        var kind = StudyKind.Named(name);
        var sound = SoundTable(name);
        var fitted = 0;
        var refused = 0;
        var predicted = 0;
        Fitted(name, sound);

        for (var trial = 0; trial < Trials; trial++)
        {
            var points = Damage(sound);
            var result = kind.Fit(points);

            AssertFinite(result);
            Assert.True(result.Fits.Count + result.Refusals.Count > 0, "Neither a fit nor a refusal.");
            Assert.All(result.Refusals, refusal => Assert.NotEmpty(refusal.Cause));
            fitted += result.Fits.Count;
            refused += result.Refusals.Count;
            if (kind.Varied != Quantity.Temperature)
                continue;
            var prediction = Predictor.Predict(points, new() { TemperatureC = 30, Validate = true });
            AssertFinite(prediction);
            predicted += prediction.Results.Count;
        }

        Assert.True(fitted >= MinOfEachOutcome, $"Only {fitted} of {Trials} tables were fitted.");
        Assert.True(refused >= MinOfEachOutcome, $"Only {refused} of {Trials} tables were refused.");
        if (kind.Varied == Quantity.Temperature)
            Assert.True(predicted >= MinOfEachOutcome, $"Only {predicted} of {Trials} tables gave a prediction.");
    }

    // The serialiser throws on NaN and infinity.
    private static void AssertFinite<T>(T result) =>
        Assert.Null(Record.Exception(() => JsonSerializer.Serialize(result, ResultJson.Options)));

    private List<Observation> Damage(List<Observation> sound)
    {
        var isShortened = random.Next(3) == 0;
        var table = sound[..(isShortened ? random.Next(1, sound.Count) : sound.Count)];
        for (var changes = Any(ChangeCounts); changes > 0; changes--)
        {
            var row = random.Next(table.Count);
            var values = new Dictionary<string, double>(table[row].Values);
            var column = Any(values.Keys.ToArray());
            var nearby = values[column] * (0.9 + 0.2 * random.NextDouble());
            values[column] = Any([nearby, 500 * random.NextDouble(), Any(ExtremeNumbers)]);
            table[row] = table[row] with { Values = values };
        }
        return table;
    }

    private T Any<T>(T[] choices) => choices[random.Next(choices.Length)];

    private static List<Observation> SoundTable(string kind) =>
        kind switch
        {
            "vant-hoff" => Series(Quantity.Temperature, Distribution, Steps(288, 5, 8), t => VantHoff(t, -6, 20)),
            "index-temperature" => Series(Quantity.Temperature, Quantity.Index, Steps(293, 10, 9), t =>
                -3418 + 204718 / t + 581.22 * Math.Log(t)
            ),
            "surfactant" => Series(Concentration, RetentionFactor, Steps(20, 10, 8), c => 0.07 * (c - 5)),
            "cmc" => Series(Concentration, Conductivity, Steps(1, 1, 15), c => 66 * c - 42 * Math.Max(0, c - 6.5)),
            "selectivity" => [.. OnPhase("SDS", 0), .. OnPhase("CTAB", 25)],
            "log-p" =>
            [
                .. Steps(6, 1, 6)
                    .Select(z => Point($"C{z}", (Carbon, z), (LogP, z / 2 - 1), (Quantity.Index, 100 * z))),
            ],
            "van-deemter" => Series(Velocity, PlateHeight, Steps(10, 10, 8), u => 0.05 + 4 / u + 0.004 * u),
            "homologues" => Series(Carbon, RetentionFactor, Steps(6, 1, 8), z => Math.Pow(10, 0.4 * z - 2.5)),
            "vaporisation" => Series(Carbon, Enthalpy, Steps(6, 1, 8), z => 5 * z),
            "heating-rate" => Series(HeatingRate, Spacing, Steps(2, 2, 8), v => 10 / (1 + 0.5 * v)),
            _ => throw new ArgumentException($"Add a sound table for the kind '{kind}'.", nameof(kind)),
        };

    private static IEnumerable<Observation> OnPhase(string phase, double shift) =>
        Steps(500, 100, 4)
            .Select(index =>
                Point("", (Quantity.Index, index + shift)) with
                {
                    Labels = new Dictionary<string, string>
                    {
                        [Observation.CompoundLabel] = $"compound {index}",
                        [Observation.PhaseLabel] = phase,
                    },
                }
            );
}
