using Retention.Science.Methods;
using Retention.Science.Peaks;
using Retention.Science.Sequences;
using Retention.Science.Specifications;
using static Retention.Science.Specifications.Conformity;
using static Retention.Science.Tests.Sequences.ReleaseDay;

namespace Retention.Science.Tests.Sequences;

public class SpecificationTests
{
    private static readonly Method Assay = new()
    {
        Technique = Technique.LcIsocratic,
        Quantitation = new() { Unit = "mg/l", Analytes = [new() { Name = "drug", LabelClaim = 50 }] },
    };

    // On the line area = 10 × amount. The residuals 1, -2 and 1 give a deviation of √6, an LOD of 0.81 and an LOQ of 2.45.
    private static readonly (SequenceRow, Peak[]?)[] Standards =
    [
        (AssayDay.Standard(10), [Drug(101)]),
        (AssayDay.Standard(50), [Drug(498)]),
        (AssayDay.Standard(90), [Drug(901)]),
    ];

    [Theory]
    [InlineData(490, null, Passes, "98.00")]
    [InlineData(510, null, Passes, "102.0")]
    [InlineData(510.01, null, Fails, "102.002")]
    [InlineData(489.75, 1, Passes, "98.0")]
    [InlineData(489.7, 1, Fails, "97.9")]
    [InlineData(510.2, 1, Passes, "102.0")]
    [InlineData(510.25, 1, Fails, "102.1")]
    public void A_range_holds_its_ends_and_a_value_is_rounded_only_to_stated_decimals(
        double area,
        int? decimals,
        string verdict,
        string printed
    )
    {
        var limit = Limit(SpecifiedMeasure.LabelClaim, "drug", 98, 102) with { Decimals = decimals };

        var check = OfAssay(limit, (Lot, [Drug(area)])).Checks[0];

        Assert.Equal((verdict, printed), (check.Verdict, check.Printed));
        Assert.Equal(area / 5, check.Value!.Value, 1e-9);
    }

    [Theory]
    [InlineData(20, 1, null, 3.0, Passes, "<LOQ")]
    [InlineData(20, 1, null, 2.2, InDoubt, "<LOQ")]
    [InlineData(20, 10, null, 22.0, InDoubt, "<LOQ")]
    [InlineData(20, 1, 5.0, null, Fails, "<LOQ")]
    [InlineData(5, 1, null, 1.0, Passes, "<LOD")]
    [InlineData(50, 1, null, 10.0, Passes, "5.000")]
    [InlineData(50, 1, null, 6.0, InDoubt, "5.000")]
    [InlineData(50, 1, 4.0, 20.0, InDoubt, "5.000")]
    [InlineData(1000, 1, null, 200.0, InDoubt, "100.0")]
    public void An_amount_outside_what_was_calibrated_passes_only_if_any_value_that_it_may_have_would(
        double area,
        double dilution,
        double? least,
        double? most,
        string verdict,
        string printed
    )
    {
        var row = Lot with { Dilution = dilution };

        var check = OfAssay(Limit(SpecifiedMeasure.Amount, "drug", least, most), (row, [Drug(area)])).Checks[0];

        Assert.Equal((verdict, printed), (check.Verdict, check.Printed));
        Assert.Equal(verdict == InDoubt, check.Remarks.Count > 0);
    }

    [Theory]
    [InlineData(4, null, 1.0, Passes)]
    [InlineData(4, null, 0.5, InDoubt)]
    [InlineData(4, 5.0, null, Fails)]
    [InlineData(10.4, null, 1.0, InDoubt)]
    public void An_analyte_that_is_not_found_passes_only_if_it_would_have_been_seen(
        double otherPeakMin,
        double? least,
        double? most,
        string verdict
    )
    {
        var check = OfAssay(Limit(SpecifiedMeasure.Amount, "drug", least, most), (Lot, [At(otherPeakMin, 300)])).Checks[
            0
        ];

        Assert.Equal((verdict, "not detected", null), (check.Verdict, check.Printed, check.Value));
    }

