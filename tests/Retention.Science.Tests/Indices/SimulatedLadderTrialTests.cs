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

    // These seeds are kept out of the search's development, so that they show how it does on other ladders.
    [Fact(Explicit = true)]
    public void The_same_holds_on_other_seeds() => Check(2000, TargetPercent, firstSeed: 7_000_000);

    private void Check(int trials, double minPercent, int firstSeed = 0)
    {
        var result = FaultTrials.Run(trials, SimulatedLadders.Draw, firstSeed);

        output.WriteLine(result.ToString());
        Assert.Empty(result.SilentlyWrong);
        Assert.InRange(result.RightPercent, minPercent, 100);
    }
}
