using Retention.Science.Analysis;
using Retention.Science.Methods;
using Retention.Science.Peaks;
using Retention.Science.Profiles;
using Retention.Science.Sequences;
using Retention.Science.Tests.Indices;
using static Retention.Science.Tests.Sequences.ReleaseDay;

namespace Retention.Science.Tests.Sequences;

public class ProfileTests
{
    [Fact]
    public void Impurities_are_found_by_relative_retention_corrected_for_response_and_totalled_unrounded()
    {
        // Against 10,000: 6 / 0.5 is 0.12%, 5.4 rounds to the threshold, and 6.4 and 7.4 are 0.064% and 0.074%.
        var profile = Of(Impurities, At(1, 900), At(5.05, 6), At(7, 5.4), Drug(10_000), At(12, 6.4), At(14, 7.4));

        Assert.Equal(
            [("A", "0.12"), (null, "≤0.05"), ("drug", "100.00"), (null, "0.06"), (null, "0.07")],
            profile.Peaks.Select(peak => (peak.Name, peak.Printed))
        );
        Assert.Equal(0.505, profile.Peaks[0].RelativeRetention!.Value, 1e-12);
        Assert.Equal(0.258, profile.Total!.Percent, 1e-12);
        Assert.Equal("0.26", profile.Total.Printed);
    }

    [Fact]
    public void Normalisation_leaves_out_the_internal_standard_and_the_peaks_under_the_threshold()
    {
        var method = new Method
        {
            Quantitation = new() { InternalStandard = "istd" },
            Profile = new()
            {
                Basis = ProfileBasis.AllPeaks,
                ReportingThresholdPercent = 1,
                Compounds =
                [
                    new()
                    {
                        Name = "acetate",
                        Group = "esters",
                        RelativeResponse = 0.8,
                    },
                    new() { Name = "butyrate", Group = "Esters" },
                ],
            },
        };

        var profile = Of(
            method,
            At(2, 500, "istd"),
            At(3, 110, "linalool"),
            At(4, 64, "acetate"),
            At(5, 10, "butyrate"),
            At(6, 1)
        );

        Assert.Equal([55, 40, 5, 0.5], profile.Peaks.Select(peak => Math.Round(peak.Percent, 9)));
        Assert.Equal(45, Assert.Single(profile.Groups).Percent, 1e-9);
        Assert.Null(profile.Total);
    }

    [Fact]
    public void Normalised_percentages_add_up_to_100_and_no_reported_one_is_at_or_under_the_threshold()
    {
        var random = new Random(1);
        var method = new Method
        {
            Profile = new() { Basis = ProfileBasis.AllPeaks, ReportingThresholdPercent = 0.5 },
        };
        for (var i = 0; i < 100; i++)
        {
            Peak[] peaks =
            [
                .. Enumerable.Range(1, random.Next(1, 40)).Select(time => At(time, Math.Exp(8 * random.NextDouble()))),
            ];

            var reported = Of(method, peaks).Listed();

            Assert.Equal(100, reported.Sum(peak => peak.Percent), 1e-9);
            Assert.All(reported, peak => Assert.True(peak.Percent > 0.5));
        }
    }

    [Fact]
    public void Against_dilute_standards_an_impurity_is_right_even_if_the_main_peak_is_clipped()
    {
        // The standard of 1 mg/l gives 10, so 7.5 / 0.5 is 1.5 mg/l: 0.15% of the nominal 1000 mg/l.
        var method = Impurities with
        {
            Quantitation = new()
            {
                Unit = "mg/l",
                ThroughZero = true,
                Analytes = [new() { Name = "drug", LabelClaim = 1000 }],
            },
            Profile = Impurities.Profile! with { Basis = ProfileBasis.LabelClaim },
        };
        var clipped = Drug(6000) with { Flags = [PeakFlags.Clipped] };

        var result = Evaluate(method, (AssayDay.Standard(1), [Drug(10)]), (Lot, [At(5, 7.5), clipped]));

        var impurity = result.Injections[1].Result!.Profile!.Peaks[0];
        Assert.Equal(0.15, impurity.Percent, 1e-12);
        Assert.Empty(impurity.Flags);
    }

    [Theory]
    [InlineData(ProfileBasis.MainPeak)]
    [InlineData(ProfileBasis.AllPeaks)]
    public void A_clipped_main_peak_puts_every_percentage_of_it_in_doubt(ProfileBasis basis)
    {
        var method = Impurities with { Profile = Impurities.Profile! with { Basis = basis } };

        var profile = Of(method, At(5, 6), Drug(5000) with { Flags = [PeakFlags.Clipped] });

        Assert.All(profile.Listed(), entry => Assert.Contains(ResultFlags.DoubtfulBasis, entry.Flags));
    }

    [Fact]
    public void Two_reported_peaks_in_one_window_stay_unknown_but_a_trace_does_not_contest_a_name()
    {
        var contested = Of(Impurities, At(4.95, 20), At(5.1, 30), Drug(10_000));
        var withTrace = Of(Impurities, At(5, 1), At(5.1, 30), Drug(10_000));

        Assert.All(contested.Peaks.Take(2), peak =>
            Assert.Equal((null, ResultFlags.AmbiguousName), (peak.Name, peak.Flags[0]))
        );
        Assert.Equal([null, "A", "drug"], withTrace.Peaks.Select(peak => peak.Name));
    }

    [Fact]
    public void Without_the_main_peak_there_are_no_percentages() =>
        Assert.Equal("The main peak, drug, was not found.", Of(Impurities, At(5, 6)).Problem);

    private static PeakProfile Of(Method method, params Peak[] peaks)
    {
        var alone = Runs.Evaluate(Runs.Of(peaks), method).Profile!;
        var inSequence = Evaluate(method, (new SequenceRow { File = "lot" }, peaks)).Injections[0].Result!.Profile!;
        Assert.Equal(alone.Peaks.Select(peak => peak.Percent), inSequence.Peaks.Select(peak => peak.Percent));
        return alone;
    }
}
