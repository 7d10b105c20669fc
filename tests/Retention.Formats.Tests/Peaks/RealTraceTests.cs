using System.Text.Json.Nodes;
using MathNet.Numerics.Statistics;
using Retention.Science;
using Retention.Science.Peaks;

namespace Retention.Formats.Tests.Peaks;

/// <summary>Default settings on real instruments' files.</summary>
public class RealTraceTests(ITestOutputHelper output)
{
    [Fact]
    public void Areas_agree_with_the_vendors_own_integration()
    {
        var medians = new List<double>();
        foreach (
            var entry in JsonNode
                .Parse(File.ReadAllText(Checkout.Corpus("manifest.json")))!
                .AsArray()
                .Where(entry => (bool)entry!["integrationReference"]!)
        )
        {
            var peaks = Integrate((string)entry!["path"]!, (int)entry["channel"]!);
            var listed = entry["vendorPeaks"]!
                .AsArray()
                .Select(peak =>
                    (Time: (double)peak!["timeMin"]!, Area: (double)peak["area"]! * (double)entry["areaFactor"]!)
                )
                .ToList();
            var differences = new List<double>();
            foreach (var (time, area) in listed.Where(peak => peak.Area >= listed.Max(other => other.Area) / 100))
            {
                var ours = peaks.MinBy(peak => Math.Abs(peak.TimeMin - time))!;
                Assert.Equal(time, ours.TimeMin, 0.06);
                differences.Add(100 * Math.Abs(ours.Area!.Value / area - 1));
            }
            medians.Add(differences.Median());
            output.WriteLine($"{entry["path"]}: {differences.Count} peaks, median difference {medians[^1]:0.00}%");
        }
        Assert.InRange(medians.Median(), 0, 1);
        Assert.InRange(medians.QuantileCustom(0.8, QuantileDefinition.R1), 0, 2);
    }

    [Theory]
    [InlineData("ezchrom-asc/ce-lif-007.dat.asc")]
    [InlineData("ezchrom-asc/ce-lif-008.asc")]
    public void An_electropherogram_has_its_three_peaks_of_very_different_widths(string path) =>
        Assert.Equal([4, 6, 9], Integrate(path, 0).Select(peak => Math.Round(peak.TimeMin)));

    [Theory]
    [InlineData("andi-chrom/HP-CH.CDF")]
    [InlineData("andi-chrom/tgntpe41.cdf")]
    [InlineData("shimadzu-txt/lcsolution-sample-7.txt")]
    public void Peaks_are_not_taken_for_noise_where_little_baseline_is_left(string path)
    {
        var whole = Recording.Read(SourceFile.Open(Checkout.Corpus(path))).Channels[0].Trace;
        double Noise(int fromPercent, int toPercent)
        {
            var part = (whole.Count * fromPercent / 100)..(whole.Count * toPercent / 100);
            return PeakIntegrator
                .Integrate(new(whole.TimesMin[part], whole.Signal[part]), Technique.LcGradient, new())
                .Noise!.Value;
        }

        Assert.All([Noise(0, 97), Noise(3, 100), Noise(0, 90), Noise(10, 70)], noise =>
            Assert.InRange(noise / Noise(0, 100), 0.25, 4)
        );
    }

    private static IReadOnlyList<Peak> Integrate(string path, int channel) =>
        PeakIntegrator
            .Integrate(
                Recording.Read(SourceFile.Open(Checkout.Corpus(path))).Channels[channel].Trace,
                Technique.LcGradient,
                new()
            )
            .Peaks;
}
