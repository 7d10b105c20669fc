using Retention.Science.Peaks;
using Retention.Science.Simulation;
using static Retention.Science.Tests.Peaks.MeasureTests;

namespace Retention.Science.Tests.Peaks;

public class TimedEventTests
{
    private static readonly SimulatedDetector Level = Scene.Detector with { Baseline = _ => 10 };

    // A lone peak, and a pair four deviations apart; all 40 high.
    private static readonly Scene Three = Scene.Of(
        Level,
        [Scene.Peak(5, 0.03, 2000), Scene.Peak(10, 0.03, 2000), Scene.Peak(10.12, 0.03, 2000)],
        1
    );

    private static double Area => Three.Peaks[0].Area;

    [Fact]
    public void Integration_off_hides_its_peaks_and_ends_their_neighbours()
    {
        var peak = Assert.Single(
            Three.Integrate(
                new()
                {
                    Events =
                    [
                        Event(TimedEventKind.IntegrationOff, 0, 6),
                        Event(TimedEventKind.IntegrationOff, 10.06, 99),
                    ],
                }
            )
        );

        Assert.Equal(10, peak.TimeMin, 0.005);
        Assert.Equal(10.06, peak.EndMin!.Value, 0.002);
        Near(Area, peak.Area, 1);
    }

    [Fact]
    public void Valley_to_valley_lifts_the_baseline_to_the_valley()
    {
        var peaks = With(Three, TimedEventKind.ValleyToValley, 9, 11);
        var valley = 2 * 40 * Math.Exp(-2);

        Near(Area, peaks[0].Area, 0.2);
        Near(10 + valley, peaks[1].Baseline[^1].Signal, 0.5);
        Near(10 + valley, peaks[2].Baseline[0].Signal, 0.5);
        Assert.InRange(peaks[1].Area!.Value, 0.5 * Area, 0.8 * Area);
    }

    [Fact]
    public void A_held_baseline_stays_level_under_a_drift_up_to_the_end_of_its_range()
    {
        var scene = Scene.Of(Level with { Baseline = time => 10 + 2 * time }, [Scene.Peak(5, 0.03, 2000)], 1);

        var peak = Assert.Single(With(scene, TimedEventKind.HoldBaseline, 4.8, 5.2));

        Assert.All(peak.Baseline, corner => Near(19.6, corner.Signal, 0.2));
        Near(Area + 60 * 0.4 * 0.8 / 2, peak.Area, 0.6);
    }

    [Fact]
    public void A_forced_baseline_runs_from_signal_to_signal()
    {
        var peak = With(Three, TimedEventKind.ForceBaseline, 4.94, 5.06)[0];

        // A Gaussian within two deviations, less the rectangle under its height there.
        Near(0.9545 * Area - 60 * 0.12 * 40 * Math.Exp(-2), peak.Area, 0.7);
    }

    [Fact]
    public void A_baseline_that_is_forced_onto_a_flank_is_doubtful()
    {
        Assert.Contains(PeakFlags.DoubtfulBaseline, With(Three, TimedEventKind.ForceBaseline, 4.96, 5.5)[0].Flags);
        Assert.Empty(With(Three, TimedEventKind.ForceBaseline, 4.7, 5.5)[0].Flags);
    }

    [Theory]
    [InlineData(TimedEventKind.HoldBaseline, 5, 11)]
    [InlineData(TimedEventKind.ForceBaseline, 5, 10.12)]
    public void A_peak_under_a_held_or_forced_baseline_gets_a_warning(TimedEventKind kind, double fromMin, double toMin)
    {
        var scene = Scene.Of(
            Level,
            [Scene.Peak(5, 0.03, 2000), Scene.Peak(7, 0.03, 500), Scene.Peak(10.12, 0.03, 2000)],
            1
        );
        Integration Between(double from, double to) =>
            PeakIntegrator.Integrate(scene.Trace, Technique.LcGradient, new() { Events = [Event(kind, from, to)] });

        var onTops = Between(fromMin, toMin);

        Assert.DoesNotContain(onTops.Peaks, peak => Math.Abs(peak.TimeMin - 7) < 0.1);
        Assert.Matches(@"under a held or forced baseline.* (7|7\.00\d|6\.99\d)\b", Assert.Single(onTops.Warnings));
        Assert.Empty(Between(4, 11).Warnings);
    }

