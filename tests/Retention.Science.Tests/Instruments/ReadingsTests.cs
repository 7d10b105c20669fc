using Retention.Science.Analysis;
using Retention.Science.Instruments;
using Retention.Science.Methods;
using Retention.Science.Tests.Indices;

namespace Retention.Science.Tests.Instruments;

public sealed class ReadingsTests
{
    // l L/V is 0.12 cm²/V, so a mobility is 200 over the time in minutes.
    [Theory]
    [InlineData(5.0, 40.0)]
    [InlineData(7.0, null)]
    public void The_flow_is_charted_only_where_the_run_shows_its_own_marker(double peakMin, double? mobility)
    {
        var method = new Method
        {
            Technique = Technique.Cze,
            Conditions = new() { VoltageKV = 25 },
            Indexing = new() { HoldUpTimeMin = 4 },
            Electrophoresis = new()
            {
                DetectorLengthCm = 50,
                TotalLengthCm = 60,
                FlowWindow = new(3, 6),
            },
        };

        var result = Runs.Evaluate(Measurement.Of([new() { TimeMin = peakMin }], method), method);

        Assert.Equal(mobility, Readings.Of(result, method, isLadder: false)?.FlowMobility);
    }
}
