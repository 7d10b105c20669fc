using System.Text.Json.Serialization;
using Retention.Contracts.Instruments;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;

namespace Retention.Contracts.Api;

/// <summary>One page of a list.</summary>
/// <param name="Next">Gives the following page when sent as <c>after</c>; null on the last.</param>
public sealed record RunPage(IReadOnlyList<RunSummary> Runs, string? Next);

/// <summary>Something that a reader of a run's result should know.</summary>
public sealed record RunFlag(string Name, string Explanation);

/// <summary>A run as lists show it.</summary>
/// <param name="Revision">The current revision; null before the first.</param>
/// <param name="Version">What a change must quote, to show which state of the run it was decided on.</param>
/// <param name="Signed">The furthest that the current revision is signed.</param>
public sealed record RunSummary(
    string Id,
    string File,
    RunStatus Status,
    int? Revision,
    int? LatestRevision,
    int Version,
    string Instrument,
    string Site,
    string? Sample,
    string? Operator,
    DateTimeOffset AcquiredAt,
    DateTimeOffset ReceivedAt,
    bool IsLadder,
    int? Peaks,
    SignatureMeaning? Signed,
    string? Problem,
    IReadOnlyList<RunFlag> Flags
)
{
    /// <summary>The zone in which its time was recorded, and is shown; null if its site had none.</summary>
    public string? TimeZone { get; init; }

    [JsonIgnore]
    public bool IsPending => Status < RunStatus.Complete;

    /// <summary>Its labels, without a time of acquisition that only receipt stands in for.</summary>
    [JsonIgnore]
    public RunLabels Labels => new(Sample, Operator, AcquiredAt == ReceivedAt ? null : AcquiredAt);

    public static RunSummary Of(Run run) =>
        new(
            run.Id,
            run.File.Name,
            run.Status,
            run.Current?.Number,
            run.Latest?.Number,
            run.StreamVersion,
            run.Instrument,
            run.Site!,
            run.Labels.Sample,
            run.Labels.Operator,
            run.AcquiredAt,
            run.CreatedAt,
            run.IsLadder,
            run.Current?.Integration.Peaks,
            run.Current?.Signatures.Max(signature => (SignatureMeaning?)signature.Meaning),
            run.Problem,
            [.. RunFlags.Of(run, run.Current)]
        )
        {
            TimeZone = run.Labels.TimeZone,
        };
}

/// <summary>A run with its revisions.</summary>
/// <param name="Recipe">The recipe last asked for.</param>
public sealed record RunDetail(
    RunSummary Run,
    StoredFile Raw,
    string Channel,
    string? Format,
    string? Unit,
    Recipe Recipe,
    IReadOnlyList<RevisionView> Revisions
)
{
    public static RunDetail Of(Run run) =>
        new(
            RunSummary.Of(run),
            run.File,
            run.Channel,
            run.Acquisition?.Format,
            run.Acquisition?.Unit,
            run.Recipe,
            [.. run.Revisions.Select(revision => RevisionView.Of(run, revision))]
        );
}

/// <param name="Result">The hash of the result, which a signature must quote.</param>
/// <param name="Calibration">The other run whose ladder it used.</param>
public sealed record RevisionView(
    int Number,
    RevisionCause Cause,
    string Actor,
    string? Reason,
    DateTimeOffset At,
    Recipe Recipe,
    LadderVersion? Calibration,
    string Result,
    int IntegratorVersion,
    int EvaluatorVersion,
    IReadOnlyList<Signature> Signatures
)
{
    /// <summary>The cause in words, where <see cref="Cause"/> has no value for it.</summary>
    public string? Detail { get; init; }

    /// <summary>The labels that were signed with it; of an unsigned revision, the run's present ones.</summary>
    public RunLabels? Labels { get; init; }

    /// <summary>
    /// The limits that its sequence missed, as <see cref="Labels"/> are: as signed, or else at present.
    /// </summary>
    public IReadOnlyList<string> SuitabilityFailures { get; init; } = [];

    /// <summary>What a reader of this revision should know.</summary>
    public IReadOnlyList<RunFlag>? Flags { get; init; }

    public static RevisionView Of(Run run, Revision revision) =>
        new(
            revision.Number,
            revision.Order.Cause,
            revision.Order.Actor,
            revision.Order.Reason,
            revision.FinishedAt,
            revision.Order.Recipe,
            revision.Outcome.Calibration,
            revision.Outcome.Result,
            revision.Integration.Algorithm,
            revision.Outcome.Algorithm,
            revision.Signatures
        )
        {
            Detail = revision.Order.Detail,
            Labels = run.ContextOf(revision).Labels,
            SuitabilityFailures = run.ContextOf(revision).SuitabilityFailures,
            Flags = [.. RunFlags.Of(run, revision)],
        };
}

/// <summary>An entry of the audit trail, as people read it.</summary>
/// <param name="Changes">Before and after, where a person changed something.</param>
public sealed record HistoryLine(
    string Stream,
    int Version,
    string Type,
    DateTimeOffset At,
    string Actor,
    string? Reason,
    string Description,
    IReadOnlyList<Difference> Changes,
    string Hash,
    string? Previous,
    string? TraceId
);

public sealed record HistoryPage(IReadOnlyList<HistoryLine> Events);
