namespace Retention.Contracts.Runs;

/// <summary>Chooses runs. Every condition that is given must hold; names match in any letter case.</summary>
public sealed record RunFilter
{
    public string? Site { get; init; }

    public string? Instrument { get; init; }

    /// <summary>The name of a catalogued method.</summary>
    public string? Method { get; init; }

    /// <summary>The sample's whole name.</summary>
    public string? Sample { get; init; }

    /// <summary>Part of the file's or the sample's name, or at least the first six characters of the run's id.</summary>
    public string? Search { get; init; }

    public RunStatus? Status { get; init; }

    /// <summary>Acquired at or after this.</summary>
    public DateTimeOffset? From { get; init; }

    /// <summary>Acquired before this.</summary>
    public DateTimeOffset? To { get; init; }

    /// <summary>True takes only runs whose latest peaks were found by the integrator of an earlier release.</summary>
    public bool? OlderIntegrator { get; init; }
}
