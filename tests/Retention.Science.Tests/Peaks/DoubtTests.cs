using MathNet.Numerics.Statistics;
using Retention.Science.Peaks;

namespace Retention.Science.Tests.Peaks;

/// <summary>The stated uncertainty of an area against its actual error, and the flag for a doubtful baseline.</summary>
public class DoubtTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData("resolved")]
    [InlineData("faint")]
    [InlineData("filtered noise")]
    [InlineData("counting noise")]
    [InlineData("hump")]
    [InlineData("solvent tail")]
    public void Two_uncertainties_cover_the_error_and_are_not_far_too_wide(string kind)
    {
        var scores = new List<double>();
        for (var seed = 1; seed <= 4; seed++)
        {
            var scene = new Scenes(seed).Make(kind);
            scores.AddRange(
                scene.Peaks.Zip(scene.Integrate(), (truth, peak) =>
                    Math.Abs(peak.Area!.Value - truth.Area) / peak.AreaUncertainty!.Value
                )
            );
        }

        var covered = scores.Count(score => score < 2) / (double)scores.Count;
        output.WriteLine(
            $"{kind}: {covered:P0} of {scores.Count} within two uncertainties, median {scores.Median():0.00}"
        );
        Assert.InRange(covered, 0.85, 1);
        // A normal error has a median of 0.67 uncertainties.
        Assert.InRange(scores.Median(), 0.2, 1);
    }

    [Fact]
    public void A_peak_on_a_restless_baseline_is_doubtful_and_a_far_taller_one_is_not()
    {
        var scene = Scene
            .Of(Scene.Peak(10, 0.03, 1000), Scene.Peak(20, 0.03, 200_000))
            .With((time, signal) => signal + 1.5 * Math.Sin(11 * time) + Math.Sin(17.3 * time));

        var peaks = scene.Integrate();
        Peak At(double timeMin) => peaks.MinBy(peak => Math.Abs(peak.TimeMin - timeMin))!;

        Assert.Contains(PeakFlags.DoubtfulBaseline, At(10).Flags);
        Assert.InRange(Math.Abs(At(10).Area!.Value - scene.Peaks[0].Area), 0, 3 * At(10).AreaUncertainty!.Value);
        Assert.DoesNotContain(PeakFlags.DoubtfulBaseline, At(20).Flags);
    }

    [Fact]
    public void Fitted_and_manual_peaks_have_an_uncertainty_too()
    {
        var scene = Scene.Of(Scene.Peak(5, 0.03, 2000), Scene.Peak(10, 0.03, 2000), Scene.Peak(10.1, 0.03, 2000));

        var peaks = scene.Integrate(
            new() { Deconvolve = true, Edits = [new() { Kind = PeakEditKind.Split, TimeMin = 5.01 }] }
        );

        Assert.Equal(4, peaks.Count);
        Assert.All(peaks, peak => Assert.InRange(peak.AreaUncertainty!.Value / peak.Area!.Value, 1e-5, 0.01));
    }
}
