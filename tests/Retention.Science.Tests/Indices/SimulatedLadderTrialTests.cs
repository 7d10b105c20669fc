using Retention.Science.Tests.Indices.Trials;

namespace Retention.Science.Tests.Indices;

public class SimulatedLadderTrialTests(ITestOutputHelper output)
{
    private const double TargetPercent = 95;

    // A subset has about a hundred fair trials, so its share is uncertain by a few percent.
    private const double SubsetPercent = 85;

    [Fact]
    public void Faulty_ladders_are_numbered_rightly_or_with_a_warning() => Check(240, SubsetPercent);

    [Fact(Explicit = true)]
    public void The_same_holds_in_2000_trials() => Check(2000, TargetPercent);

    private void Check(int trials, double minPercent)
    {
        var result = FaultTrials.Run(trials, SimulatedLadders.Draw);

        output.WriteLine(result.ToString());
        Assert.Empty(result.SilentlyWrong);
        Assert.InRange(result.RightPercent, minPercent, 100);
    }
}
