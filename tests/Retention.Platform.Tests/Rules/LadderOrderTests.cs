using Retention.Contracts.Instruments;
using Retention.Contracts.Runs;

namespace Retention.Platform.Tests.Rules;

/// <summary>Runs are written as their stored hour, with a z if their time has the zone.</summary>
public sealed class LadderOrderTests
{
    [Theory]
    // Tokyo's clocks are 9 hours ahead, so an old time may be 9 hours earlier than it is stored.
    [InlineData("Asia/Tokyo", "0z", "-48 8", true)]
    [InlineData("Asia/Tokyo", "0z", "-48 10", false)]
    [InlineData("Asia/Tokyo", "0z", "-48z 3z 8", true)]
    [InlineData("Asia/Tokyo", "0z", "8", false)]
    [InlineData("Asia/Tokyo", "8", "-48 0z", true)]
    [InlineData("Asia/Tokyo", "10", "-48 0z", false)]
    [InlineData("Asia/Tokyo", "0z", "-5z -2", true)]
    [InlineData("Asia/Tokyo", "0", "-48 -1 1 48z", false)]
    [InlineData("Asia/Tokyo", "0z", "-48z 1z", false)]
    // New York's are 5 hours behind.
    [InlineData("America/New_York", "0", "-48 4z", true)]
    [InlineData("America/New_York", "0", "-48 6z", false)]
    [InlineData("America/New_York", "0z", "-48 -4", true)]
    public void A_choice_is_in_doubt_if_reading_old_times_as_clocks_gives_another_ladder(
        string zone,
        string sampleHour,
        string ladderHours,
        bool isInDoubt
    )
    {
        var sample = At(Given.Received(), sampleHour, zone);
        var all = Given.Known([.. ladderHours.Split(' ').Select(hour => At(Given.Ladder(hour, 0), hour, zone))]);
        var known = all.Near(sample.Setup, sample.AcquiredAt);
        var chosen = LadderRules.Choose(sample, sample.Recipe, known)!;

        Assert.Equal(isInDoubt, LadderOrder.IsInDoubt(sample, sample.Recipe, chosen, known));
        Assert.False(LadderOrder.IsInDoubt(sample, new() { LadderRun = chosen.RunId }, chosen, known));
    }

    // The site was given Etc/GMT-6 for Chicago, which is UTC+6, so old times are stored 12 hours early.
    [Theory]
    [InlineData("0z", "-48 -11", true)]
    [InlineData("0z", "-48 -13", false)]
    [InlineData("0", "-48 11z", true)]
    [InlineData("0", "-48 13z", false)]
    [InlineData("0", "-48 -1 1 48z", false)]
    public void A_choice_is_in_doubt_if_it_hangs_on_a_zone_that_was_corrected(
        string sampleHour,
        string ladderHours,
        bool isInDoubt
    )
    {
        static Run Zoned(Run run, string hour) => At(run, hour, "America/Chicago", before: "Etc/GMT-6");
        var sample = Zoned(Given.Received(), sampleHour);
        var known = Given.Known([.. ladderHours.Split(' ').Select(hour => Zoned(Given.Ladder(hour, 0), hour))]);
        var chosen = LadderRules.Choose(sample, sample.Recipe, known)!;

        Assert.Equal(isInDoubt, LadderOrder.IsInDoubt(sample, sample.Recipe, chosen, known));
    }

    [Fact]
    public void A_signed_sample_is_flagged_for_the_doubt_and_not_for_a_change_of_ladder()
    {
        var old = Given.Ladder("old", -48);
        var late = At(Given.Ladder("late", 0), "4z", "America/New_York");
        var signed = Given.Finished(old.Offer).Approved();

        var flagged = signed.Then([.. LadderRules.OnLadderChange(signed, late, Given.Known(old, late))]);

        Assert.Equal(RunFlags.LadderInDoubt, Assert.Single(RunFlags.Of(flagged, flagged.Current)).Name);
        var cleared = flagged.Then([
            .. LadderRules.OnLadderChange(flagged, late.Then(new RunVoided()), Given.Known(old)),
        ]);
        Assert.Empty(RunFlags.Of(cleared, cleared.Current));
    }

    private static Run At(Run run, string hour, string zone, string? before = null)
    {
        var time = Given.Noon.AddHours(int.Parse(hour.TrimEnd('z'), System.Globalization.CultureInfo.InvariantCulture));
        return run with { Labels = new RunLabels(AcquiredAt: time).InZone(hour.EndsWith('z') ? zone : before, false) };
    }
}
