using Retention.Science.Analysis;
using Retention.Science.Identification;
using Retention.Science.Methods;
using Retention.Science.Tests.Indices;

namespace Retention.Science.Tests.Identification;

public class PhaseClassTests
{
    [Theory]
    [InlineData("DB-5", "HP-5")]
    [InlineData("Rtx-5", "ZB-5")]
    [InlineData("HP-5ms UI", "Rxi-5Sil MS")]
    [InlineData("DB-5", "SemiStdNP")]
    [InlineData("DB-1", "OV-101")]
    [InlineData("DB-17", "Rtx-50")]
    [InlineData("DB-WAX", "HP-INNOWax")]
    public void A_name_from_another_makers_column_says_so(string run, string listed)
    {
        var peak = Name(run, [], Entry(listed, 1030));

        Assert.Equal(("limonene", listed), (peak.Name, peak.Candidates[0].EquivalentPhase));
        Assert.Contains(ResultFlags.EquivalentPhase, peak.Flags);
    }

    [Theory]
    [InlineData("DB-5", "DB-1")]
    [InlineData("DB-1", "DB-17")]
    [InlineData("DB-17", "DB-1701")]
    [InlineData("HP-5", "HP-50")]
    [InlineData("CP-Sil 5 CB", "DB-5")]
    [InlineData("DB-5", "DB-WAX")]
    public void Other_phases_do_not_match(string run, string listed) =>
        Assert.Null(Name(run, [], Entry(listed, 1030)).Name);

    [Fact]
    public void An_index_from_the_runs_own_phase_comes_before_an_equivalent()
    {
        var peak = Name("db5", [], Entry("HP-5", 1030), Entry("DB-5", 1033));

        Assert.Equal(1033, Assert.Single(peak.Candidates).Expected);
        Assert.Empty(peak.Flags);
    }

    [Fact]
    public void A_laboratory_adds_its_own_column_to_a_class() =>
        Assert.Equal("limonene", Name("Own 7", [new("Own 7", "DB-5")], Entry("ZB-5", 1030)).Name);

    private static LibraryEntry Entry(string phase, double index) =>
        new()
        {
            Name = "limonene",
            Phase = phase,
            Index = index,
        };

    private static EvaluatedPeak Name(string phase, EquivalentPhase[] additions, params LibraryEntry[] entries)
    {
        var method = new Method
        {
            Conditions = new() { Phase = phase },
            Identification = new() { EquivalentPhases = additions },
        };
        var library = new Library { Name = "terpenes", Entries = entries };
        return Runs.Evaluate(Runs.At(3.3), method, Runs.Ladder(method, 9, 2, 3, 4), library).Peaks[0];
    }
}
