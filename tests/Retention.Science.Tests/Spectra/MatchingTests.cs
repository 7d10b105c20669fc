using System.Text.Json;
using Retention.Science.Spectra;

namespace Retention.Science.Tests.Spectra;

public sealed class MatchingTests
{
    [Fact]
    public void Ions_are_binned_to_nominal_masses_and_scaled_to_the_base_peak() =>
        Assert.Equal(
            "57:9999 282:2500 478:25",
            MassSpectrum
                .Of([478.55, 57.07, 56.9, 281.75, 60, double.NaN, 1e9], [1, 300, 100, 100, -5, 7, 7])!
                .ToString()
        );

    [Fact]
    public void A_spectrum_reads_back_from_JSON_and_a_bad_one_is_refused()
    {
        var json = JsonSerializer.Serialize(SimulatedRun.Limonene, ResultJson.Options);

        Assert.Equal(SimulatedRun.Limonene, JsonSerializer.Deserialize<MassSpectrum>(json, ResultJson.Options));
        Assert.All(["\"\"", "\"41\"", "\"41:x\"", "\"41:0\"", "\"41:1:2\"", "7"], text =>
            Assert.Throws<JsonException>(() => JsonSerializer.Deserialize<MassSpectrum>(text, ResultJson.Options))
        );
    }

    [Fact]
    public void The_match_is_three_parts_cosine_and_one_part_reverse_cosine()
    {
        // Weights of mass times root intensity: (100, 100, 150) against (100, 200, 0), in units of the base peak's
        // root.
        var measured = MassSpectrum.Parse("100:400 200:100 300:100");
        var reference = MassSpectrum.Parse("100:400 200:400");
        var cosine = 30_000 / Math.Sqrt(42_500 * 50_000.0);
        var reverse = 30_000 / Math.Sqrt(20_000 * 50_000.0);

        Assert.Equal(0.75 * cosine + 0.25 * reverse, SpectrumMatcher.Match(measured, reference), 1e-4);
    }

    [Fact]
    public void Masses_that_one_side_did_not_scan_do_not_count()
    {
        var measured = MassSpectrum.Parse("73:100 86:40 147:60 217:30");
        var reference = MassSpectrum.Parse("86:40 147:60 217:30 450:20");

        Assert.Equal(1, new SpectrumMatcher(measured, new(50, 400)).Match(reference), 1e-4);
        Assert.InRange(new SpectrumMatcher(measured, new(50, 500)).Match(reference), 0.5, 0.8);
    }

    [Theory]
    [InlineData(1, 35, 700, 0.7)]
    [InlineData(2, 70, 300, 0.7)]
    [InlineData(3, 50, 600, 0.4)]
    public void The_index_finds_exactly_what_comparing_with_every_reference_does(
        int seed,
        int first,
        int last,
        double minMatch
    )
    {
        var random = new Random(seed);
        double[][] families =
        [
            .. Enumerable
                .Range(0, 20)
                .Select(_ =>
                    Enumerable.Range(0, random.Next(2, 150)).Select(_ => (double)random.Next(30, 700)).ToArray()
                ),
        ];
        MassSpectrum Member(int i) =>
            MassSpectrum.Of(
                families[i % 20],
                Array.ConvertAll(families[i % 20], _ => Math.Pow(random.NextDouble(), 3))
            )!;
        MassSpectrum[] references = [.. Enumerable.Range(0, 1001).Select(Member)];
        MassSpectrum[] measured = [.. Enumerable.Range(0, 40).Select(Member), MassSpectrum.Parse("18:100")];
        var range = new MassRange(first, last);

        var hits = new SpectrumIndex(references).Search(measured, range, minMatch);

        Assert.InRange(hits.Sum(found => found.Count), 200, 10_000);
        foreach (var (i, spectrum) in measured.Index())
        {
            var matcher = new SpectrumMatcher(spectrum, range);
            var all = references.Select((reference, position) => new SpectrumHit(position, matcher.Match(reference)));
            Assert.Equal(all.Where(hit => hit.Match >= minMatch), hits[i]);
        }
    }
}
