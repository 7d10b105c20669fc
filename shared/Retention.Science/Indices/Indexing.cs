using System.ComponentModel;
using Retention.Science.Methods;

namespace Retention.Science.Indices;

#pragma warning disable CS1591 // A setting's description is its documentation, here and in method files.

/// <summary>How the homologues are found and numbered, and how indices follow from them.</summary>
public sealed record Indexing
{
    // High-temperature GC ends near C120.
    internal const int MostCarbons = 200;

    [Description(
        "The homologous series, which sets the index scale. If not given: read from the members' names, "
            + "else alkanes in GC."
    )]
    public HomologousSeries? Series { get; init; }

    [Description("The carbon number of the ladder's first member.")]
    public int? FirstCarbon { get; init; }

    [Description("One member that you know, in place of the first carbon number.")]
    public Anchor? Anchor { get; init; }

    [Description(
        "The carbon number of the ladder's last member. It checks the numbering, "
            + "and no later peak is taken for a member."
    )]
    public int? LastCarbon { get; init; }

    [Description("Carbons from one member to the next: 2 for a ladder of even carbons only. If not given: 1.")]
    public int? CarbonStep { get; init; }

    [Description(
        "The mixture's members, where they are irregular or have assigned indices. With times, "
            + "the list is the assignment."
    )]
    public IReadOnlyList<StatedMember> Members { get; init; } = [];

    [Description(
        "The homologues are in each sample. A ladder run, if there is one, only shows where to look for them."
    )]
    public bool Spiked { get; init; }

    [Description("The time of an unretained marker; in electrophoresis, of the flow marker.")]
    public double? HoldUpTimeMin { get; init; }

    [Description("The standard uncertainty of a stated hold-up time. If not given: exact.")]
    public double? HoldUpUncertaintyMin { get; init; }

    [Description("The micelles' time in MEKC. If not given: iterated from the homologues.")]
    public double? MicelleTimeMin { get; init; }

    [Description("The standard uncertainty of a stated micelle time. If not given: exact.")]
    public double? MicelleUncertaintyMin { get; init; }

    [Description(
        "Where a micelle marker such as Sudan III comes out. It is reported beside the iterated time, and not used."
    )]
    public double? MicelleMarkerMin { get; init; }

    [Description(
        "Stop iterating the micelle time at a change under this; Muijselaar used 0.1. If not given: at convergence."
    )]
    public double? MicelleStopPercent { get; init; }

    [Description(
        "Interpolate between neighbours, or fit one line to all members. If not given: line in MEKC, else bracket."
    )]
    public IndexModel? Model { get; init; }

    [Description(
        "The relative standard deviation of times from run to run. "
            + "It enters the uncertainty when the ladder is another run."
    )]
    public double? RepeatabilityPercent { get; init; }

    /// <summary>Whether it says how to number a run's homologues.</summary>
    public bool DescribesLadder() => FirstCarbon is not null || Anchor is not null || Members.Count > 0;

    internal void Validate()
    {
        Require.Between(FirstCarbon, 1, MostCarbons, "firstCarbon");
        Require.Between(LastCarbon, FirstCarbon + 1 ?? 2, MostCarbons, "lastCarbon");
        Require.Between(CarbonStep, 1, 10, "carbonStep");
        Require.Between(Anchor?.Carbon, FirstCarbon ?? 1, LastCarbon ?? MostCarbons, "anchor.carbon");
        Require.Positive(Anchor?.TimeMin, "anchor.timeMin");
        Require.Each(Members, "members", member => member.Validate(), member => $"C{member.Carbon}");
        Require.That(
            Members.Count != 1,
            "members",
            "a ladder needs at least two members; for one that you know, use anchor"
        );
        Require.Positive(HoldUpTimeMin, "holdUpTimeMin");
        Require.NotNegative(HoldUpUncertaintyMin, "holdUpUncertaintyMin");
        Require.Positive(MicelleTimeMin, "micelleTimeMin");
        Require.That(!(MicelleTimeMin <= HoldUpTimeMin), "micelleTimeMin", "must be later than the hold-up time");
        Require.NotNegative(MicelleUncertaintyMin, "micelleUncertaintyMin");
        Require.Positive(MicelleMarkerMin, "micelleMarkerMin");
        Require.Positive(MicelleStopPercent, "micelleStopPercent");
        Require.Between(RepeatabilityPercent, 0, 100, "repeatabilityPercent");
    }
}

/// <summary>One member of a ladder that the chemist knows.</summary>
public sealed record Anchor(
    [property: Description("Its carbon number.")] int Carbon,
    [property: Description("A time near its peak.")] double TimeMin
);

/// <summary>A member of a ladder, as a method states it.</summary>
public sealed record StatedMember
{
    [Description("Its carbon number.")]
    public required int Carbon { get; init; }

    [Description("A time near its peak.")]
    public double? TimeMin { get; init; }

    [Description("Its assigned index. If not given: 100 times the carbon number.")]
    public double? Index { get; init; }

    internal void Validate()
    {
        Require.Between(Carbon, 1, Indexing.MostCarbons, "carbon");
        Require.Positive(TimeMin, "timeMin");
        Require.Positive(Index, "index");
    }
}
