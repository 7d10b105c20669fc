using System.ComponentModel;

namespace Retention.Science.Methods;

#pragma warning disable CS1591 // A setting's description is its documentation, here and in method files.

/// <summary>The carrier gases whose viscosity and diffusion are built in.</summary>
public enum CarrierGas
{
    Helium,
    Hydrogen,
    Nitrogen,
}

/// <summary>The pressure at which a GC column ends.</summary>
public enum ColumnOutlet
{
    /// <summary>In a mass spectrometer.</summary>
    Vacuum,

    /// <summary>At the air's pressure, as in a flame ionisation detector.</summary>
    Ambient,
}

/// <summary>The carrier gas of a GC run, at constant flow or at constant pressure.</summary>
public sealed record Carrier
{
    [Description("The gas.")]
    public required CarrierGas Gas { get; init; }

    [Description("The constant flow through the column, at 25 °C and 1 atm. Give this or inletKPa.")]
    public double? FlowMlMin { get; init; }

    [Description("The constant inlet pressure, above the air's. Give this or flowMlMin.")]
    public double? InletKPa { get; init; }

    [Description("Where the column ends: vacuum for a mass spectrometer, ambient for other detectors.")]
    public required ColumnOutlet Outlet { get; init; }

    internal void Validate()
    {
        Require.That(Enum.IsDefined(Gas), "gas", "is unknown");
        Require.That(Enum.IsDefined(Outlet), "outlet", "is unknown");
        Require.That(
            FlowMlMin is null || InletKPa is null,
            "inletKPa",
            "cannot stand beside flowMlMin; give the one that the instrument holds constant"
        );
        Require.That(
            FlowMlMin is not null || InletKPa is not null,
            "flowMlMin",
            "is missing; give it for constant flow, or inletKPa for constant pressure"
        );
        Require.Positive(FlowMlMin, "flowMlMin");
        if (Outlet == ColumnOutlet.Ambient)
            Require.Positive(InletKPa, "inletKPa");
        else
            Require.NotNegative(InletKPa, "inletKPa");
    }
}
