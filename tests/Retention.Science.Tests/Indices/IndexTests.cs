using Retention.Science.Analysis;
using Retention.Science.Indices;
using Retention.Science.Methods;

namespace Retention.Science.Tests.Indices;

public class IndexTests
{
    private static readonly Method Programmed = new();
    private static readonly Method Isothermal = new() { Technique = Technique.GcIsothermal };

    [Fact]
    public void A_programmed_index_is_linear_in_time_between_its_neighbours()
    {
        var peaks = Runs.Evaluate(
            Runs.At(1.5, 4.5, 7.25, 10),
            Programmed,
            Runs.Ladder(Programmed, 8, 2, 4, 6.5, 9.5)
        ).Peaks;

        Assert.Equal([775, 920, 1025, 1116.667], peaks.Select(peak => Math.Round(peak.Index!.Value, 3)));
        Assert.Equal([true, false, false, true], peaks.Select(peak => peak.Flags.Contains(ResultFlags.Extrapolated)));
    }

    [Fact]
    public void A_Kovats_index_is_logarithmic_and_the_homologues_give_the_hold_up_time()
    {
        // t = 1.5 + 2^(z - 8)
        var result = Runs.Evaluate(
            Runs.At(1.2, 1.5 + Math.Pow(2, 1.3)),
            Isothermal,
            Runs.Ladder(Isothermal, 8, 2.5, 3.5, 5.5, 9.5)
        );

        Assert.Equal(1.5, result.Calibration!.HoldUpTimeMin!.Value, 1e-8);
        Assert.Equal(Math.Log10(2), result.Calibration.Slope!.Value, 1e-8);
        Assert.Equal(930, result.Peaks[1].Index!.Value, 1e-6);
        Assert.Null(result.Peaks[0].Index);
        Assert.Contains(ResultFlags.BeforeHoldUp, result.Peaks[0].Flags);
    }

    [Theory]
    [InlineData("rinsed")]
    [InlineData("unrinsed")]
    public void Muijselaars_times_give_his_micelle_time_indices_and_retention_factors(string set)
    {
        var rows = Runs.Paper("mekc-table4-sample.csv", set);

        var result = Runs.Evaluate(Runs.Of(rows[1..^1].Select(row => row.Peak)), Mekc(rows[0].Peak.TimeMin));

        Assert.Equal(rows[^1].Peak.TimeMin, result.Calibration!.MicelleTimeMin!.Value, 0.01);
        Assert.Equal(14, result.Peaks.Count);
        foreach (var (peak, (_, figures)) in result.Peaks.Zip(rows[1..^1]))
        {
            Assert.Equal(figures[1]!.Value, peak.Index!.Value, 2.0);
            Assert.Equal(1, (peak.RetentionFactor / figures[0])!.Value, 0.03);
        }
    }

    [Theory]
    [InlineData("alkylbenzenes", HomologousSeries.Alkylbenzenes, 12.85, 0.43)]
    [InlineData("alkylaryl ketones", HomologousSeries.AlkylarylKetones, 11.46, 0.35)]
    public void Unnumbered_homologues_are_told_from_the_micelle_marker(
        string set,
        HomologousSeries series,
        double sudan,
        double slope
    )
    {
        var rows = Runs.Paper("mekc-table3-micelle-marker.csv", set);
        var method = Mekc(rows[0].Peak.TimeMin);
        method = method with
        {
            Indexing = method.Indexing with { FirstCarbon = rows[1].Peak.Carbon, MicelleStopPercent = 0.1 },
        };

        var calibration = Runs.Evaluate(
            Runs.Of(rows[..^1].Select(row => row.Peak with { Carbon = null })),
            method
        ).Calibration!;

        Assert.Equal((series, sudan), (calibration.Series, calibration.MicelleMarkerMin));
        Assert.Equal(rows[^1].Peak.TimeMin, calibration.MicelleTimeMin!.Value, 0.015);
        Assert.Equal(slope, calibration.Slope!.Value, 0.005);
    }

    [Fact]
    public void A_peak_after_the_micelles_is_flagged_and_has_no_index()
    {
        var peak = Assert.Single(
            Runs.Evaluate(Runs.At(10.5), Mekc(3.29), Runs.Ladder(Mekc(3.29), 6, 5.04, 6.65, 8.06, 9.14, 9.63)).Peaks
        );

        Assert.Equal((null, null), (peak.Index, peak.RetentionFactor));
        Assert.Contains(ResultFlags.AfterMicelles, peak.Flags);
    }

    [Fact]
    public void Assigned_indices_replace_a_hundred_times_the_carbon_number()
    {
        var esters = new Method
        {
            Indexing = new() { Members = [new() { Carbon = 8, Index = 1124 }, new() { Carbon = 9, Index = 1224 }] },
        };

        Assert.Equal(
            1149,
            Runs.Evaluate(Runs.At(2.5), esters, Runs.Ladder(esters, 8, 2, 4)).Peaks[0].Index!.Value,
            1e-9
        );
    }

    [Fact]
    public void Seconds_against_minutes_do_not_pass_silently()
    {
        var ladder = Runs.Ladder(Programmed, 8, 2, 4, 6, 8);
        var seconds = Runs.At(150, 300, 420);

        Assert.Contains(Runs.Evaluate(seconds, Programmed, ladder).Warnings, warning =>
            warning.Contains("different units")
        );
        Assert.Contains(
            "--time-unit",
            Assert
                .Throws<InputException>(() =>
                    Runs.Evaluate(seconds with { Facts = new() { TimeUnitAssumed = true } }, Programmed, ladder)
                )
                .Message
        );
    }

    [Theory]
    [InlineData(Technique.GcProgrammed, "at least two members", 2.0)]
    [InlineData(Technique.GcProgrammed, "is not after C8", 3.0, 2.0)]
    [InlineData(Technique.GcIsothermal, "three or more", 2.0, 3.0)]
    [InlineData(Technique.GcIsothermal, "--technique", 2.0, 4.0, 5.9, 7.7)]
    [InlineData(Technique.Mekc, "flow marker", 5.0, 6.6, 8.0)]
    [InlineData(Technique.Cze, "no retention index", 5.0, 6.6)]
    public void A_ladder_that_cannot_serve_says_why(Technique technique, string cause, params double[] times) =>
        Assert.Contains(
            cause,
            Assert.Throws<InputException>(() => Runs.Ladder(new() { Technique = technique }, 8, times)).Message
        );

    [Theory]
    [InlineData(3.0, false)]
    [InlineData(3.2, true)]
    public void A_stated_flow_marker_that_replaces_the_ladders_is_warned_of(double flow, bool isWarned)
    {
        // k = 1, 2, 4 and 8, between markers at 3 and 12 min.
        var ladder = Runs.Ladder(Mekc(3), 6, 4.8, 6, 7.5, 9);

        var result = Runs.Evaluate(Runs.At(7), Mekc(flow), ladder);

        Assert.Equal(isWarned, result.Warnings.Any(warning => warning.Contains("replaces the ladder's 3 min")));
    }

    private static Method Mekc(double flow) =>
        new()
        {
            Technique = Technique.Mekc,
            Indexing = new() { HoldUpTimeMin = flow },
        };
}
