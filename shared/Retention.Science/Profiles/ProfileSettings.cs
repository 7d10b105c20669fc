using System.ComponentModel;
using Retention.Science.Methods;
using Retention.Science.Quantitation;

namespace Retention.Science.Profiles;

/// <summary>What the peaks of a profile are percentages of.</summary>
public enum ProfileBasis
{
    /// <summary>The sum of all reported peaks: normalisation.</summary>
    AllPeaks,

    /// <summary>The main peak in the same injection.</summary>
    MainPeak,

    /// <summary>The main compound's label claim, with each peak read from that compound's standards.</summary>
    LabelClaim,
}

#pragma warning disable CS1591 // A setting's description is its documentation, here and in method files.

/// <summary>How peaks become percentages, as for a drug's impurities or an essential oil's constituents.</summary>
public sealed record ProfileSettings
{
    // As wide as the window of a compound that is named by its time.
    private const double UsualWindowPercent = 3;

    [Description("What peaks are percentages of. With label-claim, they are read from the main compound's standards.")]
    public required ProfileBasis Basis { get; init; }

    [Description("The name of the main peak. Retention is relative to it, and the total leaves it out.")]
    public string? MainPeak { get; init; }

    [Description("Peaks up to this percentage are not reported, and count in no sum. If not given: all are.")]
    public double? ReportingThresholdPercent { get; init; }

    [Description("The decimals to which percentages are rounded before they are compared. If not given: none are.")]
    public int? Decimals { get; init; }

    [Description("How far a peak may lie from a compound's relative retention. If not given: 3.")]
    public double? WindowPercent { get; init; }

    [Description("Compounds with a relative retention, a relative response or a group, and those to disregard.")]
    public IReadOnlyList<ProfileCompound> Compounds { get; init; } = [];

    /// <summary>The window as a share of the relative retention.</summary>
    internal double Window => (WindowPercent ?? UsualWindowPercent) / 100;

    internal ProfileCompound? Compound(string? name) =>
        Compounds.FirstOrDefault(compound => compound.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    internal List<ProfileCompound> Members(string? group) =>
        [
            .. Compounds.Where(compound =>
                compound.Group is not null && compound.Group.Equals(group, StringComparison.OrdinalIgnoreCase)
            ),
        ];

    internal bool IsMain(string? name) => MainPeak?.Equals(name, StringComparison.OrdinalIgnoreCase) == true;

    internal void Validate(QuantitationSettings quantitation)
    {
        Require.That(Enum.IsDefined(Basis), "basis", "is unknown");
        Require.That(MainPeak?.Trim() is not "", "mainPeak", "cannot be empty");
        Require.That(Basis == ProfileBasis.AllPeaks || MainPeak is not null, "basis", "this basis needs a mainPeak");
        Require.Between(ReportingThresholdPercent, 0, 50, "reportingThresholdPercent");
        Require.Between(Decimals, 0, 10, "decimals");
        Rounding.RequireFits(ReportingThresholdPercent, Decimals, "reportingThresholdPercent");
        Require.Between(WindowPercent, 0.1, 20, "windowPercent");
        Require.Each(Compounds, "compounds", Validate, compound => compound.Name);
        foreach (var (i, compound) in Compounds.Index())
            Require.That(
                Compound(compound.Group) is null,
                $"compounds[{i + 1}].group",
                $"{compound.Group} is a compound's name too; give the group another"
            );
        if (Basis != ProfileBasis.LabelClaim)
            return;
        Require.That(
            quantitation.Analytes.Any(analyte => IsMain(analyte.Name) && analyte.LabelClaim is not null),
            "basis",
            $"label-claim needs {MainPeak} among quantitation.analytes, with its labelClaim"
        );
        Require.That(
            quantitation is { ThroughZero: true, Curve: not CalibrationCurve.Quadratic, Response: ResponseKind.Area },
            "basis",
            "label-claim needs amounts in proportion to areas: set quantitation.throughZero, with a line of areas"
        );
    }

    private void Validate(ProfileCompound compound)
    {
        Require.Text(compound.Name, "name");
        Require.Positive(compound.RelativeRetention, "relativeRetention");
        Require.Positive(compound.RelativeResponse, "relativeResponse");
        Require.That(compound.Group?.Trim() is not "", "group", "cannot be empty");
        Require.That(
            compound.RelativeRetention is null || MainPeak is not null,
            "relativeRetention",
            "needs a mainPeak to be relative to"
        );
        Require.That(
            compound is not { Disregard: true, Group: not null },
            "disregard",
            "a disregarded compound counts in no group; remove one of the two"
        );
        Require.That(
            !IsMain(compound.Name) || compound is { Disregard: null or false, RelativeResponse: null or 1 },
            "name",
            "the main peak has a relative response of 1, and cannot be disregarded"
        );
    }
}

/// <summary>A compound of a profile.</summary>
public sealed record ProfileCompound
{
    [Description("Its name.")]
    public required string Name { get; init; }

    [Description("Its time over the main peak's, by which it is found. If not given: it is found by its name.")]
    public double? RelativeRetention { get; init; }

    [Description(
        "Its response over that of as much of the main compound. Its area is divided by this. If not given: 1."
    )]
    public double? RelativeResponse { get; init; }

    [Description("The group in whose sum it counts, such as esters.")]
    public string? Group { get; init; }

    [Description("Leave it out of the profile, as for a solvent or a counter-ion.")]
    public bool? Disregard { get; init; }
}
