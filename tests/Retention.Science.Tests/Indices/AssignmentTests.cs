using MathNet.Numerics.Distributions;
using Retention.Science.Analysis;
using Retention.Science.Indices;
using Retention.Science.Methods;
using Retention.Science.Peaks;
using static Retention.Science.Tests.Indices.Trials.SimulatedLadders;

namespace Retention.Science.Tests.Indices;

public class AssignmentTests(ITestOutputHelper output)
{
    private const int Ladders = 200;

    public enum Shape
    {
        /// <summary>A hold, one ramp, and a final hold.</summary>
        Ramp,

        /// <summary>The heating rate changes half way, by a factor of up to three either way.</summary>
        TwoRamps,
        EvenCarbons,
        Isothermal,
    }

    public static TheoryData<Shape> Cases { get; } = new(Enum.GetValues<Shape>());

    /// <summary>
    /// Each has a solvent, impurities of up to a third of a member's size, up to two members missing, and sizes that
    /// fade tenfold.
    /// </summary>
    [Theory]
    [MemberData(nameof(Cases))]
    public void Untidy_ladders_assign_themselves(Shape shape)
    {
        var right = 0;
        var silent = 0;
        var asked = 0;
        for (var seed = 0; seed < Ladders; seed++)
        {
            var (members, others) = Untidy(shape, new Random(seed));
            var known = members[members.Count / 3];
            var indexing =
                seed % 2 == 0
                    ? new Indexing { Anchor = new(known.Carbon, Math.Round(known.Peak.TimeMin, 2)) }
                    : new() { FirstCarbon = members[0].Carbon };
            var ladder = Ladder.Assign(
                Runs.Of([.. members.Select(member => member.Peak), .. others]),
                new Method
                {
                    Technique = shape == Shape.Isothermal ? Technique.GcIsothermal : Technique.GcProgrammed,
                    Indexing = indexing with { CarbonStep = shape == Shape.EvenCarbons ? 2 : null },
                }
            );
            var isRight = ladder
                .Members.Select(member => (member.Carbon, member.TimeMin))
                .SequenceEqual(members.Select(member => (member.Carbon, member.Peak.TimeMin)));
            right = right + (isRight ? 1 : 0);
            asked = asked + (ladder.Alternative is null ? 0 : 1);
            var isShifted = ladder.Members.Any(found =>
                members.Exists(member => member.Peak.TimeMin == found.TimeMin && member.Carbon != found.Carbon)
            );
            silent += isShifted && ladder.Alternative is null ? 1 : 0;
        }

        output.WriteLine(
            $"{shape}: {right} of {Ladders} right, {asked} called ambiguous, {silent} shifted with no warning"
        );
        Assert.InRange(right, 0.95 * Ladders, Ladders);
        Assert.InRange(silent, 0, 0.01 * Ladders);
    }

    [Fact]
    public void A_sample_that_is_given_as_the_ladder_does_not_pass_silently()
    {
        var doubted = Enumerable
            .Range(0, 50)
            .Select(seed => new Random(seed))
            .Count(random =>
                Ladder
                    .Assign(
                        Runs.Of(
                            Enumerable
                                .Range(0, 30)
                                .Select(_ =>
                                    Peak(
                                        2 + 20 * random.NextDouble(),
                                        Math.Pow(1000, random.NextDouble()),
                                        0.03 + 0.02 * random.NextDouble()
                                    )
                                )
                        ),
                        new Method { Indexing = new() { FirstCarbon = 8 } }
                    )
                    .Warnings.Any(warning => warning.Contains("chance") || warning.Contains("Two numberings"))
            );

        output.WriteLine($"Random peaks: {doubted} of 50 doubted");
        Assert.InRange(doubted, 45, 50);
    }

    [Fact]
    public void Two_numberings_that_fit_alike_are_reported_and_an_anchor_settles_them()
    {
        // The first member is a pair of equal peaks, on either side of where the others put it.
        var run = Runs.Of(((double[])[1.97, 2.03, 3, 4, 5, 6]).Select(time => Peak(time, 100)));

        var unsure = Runs.Evaluate(run, new Method { Indexing = new() { FirstCarbon = 8 } });
        var settled = Ladder.Assign(run, new Method { Indexing = new() { Anchor = new(8, 2.03) } });

        Assert.Contains(unsure.Warnings, warning => warning.Contains("--anchor"));
        Assert.All(unsure.Peaks, peak => Assert.Contains(ResultFlags.AmbiguousLadder, peak.Flags));
        Assert.Equal((2.03, null), (settled.Members[0].TimeMin, settled.Alternative));
    }

    [Fact]
    public void A_missing_member_is_named_and_flags_the_peaks_in_its_gap()
    {
        var method = new Method { Indexing = new() { FirstCarbon = 8 } };
        var ladder = Ladder.Assign(Runs.Of(((double[])[2, 3, 4, 6, 7, 8]).Select(time => Peak(time, 100))), method);

        var result = Runs.Evaluate(Runs.At(2.5, 5.5), method, ladder);

        Assert.Contains(result.Warnings, warning => warning.Contains("lacks C11"));
        Assert.Equal(
            [(850.0, false), (1150.0, true)],
            result.Peaks.Select(peak => (peak.Index!.Value, peak.Flags.Contains(ResultFlags.WideBracket)))
        );
    }

