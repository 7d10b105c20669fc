using Retention.Science.Peaks.Detection;

namespace Retention.Science.Peaks.Baselines;

/// <summary>Peaks between which the signal does not return to the baseline; often just one. Places are points.</summary>
internal sealed class Cluster
{
    public List<Apex> Apexes { get; init; } = [];

    public int From { get; set; }

    public int To { get; set; }

    /// <summary>The first point of the peak-free stretch before the cluster.</summary>
    public int FreeFrom { get; set; }

    /// <summary>The last point of the peak-free stretch after the cluster.</summary>
    public int FreeTo { get; set; }

    /// <summary>Whether a flank runs on under a neighbour, so that the neighbour must be skimmed off first.</summary>
    public bool CarriesRider { get; set; }
}
