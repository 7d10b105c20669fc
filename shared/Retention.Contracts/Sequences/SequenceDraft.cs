using Retention.Contracts.Api;
using Retention.Science.Methods;
using Retention.Science.Sequences;

namespace Retention.Contracts.Sequences;

/// <summary>A row of a table whose file is a stored run.</summary>
/// <param name="RunId">Null finds the run by the row's file: <c>NAME</c>, or <c>RUN/NAME</c> with the run's id.</param>
public sealed record DraftInjection(SequenceRow Row, string? RunId = null);

/// <summary>A sequence of stored runs, or a change to one. In a change, whatever is null stays as it is.</summary>
public sealed record SequenceDraft
{
    public string? Name { get; init; }

    /// <summary>Needed for a new sequence. That of an existing one cannot change.</summary>
    public string? Instrument { get; init; }

    public IReadOnlyList<DraftInjection>? Injections { get; init; }

    /// <summary>Every setting. Null takes those of <see cref="BasedOn"/>, if that is given.</summary>
    public Method? Method { get; init; }

    public Reference? BasedOn { get; init; }

    public IReadOnlyList<Reference>? Libraries { get; init; }

    /// <summary>Needed for a change.</summary>
    public string? Reason { get; init; }

    /// <summary>
    /// How many tables the sequence had had when the change was decided on. It is refused if there is a later one.
    /// </summary>
    public int? After { get; init; }

    /// <summary>The table and method last submitted, from which a change starts.</summary>
    public static SequenceDraft Of(Sequence sequence) =>
        new()
        {
            Name = sequence.Name,
            Instrument = sequence.Instrument,
            Injections = [.. sequence.Plan.Injections.Select(one => new DraftInjection(one.Row, one.RunId))],
            Method = sequence.Plan.Method,
            BasedOn = sequence.Plan.BasedOn is { } method ? new Reference(method.Name, method.Version) : null,
            After = sequence.Declarations.Count,
        };
}

/// <summary>The server's word that it keeps a draft.</summary>
public sealed record SequenceReceipt(SequenceSummary Sequence, IReadOnlyList<string> Warnings);

/// <summary>The result that a draft would give. Nothing is stored.</summary>
/// <param name="RunIds">Each injection's run.</param>
/// <param name="Reprocessed">How many of the runs would be processed again.</param>
/// <param name="Warnings">Doubts about the draft itself; the result has its own.</param>
public sealed record SequencePreview(
    SequenceResult Result,
    IReadOnlyList<string> RunIds,
    int Reprocessed,
    IReadOnlyList<string> Warnings
);
