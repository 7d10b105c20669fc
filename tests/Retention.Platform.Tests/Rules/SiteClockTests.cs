using System.Globalization;
using Retention.Contracts.Api;
using Retention.Contracts.Instruments;
using Retention.Contracts.Runs;
using Retention.Formats;
using Retention.Processing.Runs;

namespace Retention.Platform.Tests.Rules;

/// <summary>
/// In 2025 the clocks changed on 30 March and 26 October in Zurich, and on 9 March and 2 November in New York.
/// </summary>
public sealed class SiteClockTests
{
    [Theory]
    [InlineData("Asia/Tokyo", "2025-03-30 02:30", "+09:00", null)]
    [InlineData("Asia/Kolkata", "2025-07-01 12:00", "+05:30", null)]
    [InlineData("Europe/Zurich", "2025-03-30 01:59", "+01:00", null)]
    [InlineData("Europe/Zurich", "2025-03-30 02:30", "+01:00", TimeDoubts.SkippedHour)]
    [InlineData("Europe/Zurich", "2025-03-30 03:00", "+02:00", null)]
    [InlineData("Europe/Zurich", "2025-10-26 02:30", "+02:00", TimeDoubts.RepeatedHour)]
    [InlineData("Europe/Zurich", "2025-10-26 03:00", "+01:00", null)]
    [InlineData("America/New_York", "2025-11-02 01:30", "-04:00", TimeDoubts.RepeatedHour)]
    [InlineData("America/New_York", "2025-03-09 02:30", "-05:00", TimeDoubts.SkippedHour)]
    [InlineData("Asia/Tokyo", "0001-01-01 00:00", "+00:00", null)]
    [InlineData(null, "2025-10-26 02:30", "+00:00", null)]
    public void A_clock_is_read_with_the_offset_that_its_zone_had(
        string? zone,
        string clock,
        string offset,
        string? doubt
    )
    {
        var reading = SiteClock.Read(At($"{clock}Z").DateTime, zone);

        Assert.Equal(
            (At(clock + offset), offset, doubt),
            (reading.At, SiteClock.Format(reading.At.Offset), reading.Doubt)
        );
    }

    [Fact]
    public void What_a_clock_showed_is_read_back_as_that_instant_or_flagged()
    {
        var random = new Random(1);
        foreach (var zone in SiteClock.Zones)
        {
            for (var i = 0; i < 100; i++)
            {
                var instant = At("1980-01-01Z").AddMinutes(random.Next(60 * 24 * 365 * 50));
                var reading = SiteClock.Read(SiteClock.ToZone(instant, zone).DateTime, zone);
                Assert.True(reading.At == instant || reading.Doubt == TimeDoubts.RepeatedHour, $"{instant} in {zone}");
            }
        }
    }

    [Fact]
    public void A_zone_is_found_in_any_case_and_an_abbreviation_or_a_city_is_refused()
    {
        Assert.Equal("America/New_York", SiteClock.FindZone(" america/new york").Value);
        Assert.True(SiteClock.FindZone("EST").IsRefused);
        Assert.Contains("Asia/Tokyo", SiteClock.FindZone("Tokyo").Refusal!.Message);
    }

    [Theory]
    [InlineData("W. Europe Standard Time", "Europe/Berlin")]
    [InlineData("central standard time", "America/Chicago")]
    [InlineData("Europe/Berln", "Europe/Berlin")]
    [InlineData("Japan/Tokio", "Asia/Tokyo")]
    [InlineData("CST", "Europe/Zurich or America/New_York")]
    public void A_Windows_name_or_a_typing_error_is_refused_with_the_zone_that_was_meant(string typed, string meant) =>
        Assert.EndsWith($"such as {meant}.", SiteClock.FindZone(typed).Refusal!.Message);

    [Fact]
    public void Correcting_a_name_leaves_an_old_time_as_it_is_and_confirming_the_time_gives_it_the_zone()
    {
        var run = Given.Finished();
        var renaming = new CorrectLabels(0, "Typo", run.Labels with { Sample = "Lot 2" });
        RunLabels After(CorrectLabels change) =>
            run.Then(RunRules.CorrectLabels(run, change, "Asia/Tokyo", isReviewer: false).Value!).Labels;

        Assert.Equal("2026-03-02 12:00:00 UTC", After(renaming).DescribeTime());
        Assert.Equal(
            "2026-03-02 12:00:00 UTC+09:00 (Asia/Tokyo)",
            After(renaming with { IsClockTime = true }).DescribeTime()
        );
        Assert.Equal(
            "2026-03-02 21:00:00 UTC+09:00 (Asia/Tokyo)",
            After(renaming with { IsClockTime = false }).DescribeTime()
        );
    }

    [Theory]
    [InlineData("2025-07-01 12:00Z", TimeBasis.LocalClockOrUtc, "Asia/Tokyo", TimeDoubts.ClockOrUtc)]
    [InlineData("2025-01-01 12:00Z", TimeBasis.LocalClockOrUtc, "Europe/London", null)]
    [InlineData("2026-03-02 20:00Z", TimeBasis.LocalClock, null, TimeDoubts.AfterReceipt)]
    [InlineData("2026-03-02 20:00Z", TimeBasis.LocalClock, "Asia/Tokyo", null)]
    [InlineData("2025-10-26 02:30Z", TimeBasis.Instant, "Europe/Zurich", null)]
    public void A_files_time_is_doubted_only_with_cause(string stated, TimeBasis basis, string? zone, string? doubt)
    {
        var run = Given.Received() with { Labels = new() { TimeZone = zone } };
        var recording = Recording.Read(new SourceFile("sample.csv", Harness.Traces.Sample()));
        var injection = new Injection { AcquiredAt = At(stated), TimeBasis = basis };

        var acquired = AcquisitionStep.Record(
            run,
            recording with
            {
                Channels = [recording.Channels[0] with { Injection = injection }],
            }
        );

        Assert.Equal(doubt, acquired.Labels.TimeDoubt);
    }

    [Fact]
    public void A_Shimadzu_file_in_UTC_and_its_export_in_local_time_give_one_instant()
    {
        var run = Given.Received() with { Labels = new() { TimeZone = "America/New_York" } };
        string? TimeOf(string path)
        {
            var file = Checkout.Corpus(path);
            Assert.SkipUnless(File.Exists(file), $"The corpus lacks {path}.");
            return AcquisitionStep.Record(run, Recording.Read(SourceFile.Open(file))).Labels.DescribeTime();
        }

        Assert.Equal("2019-07-18 19:45:56 UTC-04:00 (America/New_York)", TimeOf("shimadzu-txt/ladder.txt"));
        Assert.Equal(TimeOf("shimadzu-txt/ladder.txt"), TimeOf("../field/shimadzu-lcd/FS19_214.gcd"));
    }

    private static DateTimeOffset At(string text) => DateTimeOffset.Parse(text, CultureInfo.InvariantCulture);
}
