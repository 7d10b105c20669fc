using System.Text.Json;
using Retention.Science.Peaks;
using static Retention.Science.Tests.Peaks.MeasureTests;

namespace Retention.Science.Tests.Peaks;

public class EditTests
{
    // A lone peak and a fused pair, all of one area, on a level baseline at 10.
    private static readonly Scene Three = Scene.Of(
        Scene.Detector with
        {
            Baseline = _ => 10,
        },
        [Scene.Peak(5, 0.03, 2000), Scene.Peak(10, 0.03, 2000), Scene.Peak(10.12, 0.03, 2000)],
        1
    );

    private static double Area => Three.Peaks[0].Area;

    private static IReadOnlyList<Peak> After(params PeakEdit[] edits) => Three.Integrate(new() { Edits = edits });

    [Fact]
    public void Removing_a_peak_leaves_the_others_their_areas()
    {
        var peaks = After(new PeakEdit { Kind = PeakEditKind.Remove, TimeMin = 5.02 });

        Assert.Equal(After().Skip(1).Select(peak => peak.Area), peaks.Select(peak => peak.Area));
        Near(50, peaks[0].AreaPercent, 1);
    }

    [Fact]
    public void An_added_peak_is_measured_between_its_limits()
    {
        var peaks = After(
            new() { Kind = PeakEditKind.Remove, TimeMin = 5 },
            new()
            {
                Kind = PeakEditKind.Add,
                StartMin = 4.8,
                EndMin = 5.2,
                StartSignal = 10,
                EndSignal = 10,
            }
        );

        Near(Area, peaks[0].Area, 0.1);
        Assert.Equal([PeakFlags.Manual], peaks[0].Flags);
    }

    [Fact]
    public void A_split_one_deviation_after_the_apex_leaves_84_percent_before_it()
    {
        var peaks = After(new PeakEdit { Kind = PeakEditKind.Split, TimeMin = 5.03 });

        Near(0.8413 * Area, peaks[0].Area, 0.2);
        Near(0.1587 * Area, peaks[1].Area, 0.6);
    }

    [Fact]
    public void Merged_peaks_have_the_sum_of_their_areas() =>
        Near(
            2 * Area,
            After(
                new PeakEdit
                {
                    Kind = PeakEditKind.Merge,
                    StartMin = 9.9,
                    EndMin = 10.2,
                }
            )[^1].Area,
            0.1
        );

    [Fact]
    public void A_neighbour_follows_a_shared_limit()
    {
        var peaks = After(
            new PeakEdit
            {
                Kind = PeakEditKind.MoveLimits,
                TimeMin = 10,
                EndMin = 10.03,
            }
        );

        Assert.Equal(peaks[1].EndMin, peaks[2].StartMin);
        Near((0.8413 + 0.0013) * Area, peaks[1].Area, 0.2);
        Near(2 * Area, peaks[1].Area + peaks[2].Area, 0.1);
    }

    [Fact]
    public void A_lowered_baseline_adds_the_strip_under_it()
    {
        var peak = After(
            new PeakEdit
            {
                Kind = PeakEditKind.MoveBaseline,
                StartMin = 4.7,
                EndMin = 5.3,
                StartSignal = 9,
                EndSignal = 9,
            }
        )[0];

        Near(Area + 60 * (peak.EndMin - peak.StartMin)!.Value, peak.Area, 0.1);
    }

    [Fact]
    public void A_change_that_does_not_fit_is_reported_and_the_rest_apply()
    {
        PeakEdit[] edits =
        [
            new() { Kind = PeakEditKind.Remove, TimeMin = 20 },
            new() { Kind = PeakEditKind.Remove, TimeMin = 5 },
        ];

        var result = PeakIntegrator.Integrate(Three.Trace, Technique.GcProgrammed, new() { Edits = edits });

        Assert.Equal(2, result.Peaks.Count);
        Assert.Equal([edits[0]], result.UnappliedEdits);
        Assert.Contains("no peak at that time", Assert.Single(result.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Changes_are_data_that_replay_on_a_fitted_integration()
    {
        var stored = """{"deconvolve":true,"edits":[{"kind":"merge","startMin":9.9,"endMin":10.2}]}""";

        var peak = Three.Integrate(JsonSerializer.Deserialize<IntegrationSettings>(stored, ResultJson.Options))[^1];

        Near(2 * Area, peak.Area, 0.2);
        Assert.Equal([PeakFlags.Manual], peak.Flags);
    }
}
