using Retention.Science.Analysis;
using Retention.Science.Electrophoresis;
using Retention.Science.Methods;
using Retention.Science.Peaks;
using Retention.Science.Tests.Indices;

namespace Retention.Science.Tests.Electrophoresis;

public class MarkerChoiceTests
{
    // The isoelectric point is 20 less half the time.
    private static readonly Method Focusing = new()
    {
        Technique = Technique.Cze,
        Electrophoresis = new()
        {
            Mode = ElectrophoresisMode.Focusing,
            Markers = [new(10, 20), new(7, 26), new(5, 30)],
        },
    };

    private static readonly Method Zone = new()
    {
        Technique = Technique.Cze,
        Conditions = new() { VoltageKV = 25 },
        Electrophoresis = new()
        {
            DetectorLengthCm = 50,
            TotalLengthCm = 60,
            FlowWindow = new(3.5, 4.5),
        },
    };

    [Theory]
    [InlineData(1)]
    [InlineData(1.015)]
    public void A_taller_peak_beside_a_marker_does_not_take_its_place(double stretch)
    {
        var run = Runs.Of(
            Peak(20 * stretch, 10),
            Peak(25.6 * stretch, 60),
            Peak(26 * stretch, 10),
            Peak(30 * stretch, 10)
        );

        var result = Runs.Evaluate(run, Focusing);

        Assert.Equal(7.2, result.Peaks[1].IsoelectricPoint!.Value, 1e-9);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void Two_peaks_that_fit_a_marker_alike_are_reported()
    {
        var result = Runs.Evaluate(Runs.Of(Peak(20, 10), Peak(25.9, 10), Peak(26.1, 12), Peak(30, 10)), Focusing);

        Assert.Contains("The marker 7 is taken to be", Assert.Single(result.Warnings));
        Assert.All(result.Peaks, peak => Assert.Contains(ResultFlags.AmbiguousMarker, peak.Flags));
    }

    [Fact]
    public void A_second_peak_in_the_flow_window_is_reported_and_enters_the_uncertainty()
    {
        var result = Runs.Evaluate(Measurement.Of([Peak(4, 10), Peak(4.4, 50), Peak(5, 50)], Zone), Zone);

        // l L/V is 200 in the mobility's unit times minutes.
        Assert.Equal(200 / 5.0 - 200 / 4.0, result.Peaks[2].Mobility!.Value, 1e-9);
        Assert.InRange(result.Peaks[2].MobilityUncertainty!.Value, 200 / 4.0 - 200 / 4.4, 6);
        Assert.Contains(ResultFlags.AmbiguousMarker, result.Peaks[2].Flags);
        Assert.Contains("could be at 4.4 min", Assert.Single(result.Warnings));
    }

    [Fact]
    public void A_trace_of_impurity_in_the_flow_window_is_no_rival()
    {
        var result = Runs.Evaluate(Measurement.Of([Peak(4, 0.2), Peak(4.3, 50)], Zone), Zone);

        Assert.Equal(4.3, result.Migration!.FlowMarkerMin);
        Assert.Empty(result.Warnings);
    }

    private static Peak Peak(double time, double height) => new() { TimeMin = time, Height = height };
}
