using Retention.Science.Analysis;
using Retention.Science.Indices;
using Retention.Science.Methods;
using Retention.Science.Peaks;
using Retention.Science.Tests.Indices.Trials;

namespace Retention.Science.Tests.Indices;

/// <summary>
/// Simulated ladders in which the member with z carbons comes at 3 + 1.5 (z - 10) - 0.02 (z - 10)² min.
/// </summary>
public class EvidenceTests
{
    private static readonly Measurement Sample = Runs.At(Time(14.5));

    [Theory]
    [InlineData(8)]
    [InlineData(9)]
    [InlineData(12)]
    public void A_first_carbon_that_does_not_lead_to_the_last_is_reported_and_enters_the_uncertainty(int first)
    {
        var result = Evaluate(Homologues(10, 24), new() { FirstCarbon = first, LastCarbon = 24 });

        var peak = result.Peaks[0];
        Assert.Contains(result.Warnings, warning => warning.Contains("member is stated to be"));
        Assert.Contains(ResultFlags.AmbiguousLadder, peak.Flags);
        Assert.Equal(100 * Math.Abs(first - 10), peak.IndexUncertainty!.Value, 1.0);
        Assert.InRange(Math.Abs(peak.Index!.Value - 1450), 0, peak.IndexUncertainty.Value + 1);
    }

    [Fact]
    public void An_anchor_outweighs_a_first_member_that_was_lost_and_the_loss_is_reported()
    {
        var result = Evaluate(Homologues(10, 24), new() { FirstCarbon = 7, Anchor = new(12, Time(12)) });

        AssertSettled(result);
        Assert.Contains("stated to be C7, but the series starts with C10", Assert.Single(result.Warnings));
    }

    [Fact]
    public void Both_ends_that_agree_are_listed_as_the_evidence()
    {
        var result = Evaluate(Homologues(10, 24), new() { FirstCarbon = 10, LastCarbon = 24 });

        AssertSettled(result);
        Assert.Empty(result.Warnings);
        Assert.Equal(["the stated first member", "the stated last member"], result.Calibration!.Source);
    }

    [Fact]
    public void Weak_odd_members_are_not_passed_over()
    {
        var run = Runs.Of(Enumerable.Range(10, 15).Select(z => SimulatedLadders.Peak(Time(z), z % 2 == 0 ? 800 : 80)));

        var result = Evaluate(run, new() { FirstCarbon = 10 });

        AssertSettled(result);
        Assert.Equal(15, result.Calibration!.Members.Count);
    }

    [Fact]
    public void Even_carbons_are_counted_in_twos_where_both_ends_show_it()
    {
        var result = Evaluate(Homologues(10, 28, step: 2), new() { FirstCarbon = 10, LastCarbon = 28 });

        AssertSettled(result);
        Assert.Contains("steps of two", Assert.Single(result.Warnings));
    }

    [Fact]
    public void Esters_that_could_be_even_only_are_in_doubt_until_the_step_is_stated()
    {
        var esters = new Indexing { FirstCarbon = 10, Series = HomologousSeries.MethylEsters };

        var unsure = Evaluate(Homologues(10, 28, step: 2), esters);

        Assert.Contains("--carbon-step", Assert.Single(unsure.Warnings));
        Assert.InRange(1450 - unsure.Peaks[0].Index!.Value, 200, unsure.Peaks[0].IndexUncertainty!.Value + 2);
        AssertSettled(Evaluate(Homologues(10, 28, step: 2), esters with { CarbonStep = 2 }));
    }

    [Fact]
    public void The_heating_rate_shows_that_members_are_two_carbons_apart()
    {
        // At 8 K/min, C18 and C20 lie 18 K apart.
        var method = new Method
        {
            Indexing = new() { FirstCarbon = 10 },
            Conditions = new() { HeatingRateKPerMin = 8 },
        };

        var ladder = Ladder.Assign(Homologues(10, 28, step: 2), method);

        Assert.Equal(28, ladder.Members[^1].Carbon);
        Assert.Contains(ladder.Warnings, warning => warning.Contains("steps of two"));
    }

    [Fact]
    public void An_isothermal_ladder_under_the_default_technique_gives_Kovats_indices_and_says_so()
    {
        static double Isothermal(double carbon) => 1.5 + 0.4 * Math.Pow(1.9, carbon - 7);
        var method = new Method { Indexing = new() { FirstCarbon = 7 } };
        var ladder = Ladder.Assign(
            Runs.Of(Enumerable.Range(7, 6).Select(z => SimulatedLadders.Peak(Isothermal(z), 100))),
            method
        );

        var result = Runs.Evaluate(Runs.At(Isothermal(9.5)), method, ladder);

        Assert.Equal(950, result.Peaks[0].Index!.Value, 0.01);
        Assert.Equal(Technique.GcIsothermal, result.Technique);
        Assert.Contains("--technique", Assert.Single(result.Warnings));
    }

