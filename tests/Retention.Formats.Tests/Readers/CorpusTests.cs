using System.Text.Json.Nodes;
using Retention.Science;

namespace Retention.Formats.Tests.Readers;

/// <summary>
/// Real files, against the answers that their manifest took from other readers and from the vendors' reports.
/// </summary>
public class CorpusTests
{
    [Theory]
    [InlineData(".")]
    [InlineData("../field")]
    public void Real_files_give_the_known_traces_and_peaks(string corpus)
    {
        Assert.All(Entries(corpus), entry =>
        {
            var channel = Recording.Read(SourceFile.Open(Checkout.Corpus($"{corpus}/{entry["path"]}"))).Channels[
                (int)entry["channel"]!
            ];
            double Truth(string field) => (double)entry["truth"]![field]!;
            var times = channel.Trace.TimesMin.ToArray();
            var signal = channel.Trace.Signal.ToArray();
            var step = times[1] - times[0];
            var level = 1e-5 * signal.Max(Math.Abs);

            Assert.Equal(Truth("points"), signal.Length);
            Assert.Equal(Truth("firstTimeMin"), times[0], 2 * step);
            Assert.Equal(Truth("lastTimeMin"), times[^1], 2 * step);
            Assert.Equal(Truth("signalMin"), signal.Min(), level);
            Assert.Equal(Truth("signalMax"), signal.Max(), level);
            Assert.All(entry["vendorPeaks"]?.AsArray() ?? [], peak =>
                Assert.Contains(channel.VendorPeaks, read =>
                    Math.Abs(read.TimeMin - (double)peak!["timeMin"]!) < 0.002
                    && Math.Abs(read.Area!.Value - (double)peak["area"]!) <= Math.Abs(read.Area.Value) / 1000
                )
            );
        });
    }

    [Fact]
    public void Real_signal_files_that_lose_their_last_points_are_refused()
    {
        Assert.All(Entries().Where(entry => (string?)entry["format"] == "agilent-ch"), entry =>
        {
            var whole = File.ReadAllBytes(Checkout.Corpus((string)entry["path"]!)).AsSpan().TrimEnd((byte)0).ToArray();
            foreach (var length in (int[])[whole.Length - 64, whole.Length * 9 / 10])
                Assert.Throws<InputException>(() =>
                    Recording.Read(new SourceFile("cut", whole.AsMemory(0, length / 8 * 8)))
                );
        });
    }

    [Fact]
    public void A_real_mass_spectrometers_file_has_the_spectra_of_its_andi_copy()
    {
        Assert.SkipUnless(Directory.Exists(Checkout.Corpus("../spectra")), "No real runs with spectra.");
        static IEnumerable<Scans.Scan> Spectra(string name) =>
            Recording.Read(SourceFile.Open(Checkout.Corpus($"../spectra/fames/{name}"))).Channels[0].Scans!.Read();

        var pairs = Spectra("DATA.MS").Zip(Spectra("fames.cdf")).ToList();

        Assert.Equal(4989, pairs.Count);
        Assert.All(pairs, pair =>
        {
            Assert.True(pair.First.Intensities.SequenceEqual(pair.Second.Intensities));
            Assert.True(
                pair.First.Masses.Zip(pair.Second.Masses).All(mass => Math.Abs(mass.First - mass.Second) < 1e-3)
            );
        });
    }

    private static List<JsonNode> Entries(string corpus = ".")
    {
        var manifest = Checkout.Corpus($"{corpus}/manifest.json");
        Assert.SkipUnless(File.Exists(manifest), $"No real instrument files are listed in {manifest}.");
        List<JsonNode> entries =
        [
            .. JsonNode
                .Parse(File.ReadAllText(manifest))!
                .AsArray()
                .OfType<JsonNode>()
                .Where(entry => entry["truth"] is not null),
        ];
        Assert.NotEmpty(entries);
        return entries;
    }
}
