namespace Retention.Science.Electrophoresis;

/// <summary>
/// The field and the flow of one run. Mobilities are in 1e-5 cm²/(V s), positive towards the cathode.
/// </summary>
public sealed record Migration
{
    /// <summary>The signed voltage.</summary>
    public double? VoltageKV { get; init; }

    /// <summary>The time from which migration counts: the voltage's start plus half its ramp.</summary>
    public double OriginMin { get; init; }

    /// <summary>The flow marker's time.</summary>
    public double? FlowMarkerMin { get; init; }

    /// <summary>The mobility of the electro-osmotic flow.</summary>
    public double? FlowMobility { get; init; }

    /// <summary>The micelles' effective mobility.</summary>
    public double? MicelleMobility { get; init; }

    /// <summary>The unit of the peaks' sizes.</summary>
    public string? SizeUnit { get; init; }
}
