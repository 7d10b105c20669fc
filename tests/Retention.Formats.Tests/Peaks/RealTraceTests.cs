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
        var files = new List<List<double>>();
        foreach (var (folder, entry) in Entries().Where(file => (bool?)file.Entry["integrationReference"] == true))
        {
            var peaks = Integrate($"{folder}/{entry["path"]}", (int)entry["channel"]!);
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
            files.Add(differences);
            output.WriteLine(
                $"{entry["path"]}: {differences.Count} peaks, median {Quantile(differences, 0.5):0.00}%, "
                    + $"{differences.Count(difference => difference <= 5)} within 5%, worst {differences.Max():0.0}%"
            );
        }
        var medians = files.ConvertAll(file => Quantile(file, 0.5));
        var closeShare = files.Average(file => file.Count(difference => difference <= 5) / (double)file.Count);
        output.WriteLine($"{files.Count} files: median {Quantile(medians, 0.5):0.00}%, {closeShare:P1} within 5%");
        Assert.InRange(Quantile(medians, 0.5), 0, 1);
        Assert.InRange(Quantile(medians, 0.8), 0, 3);
        Assert.InRange(closeShare, 0.82, 1);
    }

    [Theory]
    [InlineData("gradient")]
    [InlineData("sah")]
    public void Standards_have_areas_in_proportion_to_their_amounts(string name)
    {
        var responses = new List<double>();
        var limit = 0.0;
        foreach (var (folder, entry) in Entries().Where(file => (string?)file.Entry["series"]?["name"] == name))
        {
            var level = entry["series"]!;
            var peaks = Integrate($"{folder}/{entry["path"]}", (int)entry["channel"]!);
            var analyte = peaks.MinBy(peak => Math.Abs(peak.TimeMin - (double)level["timeMin"]!))!;
            responses.Add(analyte.Area!.Value / (double)level["amount"]!);
            limit = (double)level["mostRsdPercent"]!;
        }
        Assert.SkipWhen(responses.Count == 0, "The corpus has no such series.");
        var rsd = 100 * responses.StandardDeviation() / responses.Mean();
        output.WriteLine($"{name}: {responses.Count} standards, RSD of area per amount {rsd:0.0}%");
        Assert.InRange(rsd, 0, limit);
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

    private static double Quantile(List<double> values, double share) =>
        values.QuantileCustom(share, QuantileDefinition.R1);

    private static IEnumerable<(string Folder, JsonNode Entry)> Entries() =>
        from folder in (string[])[".", "../field"]
        let manifest = Checkout.Corpus($"{folder}/manifest.json")
        where File.Exists(manifest)
        from entry in JsonNode.Parse(File.ReadAllText(manifest))!.AsArray()
        select (folder, entry!);

    private static IReadOnlyList<Peak> Integrate(string path, int channel) =>
        PeakIntegrator
            .Integrate(
                Recording.Read(SourceFile.Open(Checkout.Corpus(path))).Channels[channel].Trace,
                Technique.LcGradient,
                new()
            )
            .Peaks;
}
