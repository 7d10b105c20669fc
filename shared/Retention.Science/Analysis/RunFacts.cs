using Retention.Science.Spectra;

namespace Retention.Science.Analysis;

/// <summary>What a recording says of a run besides its peaks.</summary>
public sealed record RunFacts
{
    /// <summary>The channel's name; null for a peak table.</summary>
    public string? Channel { get; init; }

    /// <summary>The signal's unit.</summary>
    public string? Unit { get; init; }

    /// <summary>The time of the trace's first point.</summary>
    public double? FirstTimeMin { get; init; }

    /// <summary>The time of the trace's last point.</summary>
    public double? LastTimeMin { get; init; }

    /// <summary>The standard deviation of the noise, in the signal's unit.</summary>
    public double? Noise { get; init; }

    /// <summary>Whether minutes were assumed because nothing stated a unit.</summary>
    public bool TimeUnitAssumed { get; init; }

    /// <summary>How the file was understood; null where the peaks did not come from a file.</summary>
    public FileReading? Reading { get; init; }

    /// <summary>The steady, signed voltage, from a voltage channel.</summary>
    public double? VoltageKV { get; init; }

    /// <summary>When the voltage starts to rise, from a voltage channel.</summary>
    public double? VoltageStartMin { get; init; }

    /// <summary>How long it takes to rise, from a voltage channel.</summary>
    public double? VoltageRampMin { get; init; }

    /// <summary>The time of the peak or dip in the method's window for the flow marker.</summary>
    public double? FlowMarkerMin { get; init; }

    /// <summary>The standard uncertainty of that time.</summary>
    public double? FlowMarkerUncertaintyMin { get; init; }

    /// <summary>Whether that window holds another peak or dip that could be the marker.</summary>
    public bool IsFlowMarkerAmbiguous { get; init; }

    /// <summary>The masses that the run's full scans cover; null where its peaks have no spectra.</summary>
    public MassRange? MassRange { get; init; }

    /// <summary>True where spectra were asked for, but the run records selected ions only; otherwise null.</summary>
    public bool? IsSelectedIon { get; init; }
}
