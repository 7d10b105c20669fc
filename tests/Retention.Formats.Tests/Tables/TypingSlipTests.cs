using System.Text;
using Retention.Formats.Libraries;
using Retention.Formats.Methods;
using Retention.Science;

namespace Retention.Formats.Tests.Tables;

public class TypingSlipTests
{
    [Theory]
    [InlineData("name,index,uncertainty\na,934\nb,1,260.5\nc,990,3", "In line 3")]
    [InlineData("name,index,uncertainty\na,1,260.5\nb,1,029.5", "1,029.5 is one number")]
    [InlineData("name,index,temperature_c\na,934,333\nb,990,343", "If they are in kelvin")]
    public void A_library_warns_of_values_that_were_probably_meant_otherwise(string text, string expected) =>
        Assert.Contains(expected, Assert.Single(LibraryFile.Read(FileOf(text)).Warnings));

    [Fact]
    public void An_area_that_spills_into_an_empty_column_is_named() =>
        Assert.Contains(
            "1,260.5 is one number",
            Assert.Single(Recording.Read(FileOf("time_min,area,height\n2.1,830.2\n3.4,1,260.5\n5.9,412.0")).Warnings)
        );

    [Theory]
    [InlineData("carbon,RT (s)\n8,95.2\n9,124.8\n10,145.8")]
    [InlineData("time_min,area,height\n2.1,8300,1500.5\n3.4,900,260.5\n5.9,41200,7000")]
    public void Whole_numbers_before_three_digits_are_ordinary(string text) =>
        Assert.Empty(Recording.Read(FileOf(text)).Warnings);

    [Fact]
    public void A_decimal_comma_in_a_timed_event_is_explained()
    {
        var method = FileOf("integration:\n  events:\n    - {kind: integration-off, fromMin: 0, toMin: 0,8}");

        Assert.Contains("decimal point", Assert.Throws<InputException>(() => MethodFile.Read(method)).Cause);
    }

    private static SourceFile FileOf(string text) => new("typed", Encoding.UTF8.GetBytes(text));
}