    [Theory]
    [InlineData(270, "after the run")]
    [InlineData(0, "the whole run")]
    public void An_ignored_window_in_seconds_gets_a_warning(double fromMin, string words)
    {
        var result = PeakIntegrator.Integrate(
            Three.Trace,
            Technique.LcGradient,
            new() { Ignore = [new(fromMin, 330)] }
        );

        Assert.Contains(words, Assert.Single(result.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Valley_to_valley_on_half_of_a_fused_pair_is_doubtful()
    {
        var pair = Scene.Of(Scene.Peak(5, 0.03, 5000), Scene.Peak(5.11, 0.03, 5000));

        Assert.Contains(PeakFlags.DoubtfulBaseline, With(pair, TimedEventKind.ValleyToValley, 4, 5.05)[0].Flags);
        Assert.DoesNotContain(PeakFlags.DoubtfulBaseline, With(pair, TimedEventKind.ValleyToValley, 4, 6)[0].Flags);
    }

    [Theory]
    [InlineData(TimedEventKind.ValleyToValley, 270, "outside the run")]
    [InlineData(TimedEventKind.IntegrationOff, 0, "the whole run")]
    public void An_event_in_seconds_gets_a_warning(TimedEventKind kind, double fromMin, string words)
    {
        var result = PeakIntegrator.Integrate(
            Three.Trace,
            Technique.LcGradient,
            new() { Events = [Event(kind, fromMin, 330)] }
        );

        Assert.Contains(words, Assert.Single(result.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Drop_divides_a_rider_by_a_perpendicular()
    {
        var scene = Scene.Of(Level, [Scene.Peak(5, 0.03, 200_000, tailMin: 0.2), Scene.Peak(6, 0.015, 3000)], 1);

        var skimmed = scene.Integrate();
        var dropped = With(scene, TimedEventKind.Drop, 5.5, 7);

        Assert.Contains(PeakFlags.Skimmed, skimmed[1].Flags);
        Assert.Contains(PeakFlags.Fused, dropped[1].Flags);
        Assert.Equal(dropped[0].EndMin, dropped[1].StartMin);
        Near(skimmed.Sum(peak => peak.Area!.Value), dropped.Sum(peak => peak.Area), 0.01);
    }

    [Fact]
    public void Skim_takes_the_lower_of_a_pair_off_the_taller()
    {
        var scene = Scene.Of(Level, [Scene.Peak(10, 0.03, 4000), Scene.Peak(10.12, 0.03, 1500)], 1);

        var peaks = With(scene, TimedEventKind.Skim, 9, 11);

        Assert.Contains(PeakFlags.Skimmed, peaks[1].Flags);
        Assert.InRange(peaks[1].Area!.Value / scene.Peaks[1].Area, 0.4, 0.8);
        Near(scene.Peaks.Sum(peak => peak.Area), peaks.Sum(peak => peak.Area), 0.2);
    }

    [Fact]
    public void Thresholds_replace_the_methods_own_in_their_range()
    {
        var peaks = Three.Integrate(
            new() { LeastHeight = 100, Events = [Event(TimedEventKind.Thresholds, 4, 6) with { LeastHeight = 1 }] }
        );

        Assert.Equal(5, Assert.Single(peaks).TimeMin, 0.005);
    }

    [Theory]
    [InlineData(TimedEventKind.IntegrationOff)]
    [InlineData(TimedEventKind.ValleyToValley)]
    [InlineData(TimedEventKind.HoldBaseline)]
    [InlineData(TimedEventKind.ForceBaseline)]
    [InlineData(TimedEventKind.Drop)]
    [InlineData(TimedEventKind.Skim)]
    public void An_event_may_start_and_end_anywhere(TimedEventKind kind)
    {
        var random = new Random(1);
        var scene = Scene.Of(
            Level with
            {
                Minutes = 2,
            },
            [.. Enumerable.Range(0, 8).Select(i => Scene.Peak(0.5 + 0.11 * i, 0.025, 300 * (1 + i % 3)))],
            1
        );

        Assert.Equal(scene.Integrate().Select(peak => peak.Area), With(scene, kind, 40, 50).Select(peak => peak.Area));
        for (var trial = 0; trial < 60; trial++)
        {
            var fromMin = 2 * random.NextDouble() - 0.3;
            var peaks = With(scene, kind, fromMin, fromMin + Math.Pow(10, -3 * random.NextDouble()));

            Assert.All(peaks, peak =>
                Assert.True(peak.Area > 0 && peak.StartMin <= peak.TimeMin && peak.TimeMin <= peak.EndMin)
            );
            var standing = peaks.Where(peak => !peak.Flags.Contains(PeakFlags.Skimmed)).ToList();
            Assert.All(standing.Zip(standing.Skip(1)), pair => Assert.True(pair.First.EndMin <= pair.Second.StartMin));
        }
    }

    [Fact]
    public void Impossible_events_are_refused_by_place()
    {
        static void Refused(string words, params TimedEvent[] events) =>
            Assert.Contains(
                words,
                Assert.Throws<InputException>(() => Three.Integrate(new() { Events = events })).Message,
                StringComparison.Ordinal
            );

        Refused("events[1].fromMin", Event(TimedEventKind.Drop, 3, 2));
        Refused("thresholds needs", Event(TimedEventKind.Thresholds, 1, 2));
        Refused("takes no threshold", Event(TimedEventKind.Skim, 1, 2) with { LeastArea = 1 });
        Refused(
            "overlaps event 1",
            Event(TimedEventKind.HoldBaseline, 1, 3),
            Event(TimedEventKind.ValleyToValley, 2, 4)
        );
    }

    private static TimedEvent Event(TimedEventKind kind, double fromMin, double toMin) =>
        new()
        {
            Kind = kind,
            FromMin = fromMin,
            ToMin = toMin,
        };

    private static IReadOnlyList<Peak> With(Scene scene, TimedEventKind kind, double fromMin, double toMin) =>
        scene.Integrate(new() { Events = [Event(kind, fromMin, toMin)] });
}
