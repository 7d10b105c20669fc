using Retention.Contracts.Runs;
using Retention.ReadModels.Runs;
using Retention.Science.Methods;

namespace Retention.Platform.Tests.Pipeline;

public sealed class TraceOutlineTests
{
    [Fact]
    public void A_trace_whose_columns_get_other_meanings_is_not_drawn_from_its_earlier_outline()
    {
        static string KeyOf(params string[] meanings) =>
            TraceOutlines.KeyOf(
                Rules.Given.Received("run"),
                new Recipe { Method = new() { ReadAs = [.. meanings.Select(text => ColumnMeaning.Parse(text)!)] } }
            );

        // The outlines that release 1.0.0 stored have this key.
        Assert.Equal("run/", KeyOf());
        Assert.Distinct([KeyOf(), KeyOf("t=time (s)"), KeyOf("t=time (min)")]);
    }
}