    [Fact]
    public void A_label_that_skips_no_number_where_a_member_is_missing_is_doubted()
    {
        int[] present = [10, 11, 12, 14, 15, 16];
        var table = Runs.Of(present.Select((z, i) => new Peak { TimeMin = Time(z), Carbon = 10 + i }));

        var result = Evaluate(table, new());

        Assert.Contains("index units apart", Assert.Single(result.Warnings));
        Assert.Equal(100, result.Peaks[0].IndexUncertainty!.Value, 1.0);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Labels_of_alkanes_overrule_another_stated_series_with_a_warning(bool hasCarbons)
    {
        string[] names = ["Decane", "Undecane", "Dodecane", "Tridecane"];
        var table = Runs.Of(
            names.Select(
                (name, i) =>
                    new Peak
                    {
                        TimeMin = Time(10 + i),
                        Name = name,
                        Carbon = hasCarbons ? 10 + i : null,
                    }
            )
        );

        var ladder = Ladder.Assign(table, new Method { Indexing = new() { Series = HomologousSeries.MethylEsters } });

        Assert.Equal(HomologousSeries.Alkanes, ladder.Series);
        Assert.Contains("is alkanes by the table's labels", Assert.Single(ladder.Warnings));
    }

    [Fact]
    public void The_earlier_ladder_numbers_the_next_and_doubts_a_wrong_first_carbon()
    {
        var earlier = Ladder.Assign(Homologues(9, 24), new Method { Indexing = new() { FirstCarbon = 9 } });
        var next = Homologues(10, 24) with { History = new() { EarlierLadder = earlier } };

        var contradicted = Evaluate(next, new() { FirstCarbon = 9 });

        AssertSettled(Evaluate(next, new()));
        Assert.Contains(contradicted.Warnings, warning => warning.Contains("earlier ladder has C10"));
        Assert.Equal(100, contradicted.Peaks[0].IndexUncertainty!.Value, 1.0);
    }

    [Theory]
    [InlineData(21)]
    [InlineData(25)]
    [InlineData(30)]
    public void The_uncertainty_beyond_a_straight_ladder_covers_a_programme_that_bends(double carbon)
    {
        var method = new Method();
        var ladder = Runs.Ladder(method, 16, 6, 7, 8, 9, 10);
        // Each later spacing is 3% shorter than the one before.
        var time = 10 + 0.97 * (1 - Math.Pow(0.97, carbon - 20)) / 0.03;

        var peak = Runs.Evaluate(Runs.At(time), method, ladder).Peaks[0];

        Assert.InRange(100 * carbon - peak.Index!.Value, 1, peak.IndexUncertainty!.Value);
    }

    [Theory]
    [InlineData(Technique.LcGradient, false, false)]
    [InlineData(Technique.GcProgrammed, true, false)]
    [InlineData(Technique.GcProgrammed, false, true)]
    public void Only_a_run_that_needs_a_ladder_warns_that_there_is_none(Technique technique, bool isAssay, bool warns)
    {
        var method = new Method
        {
            Technique = technique,
            Identification = new() { Compounds = isAssay ? [new() { Name = "caffeine", TimeMin = 4 }] : [] },
        };

        Assert.Equal(warns, Runs.Evaluate(Runs.At(4), method).Warnings.Contains(RunEvaluator.NoLadder));
    }

    internal static double Time(double carbon) => 3 + 1.5 * (carbon - 10) - 0.02 * Math.Pow(carbon - 10, 2);

    private static Measurement Homologues(int first, int last, int step = 1) =>
        Runs.Of(
            Enumerable
                .Range(0, (last - first) / step + 1)
                .Select(i => SimulatedLadders.Peak(Time(first + i * step), 100))
        );

    private static RunResult Evaluate(Measurement ladderRun, Indexing indexing)
    {
        var method = new Method { Indexing = indexing };
        return Runs.Evaluate(Sample, method, Ladder.Assign(ladderRun, method));
    }

    private static void AssertSettled(RunResult result)
    {
        Assert.Equal(1450, result.Peaks[0].Index!.Value, 1.5);
        Assert.DoesNotContain(ResultFlags.AmbiguousLadder, result.Peaks[0].Flags);
    }
}
