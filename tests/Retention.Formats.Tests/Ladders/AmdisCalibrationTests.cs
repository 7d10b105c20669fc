using System.Text;
using Retention.Science;

namespace Retention.Formats.Tests.Ladders;

public class AmdisCalibrationTests
{
    [Theory]
    [InlineData("a.cal", "4.120 1000.0 100 812 Decane\r\n6.305 1100.0 98 1040 Undecane (C11)\r\n")]
    [InlineData("a.txt", "  4.120\t1000.0\t100\t812\tDecane\n\n  6.305\t1100.0\t98\t1040\tUndecane")]
    [InlineData("A.CAL", "6,305 1100,0 98 1040\n4,120 1000,0 100 812\n")]
    public void Its_lines_are_the_members(string name, string text) =>
        Assert.Equal(
            [(4.12, 10), (6.305, 11)],
            Read(name, text).PeakTable!.Select(peak => (peak.TimeMin, peak.Carbon ?? 0))
        );

    [Fact]
    public void Esters_keep_their_assigned_indices()
    {
        var table = Read(
            "esters.cal",
            "9.1 1326.0 100 500 Methyl decanoate\n11.7 1526.5 100 500 Methyl laurate\n"
        ).PeakTable!;

        Assert.Equal([(10, 1326), (12, 1526.5)], table.Select(peak => (peak.Carbon ?? 0, peak.AssignedIndex ?? 0)));
    }

    [Theory]
    [InlineData("4.1 1000.0 100 812 Decane\n6.3 1100.0 9")]
    [InlineData("4.1 1000.0 100 812 Decane\n6.3 1137.0 100 812 Camphor")]
    public void A_line_that_gives_no_member_is_refused_by_its_number(string text) =>
        Assert.Equal("line 2", Assert.Throws<InputException>(() => Read("a.cal", text)).Place);

    private static Recording Read(string name, string text) =>
        Recording.Read(new SourceFile(name, Encoding.UTF8.GetBytes(text)));
}
