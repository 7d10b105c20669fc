using Retention.Science.Analysis;
using Retention.Science.Methods;
using Retention.Science.Peaks;
using Retention.Science.Quantitation;
using Retention.Science.Sequences;
using Retention.Science.Simulation;
using Retention.Science.Tests.Indices;

namespace Retention.Science.Tests.Sequences;

public class SequenceTests(ITestOutputHelper output)
{
    private static readonly SequenceRow Sample = new() { File = "sample" };

    [Theory]
    [InlineData(1, true)]
    [InlineData(2, true)]
    [InlineData(3, false)]
    [InlineData(4, false)]
    public void With_two_percent_drift_a_spiked_ladder_names_every_compound_and_amounts_are_within_one_percent(
        int seed,
        bool withLadderRun
    )
    {
        var day = new SimulatedAssay { Seed = seed, Drift = 0.02 }
            .Inject()
            .Where(one => withLadderRun || one.Row.Role != InjectionRole.Ladder)
            .ToList();
        var method = SimulatedAssay.Method;

        var result = SequenceEvaluator.Evaluate(
            [.. day.Select(one => one.Row)],
            [.. day.Select(one => new Attempt<Measurement>(Measurement.Of(one.Trace, one.Row.MethodFor(method))))],
            method,
            null,
            []
        );

        var errors = new List<double>();
        foreach (
            var (truth, found) in day.Zip(result.Injections)
                .Where(pair => pair.First.Row.Role is not (InjectionRole.Ladder or InjectionRole.Blank))
        )
        {
            Assert.Equal(
                ["limonene", "octanol", "camphor", "carvone"],
                found.Result!.Peaks.Select(peak => peak.Name).OfType<string>()
            );
            errors.AddRange(
                found.Result.Amounts.Zip(truth.Amounts, (amount, known) =>
                    100 * Math.Abs(amount.Amount!.Value / known - 1)
                )
            );
        }
        output.WriteLine($"The worst of {errors.Count} amounts is {errors.Max():F2}% off.");
        Assert.InRange(errors.Max(), 0, 1);
        Assert.Equal([true, true, true], result.Suitability.Select(verdict => verdict.Passed));
    }

    [Fact]
    public void External_standards_and_a_dilution_give_the_amount_and_the_range_applies_before_dilution()
    {
        var amounts = Amounts(
            new(),
            (Standard(10), 105),
            (Standard(50), 505),
            (Sample with { Dilution = 20 }, 305),
            (Sample, 705),
            (Sample, 55)
        );

        Assert.Equal([600, 70, 5], amounts[2..].Select(amount => Math.Round(amount.Amount!.Value, 9)));
        Assert.Equal(
            [
                [],
                [ResultFlags.AboveRange],
                [ResultFlags.BelowRange],
            ],
            amounts[2..].Select(amount => amount.Flags.ToArray())
        );
    }

    [Fact]
    public void Bracketing_follows_a_drifting_response()
    {
        var amounts = Amounts(
            new() { Bracketing = true },
            (Standard(10), 100),
            (Sample, 110),
            (Standard(10), 120),
            (Sample, 130),
            (Standard(10), 140),
            (Sample, 140)
        );

        Assert.All([amounts[1], amounts[3], amounts[5]], amount => Assert.Equal(10, amount.Amount!.Value, 1e-9));
        Assert.Equal([3, 5], amounts[3].Standards);
        Assert.Equal([ResultFlags.NotBracketed], amounts[5].Flags);
    }

    [Fact]
    public void What_cannot_be_quantified_has_a_flag_and_no_amount()
    {
        Assert.Equal((null, ResultFlags.NotCalibrated), Only(Amounts(new(), (Sample, 50))[0]));
        Assert.Equal((null, ResultFlags.NotFound), Only(Amounts(new(), (Standard(10), 100), (Sample, null))[1]));
        Assert.Equal(
            (null, ResultFlags.NoInternalStandard),
            Only(Amounts(new() { InternalStandard = "absent" }, (Sample, 50))[0])
        );

        static (double?, string) Only(AnalyteAmount amount) => (amount.Amount, Assert.Single(amount.Flags));
    }

    [Fact]
    public void An_amount_of_internal_standard_in_only_some_rows_needs_the_methods_for_the_rest()
    {
        var settings = new QuantitationSettings { InternalStandard = "theophylline" };
        (SequenceRow, double?)[] day = [(Standard(10) with { InternalStandardAmount = 50 }, 100), (Sample, 100)];

        Assert.Equal(
            "injection 2, internal standard amount",
            Assert.Throws<InputException>(() => Amounts(settings, day)).Place
        );
        Assert.Equal(2, Amounts(settings with { InternalStandardAmount = 50 }, day).Count);
    }

    [Fact]
    public void Standards_serve_only_samples_with_their_conditions()
    {
        var amounts = Amounts(
            new(),
            (Standard(10), 100),
            (Sample, 100),
            (Sample with { Conditions = new() { TemperatureC = 60 } }, 100)
        );

        Assert.Equal(10, amounts[1].Amount!.Value, 1e-9);
        Assert.Null(amounts[2].Amount);
    }

    [Fact]
    public void A_failed_check_marks_the_samples_on_both_sides_of_it_and_no_others()
    {
        (SequenceRow, double?) Check(double area) => (Sample with { Role = InjectionRole.Suitability }, area);

        var amounts = Amounts(
            new(),
            [
                .. Enumerable.Repeat(Check(100), 5),
                (Sample, 1),
                Check(101),
                (Sample, 1),
                Check(120),
                (Sample, 1),
                Check(100),
                (Sample, 1),
            ]
        );

        Assert.Equal(
            [false, true, true, false],
            ((int[])[5, 7, 9, 11]).Select(i => amounts[i].Flags.Contains(ResultFlags.Unsuitable))
        );
    }

    [Fact]
    public void The_replicates_scatter_in_time_enters_the_uncertainty_of_indices()
    {
        var check = Sample with { Role = InjectionRole.Suitability };

        var result = SequenceEvaluator
            .Evaluate(
                [check, check, check, Sample],
                [.. ((double[])[3.96, 4, 4.04, 5]).Select(time => new Attempt<Measurement>(Runs.At(time)))],
                new Method(),
                Runs.Ladder(new Method(), 8, 2, 4, 6),
                []
            )
            .Injections[3]
            .Result!;

        // 1% of 5 min, at 50 index units a minute, in both the sample and the ladder.
        Assert.Equal(1, result.Calibration!.RepeatabilityPercent!.Value, 1e-9);
        Assert.Equal(2.5 * Math.Sqrt(2), result.Peaks[0].IndexUncertainty!.Value, 1e-6);
    }

    private static SequenceRow Standard(double amount) =>
        new()
        {
            File = "standard",
            Role = InjectionRole.Standard,
            Amount = amount,
        };

    private static List<AnalyteAmount> Amounts(
        QuantitationSettings settings,
        params (SequenceRow Row, double? Area)[] day
    ) =>
        [
            .. SequenceEvaluator
                .Evaluate(
                    [.. day.Select(one => one.Row)],
                    [
                        .. day.Select(one => new Attempt<Measurement>(
                            Runs.Of(
                                one.Area is null
                                    ? []
                                    :
                                    [
                                        new Peak
                                        {
                                            TimeMin = 4,
                                            Name = "caffeine",
                                            Area = one.Area,
                                        },
                                    ]
                            )
                        )),
                    ],
                    new Method { Quantitation = settings with { Analytes = [new() { Name = "caffeine" }] } },
                    null,
                    []
                )
                .Injections.Select(one => one.Result!.Amounts[0]),
        ];
}
