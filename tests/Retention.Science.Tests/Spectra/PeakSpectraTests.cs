using Retention.Science.Methods;
using Retention.Science.Peaks;
using Retention.Science.Spectra;
using static Retention.Science.Tests.Spectra.SimulatedRun;

namespace Retention.Science.Tests.Spectra;

public sealed class PeakSpectraTests
{
    [Fact]
    public void A_peaks_spectrum_is_free_of_column_bleed_that_is_stronger_than_the_peak()
    {
        var run = new SimulatedRun(1, Compound(1, 200_000, Limonene));

        var peak = Assert.Single(PeakSpectra.Add(run.Integrate(), run.Scans).Peaks);

        Assert.Equal(68, peak.Spectrum!.BasePeak);
        Assert.InRange(peak.Spectrum.IntensityAt(93), 6300, 7300);
        Assert.InRange(peak.Spectrum.IntensityAt(BleedIon), 0, 1000);
        Assert.DoesNotContain(PeakFlags.MixedSpectrum, peak.Flags);
    }

    [Fact]
    public void A_peak_of_two_compounds_is_flagged_and_a_pure_one_is_not()
    {
        var run = new SimulatedRun(
            1,
            Compound(1, 3e6, Limonene),
            Compound(1 + 0.6 * WidthMin, 3e6, Cineole),
            Compound(1.5, 3e6, Cineole)
        );

        var peaks = PeakSpectra.Add(run.Integrate(), run.Scans).Peaks;

        Assert.Equal([true, false], peaks.Select(peak => peak.Flags.Contains(PeakFlags.MixedSpectrum)));
    }

    [Theory]
    [InlineData(0.5, 1)]
    [InlineData(0.5, 0.1)]
    [InlineData(0.7, 10)]
    [InlineData(1, 0.3)]
    [InlineData(1.5, 1)]
    public void Deconvolution_gives_two_compounds_their_own_times_areas_and_spectra(double widthsApart, double ratio)
    {
        var second = 1 + widthsApart * WidthMin;
        var run = new SimulatedRun(
            2,
            Compound(0.5, 1e6, Cineole),
            Compound(1, 3e6, Limonene),
            Compound(second, 3e6 * ratio, Cineole),
            Compound(1.5, 1e6, Limonene)
        );

        var peaks = PeakSpectra.Deconvolve(run.Integrate(), run.Scans, new Method()).Peaks;

        Assert.Equal(4, peaks.Count);
        Assert.Equal(1, peaks[1].TimeMin, 0.05 * WidthMin);
        Assert.Equal(second, peaks[2].TimeMin, 0.05 * WidthMin);
        Assert.InRange(peaks[1].Area!.Value / 3e6, 0.9, 1.1);
        Assert.InRange(peaks[2].Area!.Value / (3e6 * ratio), 0.9, 1.1);
        Assert.InRange(SpectrumMatcher.Match(peaks[1].Spectrum!, Limonene), 0.95, 1);
        Assert.InRange(SpectrumMatcher.Match(peaks[2].Spectrum!, Cineole), 0.95, 1);
    }

    [Fact]
    public void Deconvolution_leaves_pure_peaks_as_they_were_integrated_whatever_their_size_and_tail()
    {
        var random = new Random(3);
        var run = new SimulatedRun(
            3,
            [
                .. Enumerable
                    .Range(1, 25)
                    .Select(i =>
                        Compound(
                            0.41 * i,
                            1e5 * Math.Pow(1000, random.NextDouble()),
                            i % 2 == 0 ? Limonene : Cineole,
                            0.003 + 0.015 * random.NextDouble()
                        )
                    ),
            ]
        );
        var integrated = run.Integrate();

        var peaks = PeakSpectra.Deconvolve(integrated, run.Scans, new Method()).Peaks;

        Assert.Equal(25, peaks.Count);
        Assert.Equal(
            integrated.Peaks.Select(peak => (peak.TimeMin, peak.Area)),
            peaks.Select(peak => (peak.TimeMin, peak.Area))
        );
    }

    [Fact]
    public void What_the_method_ignores_or_a_person_removes_does_not_return_as_a_component()
    {
        var run = new SimulatedRun(
            4,
            Compound(0.5, 1e6, Cineole),
            Compound(1, 1e6, Limonene),
            Compound(1.5, 1e6, Cineole)
        );
        var method = new Method
        {
            Integration = new() { Ignore = [new(0, 0.7)], Edits = [new() { Kind = PeakEditKind.Remove, TimeMin = 1 }] },
        };

        var peak = Assert.Single(PeakSpectra.Deconvolve(run.Integrate(method), run.Scans, method).Peaks);

        Assert.Equal(1.5, peak.TimeMin, 0.002);
    }

    [Fact]
    public void Selected_ions_are_told_from_full_scans()
    {
        var full = new SimulatedRun(5, Compound(1, 1e6, Limonene)).Scans;
        MassScan InGroups(MassScan scan)
        {
            var group = (int)(scan.TimeMin * 5);
            return new(
                scan.TimeMin,
                Enumerable.Range(0, 8).Select(ion => 50.0 + 20 * ion + group).ToArray(),
                new double[8]
            );
        }

        Assert.False(MassScans.AreSelectedIons(full));
        Assert.True(MassScans.AreSelectedIons(full.Select(InGroups)));
    }
}
