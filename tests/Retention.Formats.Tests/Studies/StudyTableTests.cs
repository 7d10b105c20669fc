using System.Text;
using Retention.Formats.Studies;
using Retention.Science;
using Retention.Science.Studies;

namespace Retention.Formats.Tests.Studies;

public class StudyTableTests
{
    [Theory]
    [InlineData("compound,temperature_c,k\nphenol,25,1.5")]
    [InlineData("Name;Temperature (°C);Retention factor\r\nphenol;25;1,5\r\n")]
    [InlineData("My study\n\nSolute\tT / K\tk'\tNotes\nphenol\t298.15\t1.5\tnew buffer")]
    [InlineData("compound,T (°C),T (K),k\nphenol,25,298,1.5")]
    [InlineData("compound,temperature_c,k\n-,°C,-\nphenol,25,1.5")]
    [InlineData("compound,temperature,k\n,K,\nphenol,298.15,1.5")]
    public void Headings_may_be_spelt_as_chemists_do(string text)
    {
        var point = Assert.Single(Read("vant-hoff", text).Observations);

        Assert.Equal([new("compound", "phenol")], point.Labels);
        Assert.Equal(298.15, point.Find(Quantity.Temperature)!.Value, 1e-9);
        Assert.Equal(1.5, point.Find(Quantity.RetentionFactor));
    }

    [Fact]
    public void Every_quantity_is_read_under_its_own_name() =>
        Assert.All(StudyKind.All.SelectMany(kind => kind.Reads), quantity =>
            Assert.Equal(new(quantity.Name, 2), StudyTable.Constant($"{quantity.Name}=2"))
        );

    [Fact]
    public void Stated_units_are_converted()
    {
        var point = Assert.Single(Read("van-deemter", "u (mm/s),H (µm)\n20,15").Observations);

        Assert.Equal(2, point.Find(Quantity.Velocity)!.Value, 1e-12);
        Assert.Equal(0.015, point.Find(Quantity.PlateHeight)!.Value, 1e-12);
    }

    [Theory]
    [InlineData("temperature,k\n25,1", "the unit of 'temperature' is not known")]
    [InlineData("temperature (°F),k\n77,1", "the unit of 'temperature (°F)' is not known")]
    [InlineData("temperature_c,K\n25,1", "distribution coefficient or the retention factor")]
    [InlineData("temperature_c,temperature_k,k\n25,25,1", "both give the temperature")]
    [InlineData("compound,k\nphenol,1", "there is no column temperature_c or temperature_k")]
    [InlineData("temperature_c,k\n25,1\n30,1.o\n35,2", "line 3")]
    [InlineData("temperature_c,k\n", "no rows")]
    public void A_table_that_would_need_a_guess_is_refused(string text, string cause)
    {
        var refusal = Assert.Throws<InputException>(() => Read("vant-hoff", text));

        Assert.StartsWith("table.csv: ", refusal.Message);
        Assert.Contains(cause, refusal.Message);
    }

    [Fact]
    public void Replicates_share_a_group_and_rows_are_left_out_with_their_reason()
    {
        var table = Read(
            "vant-hoff",
            "compound,run,temperature_c,k,pH,left_out\na,one,20,3,7,\na,two,20,3.1,7,bubble\n,three,30,2,7,no"
        );

        Assert.Equal(
            [null, "bubble", "no compound; fill that column in every row"],
            table.Observations.Select(point => point.LeftOut)
        );
        Assert.Equal(table.Observations[0].Labels, table.Observations[1].Labels);
        Assert.Equal(new("line 3", "two"), table.Observations[1].Source);
        Assert.Contains("'pH'", Assert.Single(table.Warnings));
    }

    private static StudyTable Read(string kind, string text) =>
        StudyTable.Read(new("table.csv", Encoding.UTF8.GetBytes(text)), StudyKind.Named(kind));
}
