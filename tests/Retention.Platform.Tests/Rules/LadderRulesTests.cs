using Retention.Contracts.Instruments;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;

namespace Retention.Platform.Tests.Rules;

public sealed class LadderRulesTests
{
    private static readonly Run Morning = Given.Ladder("morning", -4);
    private static readonly Run Evening = Given.Ladder("evening", 6);

    [Theory]
    [InlineData(-9, null, "morning")]
    [InlineData(5, null, "morning")]
    [InlineData(6, null, "evening")]
    [InlineData(0, "evening", "evening")]
    [InlineData(0, "unknown", null)]
    public void A_sample_takes_the_ladder_that_it_names_else_the_latest_before_it_else_the_first(
        int hour,
        string? named,
        string? expected
    )
    {
        var sample = Given.Received(recipe: new() { LadderRun = named }, hour: hour);

        Assert.Equal(
            expected,
            LadderRules.Choose(sample, sample.Recipe, new([Evening.Offer!, Morning.Offer!], [], "check*"))?.RunId
        );
    }

    [Fact]
    public void A_ladder_from_other_conditions_does_not_serve()
    {
        var sample = Given.Received(recipe: new() { Method = new() { Conditions = new() { TemperatureC = 80 } } });

        Assert.Null(LadderRules.Choose(sample, sample.Recipe, new([Morning.Offer!], [], "check*")));
    }

    [Fact]
    public void A_late_ladder_revises_a_sample_and_only_flags_a_signed_one()
    {
        var sample = Given.Finished(Evening.Offer);
        var known = Given.Known(Evening, Morning);

        Assert.Equal<DomainEvent>(
            [new RevisionRequested(RevisionCause.Calibration, sample.Recipe, Given.Peaks)],
            LadderRules.OnLadderChange(sample, Morning, known)
        );
        Assert.Equal<DomainEvent>(
            [new LadderChanged(Morning.Offer)],
            LadderRules.OnLadderChange(sample.Approved(), Morning, known)
        );
        Assert.Empty(LadderRules.OnLadderChange(Given.Finished(Morning.Offer), Evening, known));
    }

    [Fact]
    public void An_instrument_records_a_ladder_once_and_withdraws_a_void_one()
    {
        Assert.Equal([new CalibrationRecorded(Morning.Offer!)], InstrumentRules.TakeCalibration(null, Morning).Value!);
        Assert.Empty(InstrumentRules.TakeCalibration(Morning.Offer, Morning).Value!);
        Assert.Equal(
            [new CalibrationWithdrawn("morning", "morning.csv")],
            InstrumentRules.TakeCalibration(Morning.Offer, Morning.Then(new RunVoided())).Value!
        );
    }
}
