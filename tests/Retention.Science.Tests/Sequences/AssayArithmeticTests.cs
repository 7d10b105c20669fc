using Retention.Science.Analysis;
using Retention.Science.Quantitation;
using Retention.Science.Sequences;
using static Retention.Science.Tests.Sequences.AssayDay;

namespace Retention.Science.Tests.Sequences;

public class AssayArithmeticTests
{
    // 40 mg/l, diluted tenfold from 50 ml, is 20 mg in 0.5 g.
    [Theory]
    [InlineData("mg/g", 0.5, null, 0.05, null, 40)]
    [InlineData("mg/g", 500, "mg", 50, "mL", 40)]
    [InlineData("µg/kg", 0.5, "g", 50, "ml", 4e7)]
    [InlineData("g/100 g", 0.5, "g", 50, "ml", 4)]
    [InlineData("%", 500, "mg", 50, "ml", 4)]
    [InlineData("mg/tablet", 2, null, 50, "ml", 10)]
    public void Weight_and_volume_give_the_amount_in_the_results_unit(
        string unit,
        double weight,
        string? weightUnit,
        double volume,
        string? volumeUnit,
        double expected
    )
    {
        var row = Sample with
        {
            Dilution = 10,
            Weight = weight,
            WeightUnit = weightUnit,
            Volume = volume,
            VolumeUnit = volumeUnit,
        };

        var result = Evaluate(Drug with { ResultUnit = unit }, new(), [.. Standards, new(row, 400)]);

        Assert.Equal(1, result.Amount(^1).Amount!.Value / expected, 1e-9);
        Assert.Equal((unit, "mg/l"), (result.Amount(^1).Unit, result.Amount(0).Unit));
    }

    [Fact]
    public void A_weighed_standard_its_purity_and_the_injection_volume_give_the_share_of_the_label_claim()
    {
        // 25 mg at 98% in 250 ml is 98 mg/l. Twice the volume gives the same area, so the sample has 49 mg/l.
        var standard = Sample with
        {
            Role = InjectionRole.Standard,
            Weight = 25,
            WeightUnit = "mg",
            Volume = 0.25,
            InjectionVolume = 10,
        };
        var settings = Drug with
        {
            Analytes =
            [
                new()
                {
                    Name = "drug",
                    PurityPercent = 98,
                    LabelClaim = 50,
                },
            ],
        };

        var amount = Evaluate(settings, new(), new(standard, 700), new(Sample with { InjectionVolume = 20 }, 700))
            .Amount(1);

        Assert.Equal(49, amount.Amount!.Value, 1e-9);
        Assert.Equal(98, amount.LabelClaimPercent!.Value, 1e-9);
    }

    [Fact]
    public void Replicates_have_a_mean_and_an_rsd_without_the_excluded_one()
    {
        var row = Sample with { Sample = "lot 7" };

        var result = Evaluate(
            Drug,
            new(),
            [.. Standards, new(row, 490), new(row, 500), new(row with { Exclusion = "leak" }, 90), new(row, 510)]
        );

        var mean = Assert.Single(result.Replicates!);
        Assert.Equal([4, 5, 7], mean.Injections);
        Assert.Equal(50, mean.Mean!.Value, 1e-9);
        Assert.Equal(2, mean.RsdPercent!.Value, 1e-9);
    }

    [Fact]
    public void Limits_and_rounding_change_the_print_and_not_the_number()
    {
        // Area = 50 + 10 × amount, with a deviation of √2: the limits are 0.47 and 1.41.
        Injected[] standards =
        [
            new(Standard(10), 149),
            new(Standard(10), 151),
            new(Standard(50), 549),
            new(Standard(50), 551),
        ];

        var result = Evaluate(
            Drug with
            {
                Decimals = 1,
            },
            new(),
            [.. standards, new(Sample, 30), new(Sample, 60), new(Sample, 272.5)]
        );

        Assert.Equal(["<LOD", "<LOQ", "22.3"], Enumerable.Range(4, 3).Select(i => result.Amount(i).Printed));
        Assert.Equal([-2, 1, 22.25], Enumerable.Range(4, 3).Select(i => Math.Round(result.Amount(i).Amount!.Value, 9)));
    }

    [Fact]
    public void A_quadratic_curve_is_read_on_its_rising_branch_and_not_beyond_its_top()
    {
        static double Area(double amount) => 40 * amount * (1 - amount / 500);
        var standards = ((double[])[10, 50, 90, 125]).Select(amount => new Injected(Standard(amount), Area(amount)));

        var result = Evaluate(
            Drug with
            {
                Curve = CalibrationCurve.Quadratic,
            },
            new(),
            [.. standards, new(Sample, Area(70)), new(Sample, 5001)]
        );

        Assert.Equal(70, result.Amount(4).Amount!.Value, 1e-9);
        Assert.Null(result.Amount(5).Amount);
        Assert.Equal([ResultFlags.AboveRange], result.Amount(5).Flags);
    }

    // NIST Statistical Reference Datasets, Pontius: the calibration of a load cell.
    [Fact]
    public void A_quadratic_curve_has_the_certified_values_of_the_pontius_data()
    {
        var deflections = (
            ".11019 .21956 .32949 .43899 .54803 .65694 .76562 .87487 .98292 1.09146 1.20001 1.30822 1.41599 1.52399 "
            + "1.63194 1.73947 1.84646 1.95392 2.06128 2.16844 .11052 .22018 .32939 .43886 .54798 .65739 .76596 "
            + ".87474 .98300 1.09150 1.20004 1.30818 1.41613 1.52408 1.63159 1.73965 1.84696 1.95445 2.06177 2.16829"
        )
            .Split(' ')
            .Select(text => double.Parse(text, System.Globalization.CultureInfo.InvariantCulture));
        var points = deflections.Select((y, i) => new CalibrationPoint(i + 1, 150_000 * (i % 20 + 1), y)).ToList();

        var line = Regression.Fit("load", points, Weighting.None, throughZero: false, isQuadratic: true)!.Line;

        (double? Found, double Certified)[] values =
        [
            (line.Intercept, 0.673565789473684E-03),
            (line.Slope, 0.732059160401003E-06),
            (line.Curvature, -0.316081871345029E-14),
            (line.InterceptError, 0.107938612033077E-03),
            (line.SlopeError, 0.157817399981659E-09),
            (line.CurvatureError, 0.486652849992036E-16),
            (line.Deviation, 0.205177424076185E-03),
            (line.RSquared, 0.999999900178537),
        ];
        Assert.All(values, value => Assert.Equal(1, value.Found!.Value / value.Certified, 1e-9));
    }
}
