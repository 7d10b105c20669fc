using Retention.Science.Indices;
using Retention.Science.Methods;
using Retention.Science.Peaks;
using Retention.Science.Spectra;

namespace Retention.Science.Tests.Spectra;

public sealed class SpectralLadderTests
{
    [Fact]
    public void Alkanes_too_long_to_show_a_molecular_ion_are_numbered_by_spacing()
    {
        var peaks = Enumerable.Range(10, 20).Select(n => Member(n, Alkane(n, n <= 20 ? n : null)));

        AssertNumbers(Enumerable.Range(10, 20), HomologousSeries.Alkanes, peaks);
    }

    [Theory]
    [InlineData(10, 9)]
    [InlineData(14, 13)]
    [InlineData(14, 19)]
    [InlineData(17, 18)]
    public void One_misleading_molecular_ion_is_overruled_by_the_spacing(int member, int shown)
    {
        var peaks = Enumerable.Range(10, 8).Select(n => Member(n, Alkane(n, n == member ? shown : n)));

        AssertNumbers(Enumerable.Range(10, 8), HomologousSeries.Alkanes, peaks);
    }

    [Fact]
    public void Whichever_molecular_ions_are_missing_and_whichever_one_is_off_no_member_is_misnumbered()
    {
        var random = new Random(1);
        var complete = 0;
        for (var trial = 0; trial < 200; trial++)
        {
            var wrong = random.Next(10, 30);
            var off = random.Next(2) * 2 - 1;
            int? Shown(int n) => random.NextDouble() < 0.4 ? null : n + (n == wrong ? off : 0);

            var found = SpectralLadder.Find(
                [.. Enumerable.Range(10, 20).Select(n => Member(n, Alkane(n, Shown(n))))],
                new Method()
            );

            Assert.All(found?.Members ?? [], member => Assert.Equal(TimeOf(member.Carbon), member.Peak.TimeMin));
            complete += found?.Members.Count == 20 ? 1 : 0;
        }
        Assert.InRange(complete, 190, 200);
    }

    [Fact]
    public void Even_esters_are_numbered_in_steps_of_two_without_their_odd_impurities()
    {
        var peaks = Enumerable
            .Range(8, 13)
            .Select(n =>
                Member(n, MassSpectrum.Parse($"74:1000 87:600 {14 * n + 3}:80 {14 * n + 46}:50")) with
                {
                    Area = n % 2 == 0 ? 100 : 1,
                }
            );

        AssertNumbers([8, 10, 12, 14, 16, 18, 20], HomologousSeries.MethylEsters, peaks);
    }

    [Fact]
    public void Other_compounds_are_passed_over_however_large()
    {
        var peaks = Enumerable
            .Range(10, 6)
            .SelectMany(n =>
                new[] { Member(n, Alkane(n, n)), Member(n + 0.5, SimulatedRun.Cineole) with { Area = 1e5 } }
            );

        AssertNumbers(Enumerable.Range(10, 6), HomologousSeries.Alkanes, peaks);
    }

    [Fact]
    public void Three_molecular_ions_are_no_ladder() =>
        Assert.Null(
            SpectralLadder.Find(
                [.. Enumerable.Range(10, 8).Select(n => Member(n, Alkane(n, n < 13 ? n : null)))],
                new Method()
            )
        );

    private static double TimeOf(double carbon) => 12 * Math.Log(carbon / 7);

    private static Peak Member(double carbon, MassSpectrum spectrum) =>
        new()
        {
            TimeMin = TimeOf(carbon),
            Area = 100,
            Spectrum = spectrum,
        };

    /// <param name="shown">The alkane whose molecular ion the spectrum has, if any.</param>
    private static MassSpectrum Alkane(int carbons, int? shown)
    {
        var alkyls = Enumerable
            .Range(4, Math.Max(carbons, shown ?? 0) - 5)
            .Select(n => $"{14 * n + 1}:{10 + 1000 / (n - 3) / (n - 3)}");
        return MassSpectrum.Parse(string.Join(' ', alkyls) + (shown is null ? "" : $" {14 * shown + 2}:40"));
    }

    private static void AssertNumbers(IEnumerable<int> expected, HomologousSeries series, IEnumerable<Peak> peaks)
    {
        var found = SpectralLadder.Find([.. peaks], new Method())!;

        Assert.Equal(series, found.Series);
        Assert.Equal(
            expected.Select(n => (TimeOf(n), n)),
            found.Members.Select(member => (member.Peak.TimeMin, member.Carbon))
        );
    }
}
