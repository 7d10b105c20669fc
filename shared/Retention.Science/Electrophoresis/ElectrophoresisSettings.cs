using System.ComponentModel;
using Retention.Science.Methods;
using Retention.Science.Peaks;

namespace Retention.Science.Electrophoresis;

/// <summary>The modes of capillary electrophoresis without micelles (USP 727).</summary>
public enum ElectrophoresisMode
{
    /// <summary>Free solution: mobilities.</summary>
    Zone,

    /// <summary>A sieving gel: sizes from markers.</summary>
    Gel,

    /// <summary>Isoelectric focusing: isoelectric points from markers.</summary>
    Focusing,

    /// <summary>Isotachophoresis: steps, whose lengths measure amounts.</summary>
    Isotachophoresis,
}

#pragma warning disable CS1591 // A setting's description is its documentation, here and in method files.

/// <summary>The capillary, and what is derived from migration times.</summary>
public sealed record ElectrophoresisSettings
{
    [Description("What is separated, with the technique cze.")]
    public ElectrophoresisMode Mode { get; init; }

    [Description("The capillary's length to the detector. Mobilities need both lengths and the voltage.")]
    public double? DetectorLengthCm { get; init; }

    [Description("The capillary's whole length.")]
    public double? TotalLengthCm { get; init; }

    [Description("When the voltage starts to rise. If not given: from the file's voltage channel, else 0.")]
    public double? VoltageStartMin { get; init; }

    [Description("How long the voltage takes to rise. If not given: from the file's voltage channel, else 0.")]
    public double? VoltageRampMin { get; init; }

    [Description("Where to look for the flow marker, a peak or a dip, in place of a fixed hold-up time.")]
    public TimeWindow? FlowWindow { get; init; }

    [Description("The flow's mobility in 1e-5 cm²/(V s), where no marker shows it: 0 in a coated capillary.")]
    public double? FlowMobility { get; init; }

    [Description("The analytes' charge number, without its sign. Hydrated radii and the diffusion limit need it.")]
    public double? Charge { get; init; }

    [Description(
        "The buffer's viscosity, in mPa s. If not given: that of water at the run's temperature, or at 25 °C."
    )]
    public double? ViscosityMPaS { get; init; }

    [Description("The analytes' diffusion coefficient. If not given: from each one's mobility and the charge.")]
    public double? DiffusionCm2PerS { get; init; }

    [Description("Markers in the run: of known size in a gel, of known isoelectric point in focusing.")]
    public IReadOnlyList<ScaleMarker> Markers { get; init; } = [];

    [Description("The unit of the markers' sizes, such as kDa or bp.")]
    public string? SizeUnit { get; init; }

    internal void Validate(Technique technique)
    {
        Require.That(Mode == ElectrophoresisMode.Zone || technique == Technique.Cze, "mode", "needs the technique cze");
        Require.Positive(DetectorLengthCm, "detectorLengthCm");
        Require.Positive(TotalLengthCm, "totalLengthCm");
        Require.That(
            !(DetectorLengthCm > TotalLengthCm),
            "detectorLengthCm",
            "cannot exceed the total length; are the two swapped?"
        );
        Require.NotNegative(VoltageStartMin, "voltageStartMin");
        Require.NotNegative(VoltageRampMin, "voltageRampMin");
        if (FlowWindow is not null)
            Require.Section(FlowWindow, "flowWindow", window => window.Validate());
        Require.Finite(FlowMobility, "flowMobility");
        Require.Positive(Charge, "charge");
        Require.Positive(ViscosityMPaS, "viscosityMPaS");
        Require.Positive(DiffusionCm2PerS, "diffusionCm2PerS");
        Require.Each(
            Markers,
            "markers",
            marker => marker.Validate(Mode),
            marker => $"the marker at {marker.TimeMin} min"
        );
        var isScaled = Mode is ElectrophoresisMode.Gel or ElectrophoresisMode.Focusing;
        Require.That(isScaled || Markers.Count == 0, "markers", "need the mode gel or focusing");
        Require.That(Markers.Count != 1, "markers", "at least two are needed");
    }
}

/// <summary>A compound of known size or isoelectric point.</summary>
public sealed record ScaleMarker(
    [property: Description("Its size, or its isoelectric point.")] double Value,
    [property: Description("A time near its peak.")] double TimeMin
)
{
    internal void Validate(ElectrophoresisMode mode)
    {
        Require.Positive(Value, "value");
        Require.That(
            mode != ElectrophoresisMode.Focusing || Value <= 14,
            "value",
            "an isoelectric point cannot exceed 14"
        );
        Require.Positive(TimeMin, "timeMin");
    }
}
