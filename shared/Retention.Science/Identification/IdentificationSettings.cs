using System.ComponentModel;
using Retention.Science.Indices;
using Retention.Science.Methods;

namespace Retention.Science.Identification;

#pragma warning disable CS1591 // A setting's description is its documentation, here and in method files.

/// <summary>How peaks get their names.</summary>
public sealed record IdentificationSettings
{
    internal const double UsualLeastMatch = 0.8;

    [Description(
        "Compounds that this method expects, each by its index, its mobility or its time. Libraries add to them."
    )]
    public IReadOnlyList<ExpectedCompound> Compounds { get; init; } = [];

    [Description("A compound with a time, whose drift the other times follow. It is the largest peak in its window.")]
    public string? ReferencePeak { get; init; }

    [Description("How far the reference peak may lie from its time. If not given: 10.")]
    public double? ReferenceWindowPercent { get; init; }

    [Description("A candidate lies within this many combined standard uncertainties of the peak.")]
    public double MostDistance { get; init; } = 3;

    [Description("The standard uncertainty of a listed index that states none.")]
    public double IndexUncertainty { get; init; } = 5;

    [Description("The standard uncertainty of a listed mobility that states none, in 1e-5 cm²/(V s).")]
    public double MobilityUncertainty { get; init; } = 0.3;

    [Description("In GC-MS, a name needs at least this match of spectra, from 0.5 to 1. If not given: 0.8.")]
    public double? LeastMatch { get; init; }

    [Description("The phase of library entries that state none. If not given: the run's, with a warning.")]
    public string? LibraryPhase { get; init; }

    [Description("The index scale of library entries that state none. If not given: the run's, with a warning.")]
    public HomologousSeries? LibraryScale { get; init; }

    [Description("Phases to treat as one, besides the built-in classes: the 1s, the 5s, the 17s and the waxes.")]
    public IReadOnlyList<EquivalentPhase> EquivalentPhases { get; init; } = [];

    internal ExpectedCompound? Reference =>
        Compounds.FirstOrDefault(compound => compound.Name.Equals(ReferencePeak, StringComparison.OrdinalIgnoreCase));

    internal bool ExpectsByTime(Candidate candidate) =>
        Compounds.Any(compound => compound.TimeMin == candidate.Expected && candidate.IsCalled(compound.Name));

    internal void Validate()
    {
        Require.Each(Compounds, "compounds", compound => compound.Validate(), compound => compound.Name);
        Require.Each(EquivalentPhases, "equivalentPhases", phase => phase.Validate(), phase => phase.Phase);
        Require.That(
            ReferencePeak is null || Reference?.TimeMin is not null,
            "referencePeak",
            "must be one of the compounds that have a timeMin"
        );
        Require.Between(ReferenceWindowPercent, 0.1, 50, "referenceWindowPercent");
        Require.Positive(MostDistance, "mostDistance");
        Require.Between(LeastMatch, 0.5, 1, "leastMatch");
        Require.Positive(IndexUncertainty, "indexUncertainty");
        Require.Positive(MobilityUncertainty, "mobilityUncertainty");
    }
}

/// <summary>A compound that a method expects.</summary>
public sealed record ExpectedCompound
{
    [Description("Its name.")]
    public required string Name { get; init; }

    [Description("Its retention index.")]
    public double? Index { get; init; }

    [Description("Its effective mobility, in 1e-5 cm²/(V s).")]
    public double? Mobility { get; init; }

    [Description("Its time.")]
    public double? TimeMin { get; init; }

    [Description("The standard uncertainty of that value. If not given: as for libraries, or 1% of the time.")]
    public double? Uncertainty { get; init; }

    internal void Validate()
    {
        Require.Text(Name, "name");
        Require.That(
            (Index, Mobility, TimeMin) is (not null, null, null) or (null, not null, null) or (null, null, not null),
            "name",
            $"{Name} needs exactly one of index, mobility and timeMin"
        );
        Require.Positive(Index, "index");
        Require.Finite(Mobility, "mobility");
        Require.Positive(TimeMin, "timeMin");
        Require.Positive(Uncertainty, "uncertainty");
    }
}
