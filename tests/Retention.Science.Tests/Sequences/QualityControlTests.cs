using Retention.Science.Analysis;
using Retention.Science.Identification;
using Retention.Science.Methods;
using Retention.Science.Peaks;
using Retention.Science.Sequences;
using Retention.Science.Suitability;
using Retention.Science.Tests.Indices;
using static Retention.Science.Tests.Sequences.AssayDay;

namespace Retention.Science.Tests.Sequences;

public class QualityControlTests
{
    private static readonly Injected Unknown = new(Sample, 400);

    [Fact]
    public void A_failed_control_marks_the_samples_on_both_sides_of_it_and_no_others()
    {
        Injected good = new(Control(50), 510);

        var result = Evaluate(
            Drug,
            new() { MostControlErrorPercent = 5 },
            [.. Standards, Unknown, good, Unknown, new(Control(50), 450), Unknown, good, Unknown]
        );

        Assert.Equal([true, false, true], result.Suitability.Select(verdict => verdict.Passed));
        Assert.Equal(
            [false, true, true, false],
            ((int[])[3, 5, 7, 9]).Select(i => result.Amount(i).Flags.Contains(ResultFlags.Unsuitable))
        );
        Assert.False(result.Injections[5].Result!.Suitability!.Passed);
    }

    [Fact]
    public void With_no_limit_a_gross_miss_is_a_warning_and_a_flag()
    {
        var lowControl = Evaluate(Drug, new(), [.. Standards, Unknown, new(Control(50), 305)]);
        var swapped = Evaluate(
            Drug,
            new(),
            new(Standard(10), 100),
            new(Standard(50), 1000),
            new(Standard(100), 500),
            Unknown
        );

        Assert.Contains("injection 5 is 61.", Assert.Single(lowControl.Warnings));
        Assert.Equal([ResultFlags.ControlMissed], lowControl.Amount(3).Flags);
        Assert.Contains(ResultFlags.DoubtfulCalibration, swapped.Amount(3).Flags);
        Assert.True(swapped.HasWarnings());
        Assert.False(Evaluate(Drug, new(), [.. Standards, Unknown, new(Control(50), 480)]).HasWarnings());
    }

    [Theory]
    [InlineData(null, false)]
    [InlineData("air in the syringe", true)]
    public void A_spoilt_standard_fails_the_line_unless_it_is_excluded(string? reason, bool passes)
    {
        var limits = new SuitabilitySettings { LeastRSquared = 0.999, MostStandardErrorPercent = 5 };

        var result = Evaluate(
            Drug,
            limits,
            [.. Standards, new(Standard(40) with { Exclusion = reason }, 300), Unknown]
        );

        Assert.Equal([passes, passes], Assert.Single(result.Suitability).Checks.Select(check => check.Passed));
        Assert.Equal(passes, !result.Amount(4).Flags.Contains(ResultFlags.Unsuitable));
        Assert.Equal(passes, result.Amount(3).Flags.Contains(ResultFlags.Excluded));
    }

    [Fact]
    public void A_limit_is_never_met_for_want_of_evidence()
    {
        var result = Evaluate(Drug, new() { LeastRSquared = 0.99, MostControlErrorPercent = 5 }, Standards[..2]);

        Assert.False(Assert.Single(result.Suitability).Passed);
        Assert.Contains("mostControlErrorPercent was not checked", Assert.Single(result.Warnings));
    }

    [Fact]
    public void A_blank_is_compared_with_the_lowest_standard_and_with_the_injection_before()
    {
        var limits = new SuitabilitySettings { MostBlankPercent = 20, MostCarryOverPercent = 0.1 };

        var result = Evaluate(
            Drug,
            limits,
            [.. Standards, new(Sample with { Role = InjectionRole.Blank }, 5), Unknown]
        );

        Assert.Equal(
            [(5, true), (0.5, false)],
            Assert.Single(result.Suitability).Checks.Select(check => (check.Value!.Value, check.Passed))
        );
        Assert.Contains(ResultFlags.Unsuitable, result.Amount(4).Flags);
    }

    [Theory]
    [InlineData(95, null, null, null)]
    [InlineData(10, null, null, ResultFlags.DoubtfulInternalStandard)]
    [InlineData(95, PeakFlags.Clipped, null, ResultFlags.DoubtfulInternalStandard)]
    [InlineData(95, PeakFlags.DoubtfulBaseline, null, ResultFlags.DoubtfulInternalStandard)]
    [InlineData(80, null, 10.0, ResultFlags.Unsuitable)]
    public void An_internal_standard_that_is_lost_or_clipped_flags_the_amount(
        double area,
        string? peakFlag,
        double? limit,
        string? flag
    )
    {
        var result = Evaluate(
            Drug with
            {
                InternalStandard = "istd",
            },
            new() { MostInternalStandardErrorPercent = limit },
            [.. Standards.Select(one => one with { InternalArea = 100 }), new(Sample, 4 * area, area, peakFlag)]
        );

        Assert.Equal(flag, result.Amount(3).Flags.SingleOrDefault());
        Assert.Empty(result.Amount(0).Flags);
    }

    [Fact]
    public void More_than_six_replicates_earn_no_wider_limit() =>
        Assert.Equal(0.85, SuitabilityJudge.AssayRsdPercent(102, 10), 0.005);

    [Fact]
    public void A_miss_never_reads_the_same_as_its_limit() =>
        Assert.Equal(
            "The tailing is 1.8002, above the limit of 1.8.",
            new SuitabilityCheck
            {
                Measure = "tailing",
                Value = 1.8002,
                Most = 1.8,
            }.Describe()
        );

    [Theory]
    [InlineData(null, 8.0, ResultFlags.LargerPeakNearby)]
    [InlineData("marker", 8.32, null)]
    public void After_drift_a_trace_at_the_expected_time_is_flagged_unless_times_follow_a_reference(
        string? reference,
        double time,
        string? flag
    )
    {
        IdentificationSettings names = new()
        {
            Compounds = [new() { Name = "marker", TimeMin = 5 }, new() { Name = "drug", TimeMin = 8 }],
            ReferencePeak = reference,
        };
        var run = Runs.Of([
            new() { TimeMin = 5.2, Area = 50 },
            new() { TimeMin = 8, Area = 1 },
            new() { TimeMin = 8.32, Area = 100 },
        ]);

        var result = RunEvaluator.Evaluate(run, new Method { Identification = names }, null, []);

        var drug = Assert.Single(result.Peaks, peak => peak.Name == "drug");
        Assert.Equal((time, flag), (drug.TimeMin, drug.Flags.SingleOrDefault()));
    }
}
