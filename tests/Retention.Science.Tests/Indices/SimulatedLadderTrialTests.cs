using Retention.Science.Tests.Indices.Trials;

namespace Retention.Science.Tests.Indices;

public class SimulatedLadderTrialTests(ITestOutputHelper output)
{
    [Fact]
    public void Faulty_ladders_are_numbered_rightly_or_with_a_warning() => Check(240);

    [Fact(Explicit = true)]
    public void The_same_holds_in_2000_trials() => Check(2000);

    private void Check(int trials)
    {
        var result = FaultTrials.Run(trials, SimulatedLadders.Draw);

        output.WriteLine(result.ToString());
        Assert.Empty(result.SilentlyWrong);
        Assert.InRange(result.RightPercent, 95, 100);
    }
}
