using System.Text.Json.Serialization;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Science.Sequences;

namespace Retention.Contracts.Sequences;

/// <summary>One finished result of a sequence.</summary>
/// <param name="Result">The hash of the stored result.</param>
/// <param name="Failures">The suitability limits that were missed; null where the system was not judged.</param>
public sealed record SequenceRevision(int Number, string Result, IReadOnlyList<string>? Failures, DateTimeOffset At);

/// <summary>
/// A day's injections on one instrument, quantified and judged together. It follows its runs' current results.
/// </summary>
public sealed record Sequence : StreamState, IStream<Sequence>
{
    private const int IdLength = 20;

    public static string Kind => "sequence";

    public required string Name { get; init; }

    public required string Instrument { get; init; }

    public required string DeclaredBy { get; init; }

    public required SequencePlan Plan { get; init; }

    public IReadOnlyList<SequenceRevision> Revisions { get; init; } = [];

    /// <summary>What the latest revision was made of; null while the plan awaits its first.</summary>
    public IReadOnlyList<SequenceInput>? Inputs { get; init; }

    public bool IsPending => Inputs is null;

    /// <summary>Stored, so that a run finds its sequence.</summary>
    public IReadOnlyList<string> RunIds => [.. Plan.Injections.Select(injection => injection.RunId)];

    [JsonIgnore]
    public IReadOnlyList<SequenceRow> Rows => [.. Plan.Injections.Select(injection => injection.Row)];

    public static string IdOf(SequencePlan plan) =>
        Sha.Of(string.Join('\n', plan.Injections.Select(injection => injection.RunId)))[..IdLength];

    public static Sequence Evolve(Sequence? state, Entry entry) =>
        (state, entry.Event) switch
        {
            (null, SequenceDeclared declared) => new Sequence
            {
                Name = declared.Name,
                Instrument = declared.Instrument,
                InstrumentId = Names.IdOf(declared.Instrument),
                Site = declared.Site,
                DeclaredBy = entry.Actor,
                Plan = declared.Plan,
            },
            ({ } sequence, SequenceRevised revised) => sequence with
            {
                Name = revised.Name,
                Plan = revised.Plan,
                Inputs = null,
            },
            ({ } sequence, SequenceEvaluated done) => sequence with
            {
                Inputs = done.Inputs,
                Revisions = [.. sequence.Revisions, new(done.Revision, done.Result, done.Failures, entry.At)],
            },
            _ => throw new InvalidOperationException($"{entry.Type} does not belong in {entry.Stream}."),
        };

    /// <summary>Its runs, as loaded, in the order of injection.</summary>
    public List<Run> InOrder(IEnumerable<Run> runs)
    {
        var byId = runs.ToDictionary(run => run.Id);
        return [.. RunIds.Select(id => byId[id])];
    }

    /// <summary>Whether the latest revision was made of these runs as they stand.</summary>
    public bool Reflects(IEnumerable<Run> inOrder) => Inputs?.SequenceEqual(inOrder.Select(SequenceInput.Of)) == true;

    public override IEnumerable<Message> Messages() => IsPending ? [new EvaluateSequence(Id)] : [];

    // Keyed by place, so that the history shows the one cell that changed and not a whole row twice.
    public override object Changeable() =>
        new
        {
            Name,
            Plan.Method,
            Plan.BasedOn,
            Injection = Plan.Injections.Index().ToDictionary(one => one.Index + 1, one => one.Item),
        };
}
