using System.Text;
using Retention.Formats.Methods;
using Retention.Formats.Tests.Samples;

namespace Retention.Formats.Tests.Tables;

public class PartWarningTests
{
    [Theory]
    [InlineData("first", 300)]
    [InlineData("second", 420)]
    public void Each_sample_of_a_table_gets_the_warnings_of_its_file(string sample, int lastTime)
    {
        const string Text =
            "Sample,Name,RT,Area\nfirst,octane,200,10\nfirst,nonane,300,20\nsecond,octane,201,30\nsecond,limonène,420,40\n";

        var warnings = Measurer.Measure(Made.Read(Encoding.Latin1.GetBytes(Text)), new() { Channel = sample }).Warnings;

        Assert.Single(warnings, warning => warning.Contains($"runs to {lastTime}, read as minutes"));
        Assert.Single(warnings, warning => warning.Contains("save the file as UTF-8"));
    }
}