    [Fact]
    public void Replicates_are_judged_by_their_mean_which_hides_neither_an_outlier_nor_a_lost_injection()
    {
        var limit = Limit(SpecifiedMeasure.Amount, "drug", 48, 52);
        var excluded = Lot with { Exclusion = "A bubble" };

        var close = OfAssay(limit, (Lot, [Drug(490)]), (excluded, [Drug(200)]), (Lot, [Drug(500)]));
        var apart = OfAssay(limit, (Lot, [Drug(470)]), (Lot, [Drug(510)]));
        var lost = OfAssay(limit, (Lot, [Drug(500)]), (Lot, null));

        Assert.Equal((Passes, "49.50"), (close.Verdict, close.Checks[0].Printed));
        Assert.Equal([4, 6], close.Injections);
        Assert.Equal([5], close.Excluded);
        Assert.Equal(
            (InDoubt, "Injection 4 alone is outside the limit: 47.00."),
            (apart.Verdict, apart.Checks[0].Remarks[0])
        );
        Assert.Equal(NoResult, lost.Verdict);
    }

    [Fact]
    public void A_flagged_peak_an_empty_run_and_an_amount_in_another_unit_do_not_pass()
    {
        var limit = Limit(SpecifiedMeasure.Amount, "drug", null, 60);
        var perGram = Assay with { Quantitation = Assay.Quantitation with { ResultUnit = "mg/g" } };

        Assert.Equal(InDoubt, OfAssay(limit, (Lot, [Drug(500) with { Flags = [PeakFlags.Clipped] }])).Verdict);
        Assert.Equal(InDoubt, OfAssay(limit, (Lot, [])).Verdict);
        Assert.Equal(NoResult, Judge(perGram, [limit], [.. Standards, (Lot, [Drug(500)])]).Verdict);
    }

    [Fact]
    public void The_verdict_on_a_sample_stands_apart_from_that_on_the_system()
    {
        var strict = Assay with { Suitability = new() { LeastRSquared = 0.999999 } };

        var sample = Judge(
            strict,
            [Limit(SpecifiedMeasure.Amount, "drug", 48, 52)],
            [.. Standards, (Lot, [Drug(500)])]
        );

        Assert.Equal((Passes, false), (sample.Verdict, sample.IsSystemSuitable));
        Assert.Equal("Passes, system not suitable", sample.Describe());
    }

    [Fact]
    public void Amounts_add_up_to_a_total()
    {
        var method = new Method
        {
            Quantitation = new()
            {
                Analytes = [new() { Name = "a", ResponseFactor = 10 }, new() { Name = "b", ResponseFactor = 5 }],
            },
        };

        var sample = Judge(
            method,
            [Limit(SpecifiedMeasure.TotalAmount, null, null, 0.3)],
            (Lot, [At(2, 1, "a"), At(3, 1, "b")])
        );

        Assert.Equal((Passes, "0.3000"), (sample.Verdict, sample.Checks[0].Printed));
    }

    [Fact]
    public void Specified_impurities_the_largest_other_and_the_total_each_have_their_limit()
    {
        SpecificationLimit[] limits =
        [
            Limit(SpecifiedMeasure.AreaPercent, "A", null, 0.15),
            Limit(SpecifiedMeasure.AnyOther, null, null, 0.1),
            Limit(SpecifiedMeasure.Total, null, null, 0.3),
        ];

        var dirty = Judge(Impurities, limits, (Lot, [At(5, 7.7), At(7, 10.4), Drug(10_000), At(13, 8)]));
        var clean = Judge(Impurities, limits, (Lot, [At(7, 2), Drug(10_000)]));

        Assert.Equal(
            [("0.15", Passes), ("0.10", Passes), ("0.34", Fails)],
            dirty.Checks.Select(one => (one.Printed, one.Verdict))
        );
        Assert.Equal(["not detected", "≤0.05", "0.00"], clean.Checks.Select(one => one.Printed));
        Assert.Equal((Fails, Passes), (dirty.Verdict, clean.Verdict));
    }

