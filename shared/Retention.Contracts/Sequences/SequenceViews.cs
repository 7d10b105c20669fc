using Retention.Contracts.Api;
using Retention.Contracts.Runs;
using Retention.Science.Methods;
using Retention.Science.Sequences;

namespace Retention.Contracts.Sequences;

/// <summary>Joins runs that were submitted into a sequence. Where they are in one already, it revises that.</summary>
/// <param name="Method">Null takes that of <paramref name="BasedOn"/>.</param>
/// <param name="Reason">Needed only to revise.</param>
public sealed record DeclareSequence(
    string Name,
    IReadOnlyList<PlannedInjection> Injections,
    Method? Method = null,
    Reference? BasedOn = null,
    string? Reason = null
);

/// <summary>A sequence as lists show it.</summary>
/// <param name="Revision">The latest; null before the first.</param>
/// <param name="IsSuitable">The latest revision's verdict; null where the system was not judged.</param>
public sealed record SequenceSummary(
    string Id,
    string Name,
    string Instrument,
    string Site,
    string DeclaredBy,
    DateTimeOffset DeclaredAt,
    int Injections,
    bool IsPending,
    int? Revision,
    bool? IsSuitable,
    IReadOnlyList<string> Failures
)
{
    public static SequenceSummary Of(Sequence sequence)
    {
        var latest = sequence.Revisions is [.., var last] ? last : null;
        return new(
            sequence.Id,
            sequence.Name,
            sequence.Instrument,
            sequence.Site!,
            sequence.DeclaredBy,
            sequence.CreatedAt,
            sequence.Plan.Injections.Count,
            sequence.IsPending,
            latest?.Number,
            latest?.Failures is { } failures ? failures.Count == 0 : null,
            latest?.Failures ?? []
        );
    }
}

/// <param name="Next">Gives the following page when sent as <c>after</c>; null on the last.</param>
public sealed record SequencePage(IReadOnlyList<SequenceSummary> Sequences, string? Next);

public sealed record InjectionView(SequenceRow Row, RunSummary Run);

/// <summary>
/// A sequence with its runs. It is pending also while one of them is, or has a result that it has yet to take in.
/// </summary>
public sealed record SequenceDetail(
    SequenceSummary Sequence,
    Method Method,
    Citation? BasedOn,
    IReadOnlyList<InjectionView> Injections,
    IReadOnlyList<SequenceRevision> Revisions
)
{
    public static SequenceDetail Of(Sequence sequence, IReadOnlyList<Run> inOrder) =>
        new(
            SequenceSummary.Of(sequence) with
            {
                IsPending = inOrder.Any(run => run.IsPending) || !sequence.Reflects(inOrder),
            },
            sequence.Plan.Method,
            sequence.Plan.BasedOn,
            [.. sequence.Rows.Zip(inOrder, (row, run) => new InjectionView(row, RunSummary.Of(run)))],
            sequence.Revisions
        );
}

/// <summary>One revision's result.</summary>
/// <param name="Inputs">For each injection, the run and the revision of it that were used.</param>
public sealed record SequenceResultView(int Revision, IReadOnlyList<SequenceInput> Inputs, SequenceResult Result);
