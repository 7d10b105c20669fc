using Retention.Science.Peaks;
using Retention.Science.Signals;
using static Retention.Science.Tests.Peaks.MeasureTests;

namespace Retention.Science.Tests.Peaks;

public class SettingsTests
{
    // Heights of 1, 10 and 4; areas of 3, 15 and 120.
    private static readonly Scene Three = Scene.Of(
        Scene.Peak(5, 0.02, 50),
        Scene.Peak(10, 0.01, 500),
        Scene.Peak(15, 0.2, 200)
    );

    [Fact]
    public void Thresholds_and_windows_leave_peaks_out()
    {
        double[] Times(IntegrationSettings settings) =>
            [.. Three.Integrate(settings).Select(peak => Math.Round(peak.TimeMin))];

        Assert.Equal([5, 10, 15], Times(new()));
        Assert.Equal([10], Times(new() { LeastHeight = 5 }));
        Assert.Equal([15], Times(new() { LeastArea = 20 }));
        Assert.Equal([10, 15], Times(new() { LeastSignalToNoise = 35 }));
        Assert.Equal([5, 15], Times(new() { Ignore = [new(9, 11)] }));
    }

    [Fact]
    public void Area_percent_counts_only_what_is_reported() =>
        Near(100, Assert.Single(Three.Integrate(new() { LeastArea = 20 })).AreaPercent, 1e-9);

    [Fact]
    public void Negative_peaks_have_positive_areas_under_the_recorded_baseline()
    {
        var upright = Three.Integrate();
        var inverted = Three.With((_, signal) => 100 - signal).Integrate(new() { NegativePeaks = true });

        Assert.Equal(3, inverted.Count);
        Near(upright[1].Area!.Value, inverted[1].Area, 1e-5);
        Near(100 - upright[1].Baseline[0].Signal, inverted[1].Baseline[0].Signal, 1e-5);
    }

    [Fact]
    public void A_blank_at_another_rate_takes_its_ghost_peaks_away()
    {
        var blank = (Scene.Detector with { Hertz = 25 }).Record([Three.Peaks[0]], 2);

        var peaks = PeakIntegrator.Integrate(Three.Trace, Technique.LcGradient, new(), blank).Peaks;

        Assert.Equal([10, 15], peaks.Select(peak => Math.Round(peak.TimeMin)));
        Near(Three.Peaks[1].Area, peaks[0].Area, 1);
    }

    [Fact]
    public void A_blank_that_is_short_gets_a_warning_and_one_elsewhere_is_refused()
    {
        Integration With(double fromMin) =>
            PeakIntegrator.Integrate(
                Three.Trace,
                Technique.LcGradient,
                new(),
                new Trace((double[])[fromMin, 50], (double[])[1, 1])
            );

        Assert.Contains("covers only 20 to 50 min", Assert.Single(With(20).Warnings), StringComparison.Ordinal);
        Assert.Throws<InputException>(() => With(40));
    }

    [Fact]
    public void Impossible_settings_are_refused_by_name()
    {
        void Refused(string place, IntegrationSettings settings) =>
            Assert.Contains(
                place,
                Assert.Throws<InputException>(() => Three.Integrate(settings)).Message,
                StringComparison.Ordinal
            );

        Refused("leastHeight", new() { LeastHeight = -1 });
        Refused("leastArea", new() { LeastArea = double.NaN });
        Refused("ignore[2]", new() { Ignore = [new(1, 2), new(4, 3)] });
        Refused("split needs timeMin", new() { Edits = [new() { Kind = PeakEditKind.Split }] });
    }

    [Fact]
    public void Impossible_traces_are_refused()
    {
        var times = Three.Trace.TimesMin.ToArray();
        times[100] = times[99];

        Assert.Contains(
            "point 101",
            Assert
                .Throws<InputException>(() => (Three with { Trace = new(times, Three.Trace.Signal) }).Integrate())
                .Message,
            StringComparison.Ordinal
        );
        Assert.Throws<InputException>(() => Three.With((time, signal) => time == 7 ? double.NaN : signal).Integrate());
    }
}
