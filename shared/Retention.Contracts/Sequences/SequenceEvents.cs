using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Science.Methods;
using Retention.Science.Sequences;

namespace Retention.Contracts.Sequences;

/// <summary>A row of a sequence's table, with the run that its file became.</summary>
public sealed record PlannedInjection(SequenceRow Row, string RunId);

/// <summary>Everything besides the runs' results that decides a sequence's.</summary>
/// <param name="BasedOn">The catalogued method that the method was taken from.</param>
public sealed record SequencePlan(IReadOnlyList<PlannedInjection> Injections, Method Method, Citation? BasedOn);

/// <summary>
/// What one run gave to an evaluation: a revision and the hash of its result, or else the reason why it has none.
/// </summary>
public sealed record SequenceInput(string RunId, int? Revision, string? Result, string? Error)
{
    public static SequenceInput Of(Run run) =>
        run is { IsVoid: false, Current: { } current }
            ? new(run.Id, current.Number, current.Outcome.Result, null)
            : new(run.Id, null, null, run.IsVoid ? $"{run.File.Name}: the run is void." : run.Problem);
}

public sealed record SequenceDeclared(string Name, string Instrument, string Site, SequencePlan Plan) : DomainEvent
{
    public override string Describe() =>
        $"Declared the sequence {Name}: {Plan.Injections.Count} injections on {Instrument}.";
}

public sealed record SequenceRevised(string Name, SequencePlan Plan) : DomainEvent
{
    public override string Describe() =>
        $"Revised the table or the method, which now cover {Plan.Injections.Count} injections.";
}

/// <param name="Result">The hash of the stored result.</param>
/// <param name="Algorithm">The sequence evaluator's version.</param>
/// <param name="Failures">The suitability limits that were missed; null where the system was not judged.</param>
public sealed record SequenceEvaluated(
    int Revision,
    string Result,
    int Algorithm,
    IReadOnlyList<SequenceInput> Inputs,
    IReadOnlyList<string>? Failures
) : DomainEvent
{
    public override string Describe() =>
        $"Finished revision {Revision}."
        + Failures switch
        {
            null => "",
            [] => " The system was suitable.",
            _ => $" The system was not suitable. {string.Join(' ', Failures)}",
        };
}

/// <summary>A sequence's table, its method or one of its runs may have changed.</summary>
public sealed record EvaluateSequence(string SequenceId) : Message;
