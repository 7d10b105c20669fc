using Retention.Contracts.Runs;
using Retention.Science.Studies;

namespace Retention.Contracts.Studies;

/// <summary>A table's file; in JSON its bytes are in base64.</summary>
public sealed record TableUpload(string Name, byte[] Content);

/// <summary>A study needs a rule for runs, a table, or both. An empty rule selects all the runs of the site.</summary>
public sealed record CreateStudy(
    string Name,
    string Kind,
    RunFilter? Runs = null,
    TableUpload? Table = null,
    StudyOptions? Options = null,
    string? Site = null
);

/// <summary>Replaces those parts of the definition that are given.</summary>
/// <param name="Edition">The study's edition when the person looked at it.</param>
public sealed record RedefineStudy(
    int Edition,
    string? Reason,
    RunFilter? Runs = null,
    TableUpload? Table = null,
    StudyOptions? Options = null
);

public sealed record ChoosePoint(PointChoice Point, string? Reason);

/// <param name="Fit">The fit that the person looked at.</param>
/// <param name="Library">The library that gets a new version; it is created if there is none.</param>
public sealed record PublishStudy(int Fit, string Library, string? Reason);

/// <summary>A study as lists show it.</summary>
/// <param name="Fit">The latest fit's number; null before the first.</param>
/// <param name="Runs">How many runs that fit used.</param>
/// <param name="Fitted">How many groups it fitted.</param>
/// <param name="Problem">Why the latest attempt gave no fit.</param>
public sealed record StudySummary(
    string Id,
    string Name,
    string Kind,
    string Site,
    int Edition,
    bool IsClosed,
    int? Fit,
    DateTimeOffset? FittedAt,
    int Runs,
    int Fitted,
    int Refused,
    string? Problem
)
{
    public static StudySummary Of(Study study) =>
        new(
            study.Id,
            study.Name,
            study.Definition.Kind,
            study.Site!,
            study.Edition,
            study.IsClosed,
            study.Fit?.Fit,
            study.FittedAt,
            study.Fit?.Runs ?? 0,
            study.Fit?.Fitted ?? 0,
            study.Fit?.Refused ?? 0,
            study.Fault?.Cause
        );
}

public sealed record StudyList(IReadOnlyList<StudySummary> Studies);

/// <param name="IsUpToDate">False while selected runs are being processed, or a refit is due.</param>
public sealed record StudyDetail(
    StudySummary Study,
    StudyDefinition Definition,
    IReadOnlyList<Exclusion> LeftOut,
    IReadOnlyList<StudyPublished> Publications,
    bool IsUpToDate
);

/// <summary>One fit. Each of its points names a run and revision, or a line of the table.</summary>
public sealed record FitView(
    string Study,
    int Fit,
    DateTimeOffset At,
    StudyDefinition Definition,
    IReadOnlyList<StudyRun> Runs,
    StudyResult Result,
    IReadOnlyList<string> Warnings
);
