using Retention.Contracts.Streams;
using Retention.Science.Studies;

namespace Retention.Contracts.Studies;

public sealed record Exclusion(PointChoice Point, string Reason, string Actor, DateTimeOffset At);

/// <summary>A result revision that a fit used.</summary>
/// <param name="Raw">The SHA-256 of the run's file.</param>
/// <param name="Result">The hash of the revision's result.</param>
/// <param name="Points">How many named peaks it gave.</param>
/// <param name="IsUnsuitable">Whether its sequence had failed system suitability, which leaves its points out.</param>
public sealed record StudyRun(
    string Id,
    string File,
    string Raw,
    int Revision,
    string Result,
    int Points,
    bool IsUnsuitable
);

/// <summary>A fit as it is kept, with all that it was made from.</summary>
public sealed record FitRecord(
    StudyDefinition Definition,
    IReadOnlyList<StudyRun> Runs,
    StudyResult Result,
    IReadOnlyList<string> Warnings
);

/// <summary>A kind of study, a rule that selects its runs, and its latest fit.</summary>
public sealed record Study : StreamState, IStream<Study>
{
    public static string Kind => "study";

    public required string Name { get; init; }

    public required StudyDefinition Definition { get; init; }

    public IReadOnlyList<Exclusion> LeftOut { get; init; } = [];

    /// <summary>
    /// Counts people's changes. Unlike the stream's version, it stands still while the service refits.
    /// </summary>
    public int Edition { get; init; } = 1;

    public StudyFitted? Fit { get; init; }

    public DateTimeOffset? FittedAt { get; init; }

    /// <summary>Set while the latest attempt is one that failed.</summary>
    public StudyFaulted? Fault { get; init; }

    public IReadOnlyList<StudyPublished> Publications { get; init; } = [];

    public bool IsClosed { get; init; }

    /// <summary>Whether a person's change has yet to be fitted.</summary>
    public bool AwaitsFit => !IsClosed && (Fault?.Edition ?? Fit?.Edition) != Edition;

    public static Study Evolve(Study? state, Entry entry) =>
        (state, entry.Event) switch
        {
            (null, StudyCreated created) => new Study
            {
                Name = created.Name,
                Site = created.Site,
                Definition = created.Definition,
            },
            ({ } study, StudyRedefined changed) => Edited(study) with { Definition = changed.Definition },
            ({ } study, PointLeftOut left) => Edited(study) with
            {
                LeftOut = [.. study.LeftOut, new(left.Point, entry.Reason!, entry.Actor, entry.At)],
            },
            ({ } study, PointRestored restored) => Edited(study) with
            {
                LeftOut = [.. study.LeftOut.Where(left => !left.Point.Is(restored.Point))],
            },
            ({ } study, StudyFitted fitted) => study with { Fit = fitted, FittedAt = entry.At, Fault = null },
            ({ } study, StudyFaulted faulted) => study with { Fault = faulted },
            ({ } study, StudyPublished published) => study with { Publications = [.. study.Publications, published] },
            ({ } study, StudyClosed) => study with { IsClosed = true },
            ({ } study, StudyReopened) => Edited(study) with { IsClosed = false },
            _ => throw new InvalidOperationException($"{entry.Type} does not belong in {entry.Stream}."),
        };

    /// <summary>Whether the service has nothing to do, given the hash of the runs that the rule selects now.</summary>
    public bool IsUpToDate(string inputs) => IsClosed || (!AwaitsFit && (Fault?.Inputs ?? Fit?.Inputs) == inputs);

    public override IEnumerable<Message> Messages() => AwaitsFit ? [new FitStudy(Id)] : [];

    public override object Changeable() => new { Definition, IsClosed };

    private static Study Edited(Study study) => study with { Edition = study.Edition + 1 };
}
