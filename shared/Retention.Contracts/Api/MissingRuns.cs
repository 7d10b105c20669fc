namespace Retention.Contracts.Api;

/// <summary>Asks which of an instrument's acknowledged runs the server lacks.</summary>
/// <param name="Runs">Their ids, from the receipts. None asks for the generation alone.</param>
/// <param name="Site">As in <see cref="Submission.Site"/>.</param>
public sealed record FindMissingRuns(string Instrument, IReadOnlyList<string> Runs, string? Site = null)
{
    /// <summary>The most ids in one request.</summary>
    public const int MaxRuns = 1000;
}

/// <param name="Runs">The ids that name no run of the instrument.</param>
/// <param name="Generation">
/// Changes whenever the store may have lost something: at a restore, a failover or a restart of the database.
/// </param>
public sealed record MissingRuns(IReadOnlyList<string> Runs, string Generation)
{
    /// <summary>The zone of the instrument's site; null if that has none.</summary>
    public string? TimeZone { get; init; }
}