    [Fact]
    public void An_oil_is_judged_by_its_constituents_and_groups_and_a_member_that_was_missed_can_only_add()
    {
        var oil = new Method
        {
            Profile = new()
            {
                Basis = Profiles.ProfileBasis.AllPeaks,
                Compounds =
                [
                    new() { Name = "acetate", Group = "esters" },
                    new() { Name = "butyrate", Group = "esters" },
                ],
            },
        };
        string Of(string name, double? least, double? most, params Peak[] more) =>
            Judge(
                oil,
                [Limit(SpecifiedMeasure.AreaPercent, name, least, most)],
                (Lot, [At(3, 60, "linalool"), At(4, 40, "acetate"), .. more])
            ).Verdict;

        Assert.Equal(Fails, Of("linalool", 25, 38));
        Assert.Equal(Passes, Of("esters", 45, 55, At(5, 20, "butyrate")));
        Assert.Equal(Passes, Of("esters", 35, null));
        Assert.Equal(InDoubt, Of("esters", 35, 45));
    }

    [Fact]
    public void An_impurity_that_is_misspelt_has_drifted_or_would_drown_in_noise_does_not_pass()
    {
        SampleVerdict Of(string name, params Peak[] peaks) =>
            Judge(Impurities, [Limit(SpecifiedMeasure.AreaPercent, name, null, 0.15)], (Lot, peaks));

        Assert.Equal(NoResult, Of("impurity A", At(5, 50), Drug(10_000)).Verdict);
        Assert.Equal(InDoubt, Of("A", At(5.25, 50), Drug(10_000)).Verdict);
        Assert.Equal(InDoubt, Of("A", At(5, 1), At(5.25, 50), Drug(10_000)).Verdict);
        Assert.Equal(Passes, Of("A", At(5.25, 6), Drug(10_000)).Verdict);
        Assert.Equal(InDoubt, Of("A", Drug(10_000) with { SignalToNoise = 500 }).Verdict);
        Assert.Equal(NoResult, Of("A", At(5, 1)).Verdict);
    }

    [Theory]
    [InlineData(SpecifiedMeasure.AreaPercent, "A", null, null, "limits[1].measure")]
    [InlineData(SpecifiedMeasure.AreaPercent, "A", 2.0, 1.0, "limits[1].least")]
    [InlineData(SpecifiedMeasure.AreaPercent, "A", null, 0.125, "limits[1].most")]
    [InlineData(SpecifiedMeasure.AreaPercent, "A", null, 0.03, "limits[1].most")]
    [InlineData(SpecifiedMeasure.AreaPercent, "solvent", null, 1.0, "limits[1].name")]
    [InlineData(SpecifiedMeasure.Total, "A", null, 1.0, "limits[1].name")]
    [InlineData(SpecifiedMeasure.Amount, "drug", null, 1.0, "limits[1].name")]
    public void A_limit_that_could_not_be_judged_is_refused_by_its_key(
        SpecifiedMeasure measure,
        string name,
        double? least,
        double? most,
        string key
    )
    {
        var method = Impurities with { Specification = new() { Limits = [Limit(measure, name, least, most)] } };

        Assert.Equal($"specification.{key}", Assert.Throws<InputException>(method.Validate).Place);
    }

    private static SpecificationLimit Limit(SpecifiedMeasure measure, string? name, double? least, double? most) =>
        new()
        {
            Measure = measure,
            Name = name,
            Least = least,
            Most = most,
        };

    private static SampleVerdict OfAssay(SpecificationLimit limit, params (SequenceRow, Peak[]?)[] samples) =>
        Judge(Assay, [limit], [.. Standards, .. samples]);

    private static SampleVerdict Judge(
        Method method,
        SpecificationLimit[] limits,
        params (SequenceRow, Peak[]?)[] day
    ) => Assert.Single(Evaluate(method with { Specification = new() { Limits = limits } }, day).Samples!);
}
