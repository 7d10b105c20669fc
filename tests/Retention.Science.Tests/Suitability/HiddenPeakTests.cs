using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Retention.Science.Analysis;
using Retention.Science.Methods;
using Retention.Science.Peaks;
using Retention.Science.Tests.Peaks;

namespace Retention.Science.Tests.Suitability;

public sealed class HiddenPeakTests
{
    private static readonly Method LeastResolution = new()
    {
        Suitability = new() { Peaks = [new() { LeastResolution = 1.5 }] },
    };

    public static TheoryData<string> Ways => ["threshold", "window", "removed", "switched off"];

    [Theory]
    [MemberData(nameof(Ways))]
    public void A_fused_neighbour_fails_the_resolution_however_it_is_hidden(string way)
    {
        // Five standard deviations apart, so the resolution is 1.25.
        var scene = Scene.Of(Scene.Peak(10, 0.03, 10_000), Scene.Peak(10.15, 0.03, 2000), Scene.Peak(12, 0.03, 9000));
        var method = LeastResolution with
        {
            Integration = way switch
            {
                "threshold" => new() { LeastHeight = 5000 * Scene.Noise },
                "window" => new() { Ignore = [new(10.1, 10.3)] },
                "removed" => new() { Edits = [new() { Kind = PeakEditKind.Remove, TimeMin = 10.15 }] },
                _ => new()
                {
                    Events =
                    [
                        new()
                        {
                            Kind = TimedEventKind.IntegrationOff,
                            FromMin = 10.1,
                            ToMin = 10.3,
                        },
                    ],
                },
            },
        };

        var peaks = scene.Integrate(method.Integration);
        var verdict = RunEvaluator.Evaluate(new() { Peaks = peaks }, method, null, []).Suitability!;

        Assert.Equal(2, peaks.Count);
        Assert.False(verdict.Passed);
        Assert.Equal(1.25, verdict.Checks.Single().Value!.Value, 0.08);
    }

    [Fact]
    public void A_later_neighbour_that_is_left_out_of_a_table_counts_too()
    {
        Peak[] table =
        [
            new()
            {
                TimeMin = 4,
                Area = 900,
                WidthHalfMin = 0.1,
            },
            new()
            {
                TimeMin = 4.2,
                Area = 9,
                WidthHalfMin = 0.1,
            },
        ];
        var method = LeastResolution with { Integration = new() { LeastArea = 100 } };

        var verdict = RunEvaluator.Evaluate(Measurement.Of(table, method), method, null, []).Suitability!;

        Assert.Equal(1.18, verdict.Checks.Single().Value!.Value, 1e-9);
    }

    [Fact]
    public void Signal_to_noise_does_not_take_the_quieter_side()
    {
        var random = new Random(3);
        var scene = Scene
            .Of([.. Enumerable.Range(1, 12).Select(i => Scene.Peak(2 * i, 0.02, 1000))])
            .With((time, signal) => signal + (time % 4 > 2 ? Normal.Sample(random, 0, Math.Sqrt(8) * Scene.Noise) : 0));

        var tall = scene.Integrate().Where(peak => peak.Height > 500 * Scene.Noise);

        // One side has three times the noise, and 71 points of it span 4.76 standard deviations (Tippett, 1925).
        Assert.Equal(2 * 1000 / (3 * 4.76), tall.Select(peak => peak.SignalToNoise).Median(), 15.0);
    }

    [Fact]
    public void With_a_blank_the_noise_is_the_blanks()
    {
        var scene = Scene.Of([.. Enumerable.Range(1, 25).Select(minute => Scene.Peak(minute, 0.02, 1000))]);
        var blank = Scene.Of(Scene.Detector, [], 2).Trace;

        var peaks = PeakIntegrator.Integrate(scene.Trace, Technique.GcProgrammed, new(), blank).Peaks;

        // 141 points span 5.25 standard deviations. The difference of the two traces would give 29% less.
        Assert.Equal(2 * 1000 / 5.25, peaks.Select(peak => peak.SignalToNoise).Median(), 25.0);
    }
}
