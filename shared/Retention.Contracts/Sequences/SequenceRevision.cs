using Retention.Contracts.Runs;
using Retention.Science.Specifications;

namespace Retention.Contracts.Sequences;

/// <summary>A sequence's name, table and method as they were submitted once.</summary>
public sealed record SequenceDeclaration(string Name, SequencePlan Plan, Attribution By);

/// <summary>One finished result of a sequence.</summary>
/// <param name="Result">The hash of the stored result, which a signature must quote.</param>
/// <param name="Failures">The suitability limits that were missed; null where the system was not judged.</param>
public sealed record SequenceRevision(int Number, string Result, IReadOnlyList<string>? Failures, DateTimeOffset At)
{
    /// <summary>Which of the sequence's declarations it was made from, counted from 1.</summary>
    public int Declaration { get; init; }

    /// <summary>For each injection, the run's revision and labels that were used.</summary>
    public IReadOnlyList<SequenceInput> Inputs { get; init; } = [];

    /// <summary>What changed since the revision before; null where the event does not say.</summary>
    public IReadOnlyList<SequenceNote>? Causes { get; init; }

    /// <summary>Whether the result has warnings; null where the event does not say.</summary>
    public bool? HasWarnings { get; init; }

    /// <summary>The verdicts on the samples; null without a specification.</summary>
    public SampleTally? Samples { get; init; }

    public IReadOnlyList<Signature> Signatures { get; init; } = [];

    public bool IsApproved => Signatures.Any(signature => signature.Meaning == SignatureMeaning.Approved);
}
