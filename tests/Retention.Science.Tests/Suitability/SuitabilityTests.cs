using Retention.Science.Analysis;
using Retention.Science.Methods;
using Retention.Science.Peaks;
using Retention.Science.Suitability;
using Retention.Science.Tests.Indices;
using Retention.Science.Tests.Peaks;

namespace Retention.Science.Tests.Suitability;

public class SuitabilityTests
{
    [Theory]
    [InlineData(3, 0.41)]
    [InlineData(4, 0.59)]
    [InlineData(5, 0.73)]
    [InlineData(6, 0.85)]
    public void An_assays_largest_RSD_is_that_of_USP_621(int injections, double percent) =>
        Assert.Equal(percent, SuitabilityJudge.AssayRsdPercent(102, injections), 0.005);

    [Fact]
    public void The_verdict_names_each_limit_that_was_missed()
    {
        var run = Runs.Of(
            new Peak
            {
                TimeMin = 3,
                Name = "caffeine",
                Tailing = 2.1,
                Plates = 1500,
                SignalToNoise = 8,
                Resolution = 4,
            },
            new Peak { TimeMin = 3.2, Resolution = 1.2 }
        );
        var limits = new PeakLimits
        {
            Name = "caffeine",
            LeastResolution = 1.5,
            MostTailing = 1.8,
            LeastPlates = 2000,
            LeastRetentionFactor = 1,
            LeastSignalToNoise = 10,
        };
        var method = new Method
        {
            Indexing = new() { HoldUpTimeMin = 2 },
            Suitability = new() { Peaks = [limits, new() { Name = "theobromine" }] },
        };

        Assert.Equal(
            [
                "The resolution of caffeine is 1.2, below the limit of 1.5.",
                "The tailing of caffeine is 2.1, above the limit of 1.8.",
                "The plate number of caffeine is 1500, below the limit of 2000.",
                "The retention factor of caffeine is 0.5, below the limit of 1.",
                "The signal to noise of caffeine is 8, below the limit of 10.",
                "The presence of theobromine could not be measured.",
            ],
            Runs.Evaluate(run, method).Suitability!.Failures
        );
    }

    // The last two peaks are too close for the smaller to have a width at half height.
    [Theory]
    [InlineData("The resolution of the largest peak could not be measured.", 5.0, 10.0, 10.09)]
    [InlineData(null, 5.0, 10.0, 15.0, 15.08)]
    public void A_fused_neighbour_fails_the_resolution_though_the_other_side_is_clear(
        string? failure,
        params double[] times
    )
    {
        var scene = Scene.Of([.. times.Select(time => Scene.Peak(time, 0.03, time == 10 ? 3000 : 2000))]);
        var method = new Method { Suitability = new() { Peaks = [new() { LeastResolution = 1.5 }] } };

        var result = Runs.Evaluate(Measurement.Of(scene.Trace, method), method);

        Assert.Null(result.Peaks[^1].Resolution);
        Assert.Equal(failure, result.Suitability!.Failures.SingleOrDefault());
    }

    // The standard deviation of 100 + d x (-1, -1, 0, 1, 1) is d.
    [Theory]
    [InlineData(2.9, 5, null)]
    [InlineData(3.1, 5, "The response RSD (%) of the largest peak is 3.1, above the limit of 3.")]
    [InlineData(0.1, 4, "The number of injections is 4, below the limit of 5.")]
    public void Repeatability_needs_five_injections_within_three_percent(
        double deviation,
        int injections,
        string? failure
    )
    {
        List<Trial> trials =
        [
            .. ((int[])[-1, -1, 0, 1, 1])
                .Take(injections)
                .Select((sign, i) => new Trial(i + 1, [new() { TimeMin = 3, Area = 100 + sign * deviation }], new())),
        ];

        Assert.Equal(
            failure,
            SuitabilityJudge.Judge(trials, new Method(), areReplicates: true).Failures.SingleOrDefault()
        );
    }
}
