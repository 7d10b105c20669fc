using System.Text.Json.Serialization;
using Retention.Contracts.Runs;
using Retention.Science.Batches;

namespace Retention.Contracts.Batches;

/// <summary>A batch and its progress. The counts are those of <see cref="BatchTally"/>.</summary>
/// <param name="Change">What it does, in words.</param>
/// <param name="Of">The preview that it applies, or the batch that it reverts.</param>
/// <param name="RunsPerSecond">Lately while it runs; once complete, since it was started or last resumed.</param>
public sealed record BatchView(
    string Id,
    BatchKind Kind,
    BatchStatus Status,
    int Total,
    int Done,
    int Failed,
    int Skipped,
    int Changed,
    int AwaitingReview,
    double? RunsPerSecond,
    double? SecondsLeft,
    string Change,
    RunFilter Filter,
    string? Of,
    bool TakesFiles,
    string? Site,
    string Actor,
    string? Reason,
    DateTimeOffset OrderedAt,
    DateTimeOffset? EndedAt
)
{
    /// <summary>Whether it moves on without a person.</summary>
    [JsonIgnore]
    public bool IsBusy => Status is BatchStatus.Running or BatchStatus.Cancelling;

    /// <summary>How many runs it has dealt with.</summary>
    [JsonIgnore]
    public int Handled => Done + Failed + Skipped;
}

/// <param name="Next">Gives the following page when sent as <c>after</c>; null on the last.</param>
public sealed record BatchPage(IReadOnlyList<BatchView> Batches, string? Next);

public enum RunOutcome
{
    Done,
    Failed,
    Skipped,
}

/// <summary>What a batch did with one run.</summary>
public sealed record BatchRun(string Run, string File, string Instrument, string? Sample, RunOutcome Outcome)
{
    /// <summary>The revision that the new one is compared with.</summary>
    public int? Before { get; init; }

    /// <summary>The new revision; null in a preview.</summary>
    public int? After { get; init; }

    public bool AwaitsReview { get; init; }

    /// <summary>Why it failed or was skipped.</summary>
    public string? Cause { get; init; }

    /// <summary>The largest first.</summary>
    public IReadOnlyList<ResultDifference> Differences { get; init; } = [];
}

/// <param name="Next">Gives the following page when sent as <c>after</c>; null on the last.</param>
public sealed record BatchRunPage(IReadOnlyList<BatchRun> Runs, string? Next);

/// <summary>How many of a batch's runs have a difference of one kind.</summary>
public sealed record KindCount(DifferenceKind Kind, int Runs);

public sealed record DifferenceCounts(IReadOnlyList<KindCount> Kinds);