    [Theory]
    [InlineData(8.05, false)]
    [InlineData(7.4, true)]
    [InlineData(10, true)]
    public void A_member_that_is_not_at_its_stated_time_gives_a_warning(double statedMin, bool isWarned)
    {
        var members = Enumerable.Range(9, 6).Select(carbon => new StatedMember { Carbon = carbon }).ToArray();
        members[0] = members[0] with { TimeMin = 4 };
        members[2] = members[2] with { TimeMin = statedMin };

        var ladder = Ladder.Assign(
            Runs.Of([.. Enumerable.Range(0, 6).Select(i => Peak(4 + 2 * i, 100))]),
            new Method { Indexing = new() { Members = members } }
        );

        Assert.Equal(
            isWarned,
            ladder.Warnings.Any(warning => warning.StartsWith("C11 is stated to be at", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void An_irregular_mixture_of_esters_is_found_from_its_list()
    {
        int[] carbons = [8, 9, 10, 12, 14, 16, 18, 20, 22];
        var method = new Method
        {
            Indexing = new() { Members = [.. carbons.Select(carbon => new StatedMember { Carbon = carbon })] },
        };
        static double Time(int carbon) => 7.8 + 1.45 * (carbon - 8) - 0.025 * Math.Pow(carbon - 8, 2);

        var ladder = Ladder.Assign(
            Runs.Of([Peak(3, 9000), Peak(11.5, 20), .. carbons.Select(carbon => Peak(Time(carbon), 100))]),
            method
        );

        Assert.Equal(
            carbons.Select(carbon => (carbon, Time(carbon))),
            ladder.Members.Select(member => (member.Carbon, member.TimeMin))
        );
    }

    [Fact]
    public void A_spiked_ladder_is_found_among_larger_peaks_after_drift_and_a_sample_without_it_is_refused()
    {
        var method = new Method { Indexing = new() { Spiked = true } };
        var pattern = Runs.Ladder(method, 8, 2, 3, 4, 5, 6);
        Peak[] own = [Peak(2.4 * 1.03, 900), Peak(3.85 * 1.03, 2000), Peak(5.5 * 1.03, 40)];

        var peaks = Runs.Evaluate(
            Runs.Of([.. own, .. Enumerable.Range(2, 5).Select(minute => Peak(1.03 * minute, 100))]),
            method,
            pattern
        ).Peaks;

        Assert.Equal(
            [840, 985, 1150],
            peaks.Where(peak => peak.Carbon is null).Select(peak => Math.Round(peak.Index!.Value, 6))
        );
        Assert.Contains(
            "should be spiked",
            Assert.Throws<InputException>(() => Runs.Evaluate(Runs.Of(own), method, pattern)).Message
        );
    }

    private static (List<(int Carbon, Peak Peak)> Members, List<Peak> Others) Untidy(Shape shape, Random random)
    {
        var (count, step) = shape switch
        {
            Shape.Isothermal => (7, 1),
            Shape.EvenCarbons => (random.Next(10, 15), 2),
            _ => (random.Next(12, 28), 1),
        };
        var hold = 4 * random.NextDouble();
        var rate = 4 + 16 * random.NextDouble();
        var change = shape == Shape.TwoRamps ? Math.Pow(3, 2 * random.NextDouble() - 1) : 1;
        var start = shape == Shape.Isothermal ? 370 : 313 + 25 * random.NextDouble();
        var middle = 400 + 80 * random.NextDouble();
        double Oven(double time)
        {
            var kelvin = start + (shape == Shape.Isothermal ? 0 : rate * Math.Max(0, time - hold));
            return Math.Min(590, kelvin < middle ? kelvin : middle + change * (kelvin - middle));
        }

        List<double> times =
        [
            .. Enumerable.Range(0, count).Select(i => Elution(8 + step * i, Oven) + Normal.Sample(random, 0, 0.002)),
        ];
        double Size(double place) => 1000 * Math.Pow(0.1, place / (count - 1));
        double Width(double time) => (shape == Shape.Isothermal ? time / 75 : 0.04) * Normal.Sample(random, 1, 0.05);
        var absent = Enumerable
            .Range(0, random.Next(shape == Shape.Isothermal ? 2 : 3))
            .Select(_ => random.Next(2, count - 2))
            .ToHashSet();
        List<(int, Peak)> members =
        [
            .. Enumerable
                .Range(0, count)
                .Where(i => !absent.Contains(i))
                .Select(i =>
                    (8 + step * i, Peak(times[i], Size(i) * LogNormal.Sample(random, 0, 0.15), Width(times[i])))
                ),
        ];
        List<Peak> others =
        [
            Peak(1.05, 1e5, 0.1),
            Peak(1.1 + 0.3 * random.NextDouble() * (times[0] - 1.1), 300 * random.NextDouble()),
        ];
        for (var n = 0; n < count / 2; n++)
        {
            // An impurity in the very place of a missing member could not be told from it.
            var i = random.Next(count - 1);
            var share = 0.15 + 0.7 * random.NextDouble();
            var time = times[i] + share * (times[i + 1] - times[i]);
            others.Add(Peak(time, Size(i + share) / 3 * Math.Pow(0.03, random.NextDouble()), Width(time)));
        }
        return (members, others);
    }
}
