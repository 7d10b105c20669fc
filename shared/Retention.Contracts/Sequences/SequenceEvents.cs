using Retention.Contracts.Accounts;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Science;
using Retention.Science.Methods;
using Retention.Science.Sequences;
using Retention.Science.Specifications;

namespace Retention.Contracts.Sequences;

/// <summary>A row of a sequence's table, with the run that its file became.</summary>
public sealed record PlannedInjection(SequenceRow Row, string RunId);

/// <summary>Everything besides the runs' results that decides a sequence's.</summary>
/// <param name="BasedOn">The catalogued method that the method was taken from.</param>
public sealed record SequencePlan(IReadOnlyList<PlannedInjection> Injections, Method Method, Citation? BasedOn)
{
    /// <summary>The method with which a run is to be processed; null if the run is not in the table.</summary>
    public Method? MethodFor(string runId) =>
        Injections.FirstOrDefault(injection => injection.RunId == runId) is { } found
            ? SequenceRuns.MethodFor(found.Row, Method)
            : null;

    /// <summary>The run of the table's ladder that serves a run: its own id for a ladder, and null for none.</summary>
    public string? LadderFor(string runId)
    {
        if (Injections.All(injection => injection.Row.Role != InjectionRole.Ladder))
            return null;
        var position = Injections.Select(injection => injection.RunId).ToList().IndexOf(runId);
        if (position < 0)
            return null;
        if (Injections[position].Row.Role == InjectionRole.Ladder)
            return runId;
        return SequenceEvaluator
            .LadderRows([.. Injections.Select(injection => injection.Row)], position, Method)
            .Select(ladder => Injections[ladder].RunId)
            .FirstOrDefault();
    }
}

/// <summary>
/// What one run gave to an evaluation: a revision and the hash of its result, or else the reason why it has none.
/// </summary>
public sealed record SequenceInput(string RunId, int? Revision, string? Result, string? Error)
{
    /// <summary>The run's labels; null in a result of release 1.0.0, which did not record them.</summary>
    public RunLabels? Labels { get; init; }

    public static SequenceInput Of(Run run)
    {
        if (run is { IsVoid: false, Current: { } current })
            return Of(run, current);
        var error = run.IsVoid ? $"{run.File.Name}: the run is void." : run.Problem;
        return new(run.Id, null, null, error) { Labels = run.Labels };
    }

    public static SequenceInput Of(Run run, Revision revision) =>
        new(run.Id, revision.Number, revision.Outcome.Result, null) { Labels = run.ContextOf(revision).Labels };

    /// <summary>Whether the run as it stands would give the same.</summary>
    public bool Reflects(Run run) => this == (Labels is null ? Of(run) with { Labels = null } : Of(run));

    /// <summary>The recorded labels, or else those that the run gives for the revision.</summary>
    public RunLabels LabelsIn(Run run) => Labels ?? run.ContextOf(run.RevisionNumbered(Revision ?? 0)).Labels;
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
    /// <summary>What changed since the revision before, by whom and why; null in events of release 1.0.0.</summary>
    public IReadOnlyList<SequenceNote>? Causes { get; init; }

    /// <summary>Whether the result has warnings; null in events of release 1.0.0.</summary>
    public bool? HasWarnings { get; init; }

    /// <summary>The verdicts on the samples; null without a specification.</summary>
    public SampleTally? Samples { get; init; }

    public override string Describe() =>
        $"Finished revision {Revision}."
        + string.Concat(Causes?.Select(cause => $" {cause}") ?? [])
        + Failures switch
        {
            null => "",
            [] => " The system was suitable.",
            _ => $" The system was not suitable. {string.Join(' ', Failures)}",
        }
        + (Samples is null ? "" : $" Samples: {Samples.Describe()}.");
}

/// <summary>A signature on a revision as a whole: table, method, lines, verdicts, amounts, runs and labels.</summary>
/// <param name="Result">The hash of the result that was signed.</param>
/// <param name="Name">The signer's printed name.</param>
public sealed record SequenceSigned(
    int Revision,
    string Result,
    SignatureMeaning Meaning,
    string Name,
    PasswordReset? PasswordReset = null
) : DomainEvent
{
    /// <summary>Each run's labels, where the result does not hold them; otherwise null.</summary>
    public IReadOnlyList<RunLabels>? Labels { get; init; }

    public override string Describe() =>
        $"{Name}{PasswordReset.Mark(PasswordReset)} signed revision {Revision} of the sequence as "
        + $"{ResultJson.Spell(Meaning)}.";
}

/// <summary>A reviewer kept the approved revision in place of a later one.</summary>
public sealed record SequenceRevisionDeclined(int Revision) : DomainEvent
{
    public override string Describe() => $"Declined revision {Revision}. The approved revision stays current.";
}

/// <summary>A sequence's table, its method or one of its runs may have changed.</summary>
public sealed record EvaluateSequence(string SequenceId) : Message;
