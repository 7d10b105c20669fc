using Retention.Contracts.Runs;
using Retention.Formats.Results;
using Retention.Gateway.Operations.Reports;

namespace Retention.Platform.Tests.Rules;

public sealed class StandingTests
{
    [Fact]
    public void A_signed_table_keeps_the_failed_suitability_that_was_signed()
    {
        var run = Given
            .Finished()
            .Then(new SuitabilityJudged("day", ["Too few plates."]))
            .Approved()
            .Then(new SuitabilityJudged("day", []));

        var table = Standing.Of(run, run.Current!, []).AddTo([ResultTable.Of("names", [new PeakName(1, "a")])])[0];

        var row = table.Headings.Zip(table.Rows.Single()).ToDictionary();
        Assert.Equal("failed: Too few plates.", row["sequenceSuitability"]);
        Assert.Equal("approved", row["standing"]);
    }
}
