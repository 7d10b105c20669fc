using Retention.Science.Analysis;
using Retention.Science.Methods;
using Retention.Science.Sequences;
using Retention.Science.Specifications;
using Retention.Science.Suitability;
using Retention.Science.Tests.Indices;
using static Retention.Science.Tests.Sequences.AssayDay;

namespace Retention.Science.Tests.Sequences;

public class OrdinaryMistakeTests
{
    [Fact]
    public void Limits_of_repeatability_that_no_replicates_check_are_named()
    {
        var limits = new SuitabilitySettings { MostResponseRsdPercent = 1, MostTimeRsdPercent = 1 };
        Injected check = new(Sample with { Role = InjectionRole.Suitability }, 500);

        Assert.Collection(
            Evaluate(Drug, limits, [.. Standards, new(Sample, 500)]).Warnings,
            warning => Assert.Contains("mostResponseRsdPercent was not checked", warning),
            warning => Assert.Contains("mostTimeRsdPercent was not checked", warning)
        );
        Assert.Empty(Evaluate(Drug, limits, [.. Enumerable.Repeat(check, 5), .. Standards]).Warnings);
    }

    [Theory]
    [InlineData(0.5, null, 0.05, null, null)]
    [InlineData(500, "mg", 50, "ml", null)]
    [InlineData(10, "g", 1, "ml", null)]
    [InlineData(500, null, 0.05, null, "Injection 4 has 500 g in 0.05 l")]
    [InlineData(5, null, 25, null, "Injection 4 has 5 g in 25 l")]
    [InlineData(0.5, "mg", 50, "ml", "Injection 4 has more analyte than the sample weighs")]
    public void A_weight_or_volume_in_the_wrong_unit_is_a_warning(
        double weight,
        string? weightUnit,
        double volume,
        string? volumeUnit,
        string? warning
    )
    {
        var row = Sample with { Weight = weight, WeightUnit = weightUnit, Volume = volume, VolumeUnit = volumeUnit };

        var day = Evaluate(Drug with { ResultUnit = "mg/g" }, new(), [.. Standards, new(row, 500)]);

        if (warning is null)
            Assert.Empty(day.Warnings);
        else
            Assert.StartsWith(warning, Assert.Single(day.Warnings));
    }

    [Fact]
    public void One_weight_that_is_missing_or_in_mg_among_others_in_g_is_a_warning()
    {
        var row = Sample with { Weight = 0.5012, WeightUnit = "g", Volume = 50, VolumeUnit = "ml" };

        var day = Evaluate(
            Drug with
            {
                ResultUnit = "%",
            },
            new(),
            [.. Standards, new(row, 500), new(row with { Weight = 498.7 }, 500), new(row with { Weight = null }, 500)]
        );

        Assert.Collection(
            day.Warnings,
            warning => Assert.StartsWith("Injection 5 weighs 498.7 g, and injection 4 only 0.5012 g", warning),
            warning => Assert.StartsWith("Injection 6 has no weight", warning)
        );
    }

    [Theory]
    [InlineData("DAD A", "DAD A", "DAD A", "mAU", Conformity.Passes)]
    [InlineData("DAD A", "DAD A", "DAD B", "mAU", Conformity.InDoubt)]
    [InlineData("DAD A", "DAD B", "DAD A", "mAU", Conformity.InDoubt)]
    [InlineData("DAD A", "DAD A", "DAD A", "AU", Conformity.InDoubt)]
    [InlineData("low", "high", "lot 1", "mAU", Conformity.Passes)]
    [InlineData("DAD A", "DAD A", null, null, Conformity.Passes)]
    public void A_sample_of_another_signal_than_its_standards_does_not_pass(
        string low,
        string high,
        string? own,
        string? unit,
        string verdict
    )
    {
        static Attempt<Measurement> Run(double area, string? channel, string? unit) =>
            new(
                Runs.Of(ReleaseDay.Drug(area)) with
                {
                    Facts = new() { Channel = channel, Unit = unit },
                }
            );
        SpecificationLimit limit = new()
        {
            Name = "drug",
            Measure = SpecifiedMeasure.Amount,
            Most = 60,
        };

        var day = SequenceEvaluator.Evaluate(
            [Standard(10), Standard(100), Sample],
            [Run(100, low, "mAU"), Run(1000, high, "mAU"), Run(500, own, unit)],
            new Method
            {
                Quantitation = Drug,
                Specification = new() { Limits = [limit] },
            },
            null,
            []
        );

        Assert.Equal(verdict, day.Samples![0].Verdict);
        Assert.Equal(verdict == Conformity.InDoubt, day.HasWarnings());
    }

    [Fact]
    public void A_recovery_typed_in_place_of_an_error_is_refused() =>
        Assert.Contains(
            "such as 5 for 95% to 105%",
            Assert
                .Throws<InputException>(() => Evaluate(Drug, new() { MostControlErrorPercent = 105 }, Standards))
                .Message
        );

    [Theory]
    [InlineData("Theophylline", 0)]
    [InlineData("theophyline", 1)]
    public void A_relative_response_under_a_misspelt_name_is_a_warning(string name, int warnings)
    {
        var method = ReleaseDay.Impurities;
        method = method with
        {
            Profile = method.Profile! with { Compounds = [new() { Name = name, RelativeResponse = 0.5 }] },
        };

        var day = ReleaseDay.Evaluate(
            method,
            (ReleaseDay.Lot, [ReleaseDay.At(7, 2, "theophylline"), ReleaseDay.Drug(1000)])
        );

        Assert.Equal(
            warnings,
            day.Warnings.Count(warning => warning.Contains("check its spelling", StringComparison.Ordinal))
        );
    }
}
