using CsCheck;
using Microsoft.Extensions.Primitives;
using Retention.Gateway.Pages;
using Retention.Gateway.Pages.Plots;
using Retention.Science;
using Retention.Science.Analysis;
using Retention.Science.Indices;
using Retention.Science.Methods;
using Retention.Science.Peaks;

namespace Retention.Gateway.Tests;

public sealed class PageFiguresTests
{
    [Theory]
    [InlineData(0, "0")]
    [InlineData(0.0005, "0.0005")]
    [InlineData(2.5e-7, "2.5e−7")]
    [InlineData(1.25e-5, "1.25e−5")]
    public void A_standard_of_a_tiny_amount_keeps_its_digits(double amount, string shown) =>
        Assert.Equal(shown, DisplayFormat.Plain(amount));

    [Theory]
    [InlineData(Technique.GcProgrammed, IndexModel.Bracket)]
    [InlineData(Technique.GcProgrammed, IndexModel.Line)]
    [InlineData(Technique.GcIsothermal, IndexModel.Bracket)]
    [InlineData(Technique.Mekc, IndexModel.Line)]
    [InlineData(Technique.Mekc, IndexModel.Bracket)]
    public void The_index_axis_passes_through_the_indexed_peaks(Technique technique, IndexModel model)
    {
        var method = new Method
        {
            Technique = technique,
            Indexing = new() { HoldUpTimeMin = 3.29, Model = model },
        };
        var ladder = Ladder.Assign(
            Table([
                .. new[] { 5.09, 6.72, 8.14, 9.22, 9.71 }.Select(
                    (time, i) => new Peak { TimeMin = time, Carbon = 6 + i }
                ),
            ]),
            method
        );
        // In MEKC the sample has another flow than its ladder.
        var sample = Table([.. new[] { 4.2, 5.5, 7.2, 8.9, 9.5 }.Select(time => new Peak { TimeMin = time })]);
        var ownFlow = method with
        {
            Indexing = method.Indexing with { HoldUpTimeMin = null },
            Electrophoresis = new() { FlowWindow = new(3, 4) },
        };
        var result =
            technique == Technique.Mekc
                ? RunEvaluator.Evaluate(
                    sample with
                    {
                        Facts = new() { FlowMarkerMin = 3.35 },
                    },
                    ownFlow,
                    ladder with
                    {
                        Facts = new() { FlowMarkerMin = 3.29 },
                        Settings = ownFlow.Indexing,
                    },
                    []
                )
                : RunEvaluator.Evaluate(sample, method, ladder, []);

        Assert.All(result.Peaks, peak =>
            Assert.Equal(peak.Index!.Value, Along(RunScales.Index(result)!, peak.TimeMin), 0.05)
        );
    }

    [Fact]
    public void The_mobility_axis_follows_the_closed_form()
    {
        var method = new Method
        {
            Technique = Technique.Cze,
            Conditions = new() { VoltageKV = 20 },
            Indexing = new() { HoldUpTimeMin = 5 },
            Electrophoresis = new() { DetectorLengthCm = 50, TotalLengthCm = 60 },
        };
        var axis = RunScales.Mobility(
            RunEvaluator.Evaluate(Table([new() { TimeMin = 3 }, new() { TimeMin = 8 }]), method, null, [])
        )!;

        // l L/V is 0.15 cm²/V, which is 250 of our units times a minute.
        Assert.All([3.0, 4, 5, 8], time => Assert.Equal(250 / time - 50, Along(axis, time), 0.01));
    }

    [Fact]
    public void A_number_in_a_field_reads_back_as_itself() =>
        Gen
            .Double.Where(double.IsFinite)
            .Sample(number => Typed(DisplayFormat.Entry(number)!).Number("value") == number, seed: "000000000001");

    [Theory]
    [InlineData("0,125", 0.125)]
    [InlineData(" 1,5 ", 1.5)]
    [InlineData("−2.5e3", -2500)]
    public void A_number_may_be_typed_as_any_country_writes_it(string text, double expected) =>
        Assert.Equal(expected, Typed(text).Number("value"));

    [Theory]
    [InlineData("10,000", "two ways")]
    [InlineData("NaN", "not a number")]
    [InlineData("1e999", "not a number")]
    public void A_doubtful_number_is_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Typed(text).Number("value")).Message);

    private static FormValues Typed(string text) => new([KeyValuePair.Create("value", new StringValues(text))]);

    private static Measurement Table(Peak[] peaks) => new() { Peaks = peaks };

    private static double Along(double[][] knots, double time)
    {
        var high = Math.Max(1, Array.FindIndex(knots, knot => knot[0] >= time - 1e-6));
        return double.Lerp(
            knots[high - 1][1],
            knots[high][1],
            (time - knots[high - 1][0]) / (knots[high][0] - knots[high - 1][0])
        );
    }
}
