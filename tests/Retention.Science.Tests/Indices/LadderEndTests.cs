using Retention.Science.Indices;
using Retention.Science.Methods;
using Retention.Science.Peaks;
using Retention.Science.Tests.Indices.Trials;

namespace Retention.Science.Tests.Indices;

/// <summary>Simulated ladders of C10 to C24 with something amiss at one end.</summary>
public class LadderEndTests
{
    [Fact]
    public void A_member_fused_with_the_solvent_leaves_a_first_carbon_alone_in_doubt()
    {
        Peak[] run = [Solvent(1.2), Member(9) with { Flags = [PeakFlags.Fused] }, .. Members(10, 24)];

        var alone = Assign(run, new() { FirstCarbon = 10 });
        var bothEnds = Assign(run, new() { FirstCarbon = 10, LastCarbon = 24 });

        Assert.NotNull(alone.Alternative);
        Assert.Empty(bothEnds.Warnings);
        Assert.Equal(EvidenceTests.Time(10), bothEnds.Members[0].TimeMin);
    }

    [Fact]
    public void Traces_of_two_higher_homologues_do_not_confirm_a_first_carbon_that_is_two_too_low()
    {
        Peak[] run = [.. Members(10, 24), Member(25, area: 24), Member(26, area: 16)];

        Assert.NotNull(Assign(run, new() { FirstCarbon = 8, LastCarbon = 24 }).Alternative);
    }

    [Fact]
    public void A_weak_first_member_in_its_place_is_settled_by_both_ends()
    {
        var ladder = Assign([Member(10, area: 150), .. Members(11, 24)], new() { FirstCarbon = 10, LastCarbon = 24 });

        Assert.Empty(ladder.Warnings);
        Assert.Equal(15, ladder.Members.Count);
    }

    [Fact]
    public void The_solvent_shows_that_a_long_first_spacing_lacks_a_member()
    {
        Peak[] run = [Solvent(1.7), Member(10), .. Members(12, 24)];

        var ladder = Assign(run, new() { Anchor = new(15, EvidenceTests.Time(15)) });

        Assert.Contains("lacks C11", Assert.Single(ladder.Warnings));
        Assert.Equal(10, ladder.Members[0].Carbon);
    }

    [Fact]
    public void A_short_first_spacing_that_an_impurity_splits_gives_another_numbering()
    {
        Peak[] run = [Member(10), SimulatedLadders.Peak(3.55, 900), .. Members(11, 24)];

        var numbering = new Numbering([
            .. run.Select((peak, i) => (i == 0 ? peak with { TimeMin = 3.1 } : peak, 9 + i)),
        ]);

        Assert.Equal(
            Enumerable.Range(10, 15),
            HomologueSpacing.WithoutSplitStart(numbering)!.Members.Select(one => one.Carbon)
        );
    }

    [Fact]
    public void A_trace_does_not_stand_in_for_the_second_member()
    {
        var ladder = Assign([Member(10), Member(11, area: 10), .. Members(12, 24)], new() { FirstCarbon = 10 });

        Assert.DoesNotContain(ladder.Members, member => member.Carbon == 11);
    }

    private static Peak Solvent(double timeMin) => SimulatedLadders.Peak(timeMin, 1e6, 0.1);

    private static Peak Member(int carbon, double area = 1000) =>
        SimulatedLadders.Peak(EvidenceTests.Time(carbon), area);

    private static IEnumerable<Peak> Members(int first, int last) =>
        Enumerable.Range(first, last - first + 1).Select(carbon => Member(carbon));

    private static Ladder Assign(Peak[] run, Indexing indexing) =>
        Ladder.Assign(Runs.Of(run), new Method { Indexing = indexing });
}
