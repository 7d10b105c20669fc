using Retention.Science.Analysis;
using Retention.Science.Indices;
using Retention.Science.Methods;
using Retention.Science.Peaks;

namespace Retention.Science.Tests.Indices;

/// <summary>Ladders that are typed with one wrong entry, or belong to another programme.</summary>
public class TypedLadderTests
{
    private static readonly Method Programmed = new();

    private static readonly OvenProgramme Oven = new() { StartC = 40, Ramps = [new() { RateKPerMin = 10, ToC = 300 }] };

    [Theory]
    [InlineData(20, 21, "last member, at 18.613 min, is numbered C21, but the spacing of the others makes it C20")]
    [InlineData(10, 9, "first member, at 5.928 min, is numbered C9, but the spacing of the others makes it C10")]
    public void A_wrong_number_at_an_end_is_named(int carbon, int typed, string expected)
    {
        var ladder = Assign(Alkanes().Select(peak => peak.Carbon == carbon ? peak with { Carbon = typed } : peak));

        Assert.Contains(expected, Assert.Single(ladder.Warnings));
    }

    [Fact]
    public void A_last_member_that_skips_a_carbon_puts_only_the_indices_beside_it_far_in_doubt()
    {
        var ladder = Assign([.. Alkanes().SkipLast(1), new Peak { TimeMin = Time(21), Carbon = 20 }]);

        var peaks = Runs.Evaluate(Runs.At(Time(12.5), Time(20.5)), Programmed, ladder).Peaks;

        Assert.Contains("makes it C21", Assert.Single(ladder.Warnings));
        Assert.Contains(ResultFlags.AmbiguousLadder, peaks[1].Flags);
        Assert.InRange(peaks[0].IndexUncertainty!.Value, 0, 1);
        Assert.InRange(peaks[1].IndexUncertainty!.Value, 2050 - peaks[1].Index!.Value - 2, 100);
    }

    [Theory]
    [InlineData(11, 0.3, "7.6")]
    [InlineData(14, -0.1, "12.08")]
    [InlineData(19, 0.2, "17.67")]
    public void A_mistyped_time_is_named_with_the_right_one(int carbon, double errorMin, string expected)
    {
        var ladder = Assign(
            Alkanes().Select(peak => peak.Carbon == carbon ? peak with { TimeMin = peak.TimeMin + errorMin } : peak)
        );

        Assert.StartsWith($"C{carbon} is listed at", ladder.Warnings[0]);
        Assert.Contains($"put it at {expected}", ladder.Warnings[0]);
        Assert.NotNull(ladder.Alternative);
    }

    [Fact]
    public void A_true_gap_and_a_faster_last_ramp_are_no_errors()
    {
        Assert.Empty(Assign(Alkanes().Where(peak => peak.Carbon is not (11 or 19))).Warnings);
        Assert.Empty(Assign([.. Alkanes(), new Peak { TimeMin = Time(20.5), Carbon = 21 }]).Warnings);
    }

    [Theory]
    [InlineData(10, 300, null)]
    [InlineData(5, 300, "times as far apart")]
    [InlineData(10, 150, "programme ends at 11 min")]
    public void A_ladder_is_held_against_the_methods_oven(double rate, double toC, string? expected)
    {
        var method = new Method { Oven = Oven with { Ramps = [new() { RateKPerMin = rate, ToC = toC }] } };

        var warnings = Runs.Evaluate(Runs.At(8), method, Assign(Alkanes())).Warnings;

        if (expected is null)
            Assert.Empty(warnings);
        else
            Assert.Contains(expected, Assert.Single(warnings));
    }

    [Fact]
    public void The_oven_tells_that_bare_times_are_of_even_carbons()
    {
        var times = Enumerable.Range(5, 9).Select(half => Time(2 * half));
        var method = new Method
        {
            Oven = Oven,
            Indexing = new() { FirstCarbon = 10 },
        };

        var ladder = Ladder.Assign(Runs.At(times), method);

        var warnings = Runs.Evaluate(Runs.At(10), method, ladder).Warnings;
        Assert.Contains(warnings, warning => warning.Contains("step", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(22, 0)]
    [InlineData(60, 1)]
    public void A_run_of_another_length_suggests_another_programme(double minutes, int warnings)
    {
        var ladder = Assign(Alkanes()) with { Facts = new() { LastTimeMin = 20 } };
        var sample = Runs.At(8) with { Facts = new() { LastTimeMin = minutes } };

        Assert.Equal(warnings, Runs.Evaluate(sample, Programmed, ladder).Warnings.Count);
    }

    [Fact]
    public void Only_a_gap_wider_than_those_of_usual_mixtures_is_named()
    {
        int[] carbons = [10, 12, 22, 28];
        var found = new Numbering([.. carbons.Select(carbon => (new Peak { TimeMin = Time(carbon) }, carbon))]);

        Assert.Contains("between C12 and C22", Assert.Single(LadderWarnings.WideGaps(found)));
    }

    // At 10 K/min from 40 °C, an alkane leaves at about the temperature at which its k is 1: 183 K more for e times
    // the carbons.
    private static double Time(double carbon) => Math.Round((40 + 183 * Math.Log(carbon / 9)) / 10, 3);

    private static IEnumerable<Peak> Alkanes() =>
        Enumerable.Range(10, 11).Select(carbon => new Peak { TimeMin = Time(carbon), Carbon = carbon });

    private static Ladder Assign(IEnumerable<Peak> peaks) => Ladder.Assign(Runs.Of(peaks), Programmed);
}
