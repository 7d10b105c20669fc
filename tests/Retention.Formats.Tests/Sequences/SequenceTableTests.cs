using System.Text;
using Retention.Formats.Sequences;
using Retention.Science;
using Retention.Science.Sequences;
using Retention.Science.Simulation;

namespace Retention.Formats.Tests.Sequences;

public class SequenceTableTests
{
    [Fact]
    public void A_table_in_an_instruments_words_gives_roles_levels_and_conditions()
    {
        var table = Read(
            "Monday\nData File;Sample Type;Sample Name;Level;Dilution;Temperature "
                + "(K);Vial\r\na.cdf;Calibration;;2;;;1\r\nraw\\b.D;;oil;;2,5;313,15;2\r\n"
        );

        Assert.Equal(
            [
                new()
                {
                    File = "a.cdf",
                    Role = InjectionRole.Standard,
                    Level = 2,
                },
                new SequenceRow
                {
                    File = "raw\\b.D",
                    Sample = "oil",
                    Dilution = 2.5,
                    Conditions = new() { TemperatureC = 40 },
                },
            ],
            table.Rows
        );
        Assert.Contains("'Vial'", Assert.Single(table.Warnings));
        Assert.Equal("day/raw/b.D", SequenceTable.PathOf(table.Rows[1], "day/table.csv"));
    }

    [Fact]
    public void A_bare_list_of_files_is_all_samples() =>
        Assert.Equal(["a.cdf", "b.cdf"], Read("file\na.cdf\nb.cdf\n").Rows.Select(row => row.File));

    [Fact]
    public void A_dilution_written_as_a_fraction_is_a_warning_and_a_multiplier_is_not()
    {
        Assert.Contains("dilution of b is under 1", Assert.Single(Read("file,dilution\na,10\nb,0.1\n").Warnings));
        Assert.Empty(Read("file,multiplier\na,10\nb,0.1\n").Warnings);
    }

    [Theory]
    [InlineData("file,role\na,sample\nb,standrad\n", "line 3: 'standrad' is not a role")]
    [InlineData("file,role\na,standard\n", "line 2: level: a standard needs a level or an amount")]
    [InlineData("file,role,level\na,standard,9\n", "line 2: level: no analyte of the method has a level 9")]
    [InlineData("file,role,level\na,standard,2.5\n", "line 2: a level is a whole number")]
    [InlineData("file,dilution\na,0\n", "line 2: dilution: must be above 0")]
    [InlineData("file,role\na,sst\na,sst\n", "line 3: a is also in line 2")]
    [InlineData("file,acquired\na,03/04/2026 10:00\n", "line 2: the date")]
    [InlineData("file,Temperature (°F)\na,77\n", "the unit of 'Temperature (°F)' is not known")]
    [InlineData("sample,role\na,blank\n", "no column 'file'")]
    public void A_bad_row_is_refused_with_its_line(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(text)).Message);

    private static SequenceTable Read(string text) =>
        SequenceTable.Read(new("day.csv", Encoding.UTF8.GetBytes(text)), SimulatedAssay.Method);
}
