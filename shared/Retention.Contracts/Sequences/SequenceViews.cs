using Retention.Contracts.Api;
using Retention.Contracts.Runs;
using Retention.Science.Methods;
using Retention.Science.Sequences;
using Retention.Science.Specifications;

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
)
{
    /// <summary>With a reason, runs that have other libraries are processed again with these.</summary>
    public IReadOnlyList<Reference>? Libraries { get; init; }

    /// <summary>True where the name is only a default, so that a sequence that is revised keeps its own.</summary>
    public bool? KeepsName { get; init; }
}

/// <summary>Keeps the approved revision in place of a later one.</summary>
/// <param name="Revision">The later revision, which the reviewer has seen.</param>
public sealed record DeclineRevision(int Revision, string? Reason);

/// <param name="SignInAt">Where the signer must sign in afresh to finish; null when the revision is signed.</param>
public sealed record SequenceSigningOutcome(SequenceSummary Sequence, string? SignInAt);

/// <summary>A sequence as lists show it.</summary>
/// <param name="Revision">The current one; null before the first.</param>
/// <param name="IsSuitable">The current revision's verdict; null where the system was not judged.</param>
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
    public int? LatestRevision { get; init; }

    /// <summary>The furthest that the current revision is signed.</summary>
    public SignatureMeaning? Signed { get; init; }

    /// <summary>Whether a revision that is later than the approved one waits for a reviewer.</summary>
    public bool AwaitsChoice { get; init; }

    /// <summary>Whether the current revision has warnings; null if release 1.0.0 made it, or there is none.</summary>
    public bool? HasWarnings { get; init; }

    /// <summary>The current revision's verdicts on its samples; null without a specification.</summary>
    public SampleTally? Samples { get; init; }

    public static SequenceSummary Of(Sequence sequence)
    {
        var current = sequence.Current;
        var declaration = sequence.DeclarationOf(current is { Signatures: [_, ..] } ? current : null);
        return new(
            sequence.Id,
            declaration.Name,
            sequence.Instrument,
            sequence.Site!,
            sequence.DeclaredBy,
            sequence.CreatedAt,
            declaration.Plan.Injections.Count,
            sequence.IsPending,
            current?.Number,
            current?.Failures is { } failures ? failures.Count == 0 : null,
            current?.Failures ?? []
        )
        {
            LatestRevision = sequence.Latest?.Number,
            Signed = current?.Signatures.Max(signature => (SignatureMeaning?)signature.Meaning),
            AwaitsChoice = sequence.AwaitsChoice,
            HasWarnings = current?.HasWarnings,
            Samples = current?.Samples,
        };
    }
}

/// <param name="Next">Gives the following page when sent as <c>after</c>; null on the last.</param>
public sealed record SequencePage(IReadOnlyList<SequenceSummary> Sequences, string? Next);

/// <summary>One revision's result.</summary>
/// <param name="Inputs">For each injection, the run and the revision of it that were used.</param>
public sealed record SequenceResultView(int Revision, IReadOnlyList<SequenceInput> Inputs, SequenceResult Result);
