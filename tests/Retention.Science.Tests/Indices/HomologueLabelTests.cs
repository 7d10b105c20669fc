using Retention.Science.Analysis;
using Retention.Science.Indices;
using Retention.Science.Methods;
using Retention.Science.Peaks;

namespace Retention.Science.Tests.Indices;

public class HomologueLabelTests
{
    [Theory]
    [InlineData("C10", 10)]
    [InlineData("n-C9", 9)]
    [InlineData("nC24", 24)]
    [InlineData("C12H26", 12)]
    [InlineData("Alkane C8", 8)]
    [InlineData("Nonane", 9)]
    [InlineData("n-Undecane", 11)]
    [InlineData("Tetradecan", 14)]
    [InlineData("Eicosane (C20)", 20)]
    [InlineData("Hentriacontane", 31)]
    [InlineData("Tetratetracontane", 44)]
    [InlineData("C16:0", 16)]
    [InlineData("Methyl stearate", 18)]
    [InlineData("Decanoic acid, methyl ester", 10)]
    [InlineData("C18:1", null)]
    [InlineData("C10H16", null)]
    [InlineData("Pristane (C19)", null)]
    [InlineData("2-Methyldecane", null)]
    [InlineData("Cyclohexane", null)]
    [InlineData("Decanal", null)]
    [InlineData("Methyl oleate", null)]
    public void A_label_gives_the_carbons_of_a_straight_saturated_chain(string label, int? carbon) =>
        Assert.Equal(carbon, HomologueLabels.CarbonOf(label));

    [Fact]
    public void Labels_number_a_ladder_with_gaps()
    {
        var ladder = Assign(new() { Indexing = new() { FirstCarbon = 8 } }, "solvent", "C8", "C10", "C12");

        Assert.Equal([8, 10, 12], ladder.Members.Select(member => member.Carbon));
    }

    [Fact]
    public void The_solvent_of_a_ladder_of_esters_is_no_member()
    {
        var ladder = Assign(new(), "Hexane", "C14:0", "C16:0", "C18:1", "C18:0");

        Assert.Equal([14, 16, 18], ladder.Members.Select(member => member.Carbon));
        Assert.Equal(HomologousSeries.MethylEsters, ladder.Series);
    }

    private static Ladder Assign(Method method, params string[] labels)
    {
        var peaks = labels.Select((label, i) => new Peak { TimeMin = 2 + 3 * i, Name = label });
        return Ladder.Assign(new Measurement { Peaks = [.. peaks] }, method);
    }
}
