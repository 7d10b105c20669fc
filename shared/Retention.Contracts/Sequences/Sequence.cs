using System.Text.Json.Serialization;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Science.Sequences;

namespace Retention.Contracts.Sequences;

/// <summary>
/// A day's injections on one instrument, quantified and judged together. Its latest revision follows its runs' current
/// results.
/// </summary>
public sealed record Sequence : StreamState, IStream<Sequence>
{
    private const int IdLength = 20;

    public static string Kind => "sequence";

    public required string Instrument { get; init; }

    /// <summary>Every table and method that was submitted, the latest last.</summary>
    public IReadOnlyList<SequenceDeclaration> Declarations { get; init; } = [];

    public IReadOnlyList<SequenceRevision> Revisions { get; init; } = [];

    /// <summary>
    /// The revision that is reported: the latest, unless an approved one holds it back. 0 before the first.
    /// </summary>
    public int CurrentNumber { get; init; }

    /// <summary>
    /// Whether a reviewer has yet to approve or decline a revision that is later than the approved one.
    /// </summary>
    public bool AwaitsChoice { get; init; }

    /// <summary>The name last submitted.</summary>
    public string Name => Declarations[^1].Name;

    public string DeclaredBy => Declarations[0].By.Actor;

    /// <summary>The table and method last submitted. A revision's own are in <see cref="DeclarationOf"/>.</summary>
    [JsonIgnore]
    public SequencePlan Plan => Declarations[^1].Plan;

    /// <summary>Whether the plan awaits its first result.</summary>
    public bool IsPending => Latest?.Declaration != Declarations.Count;

    /// <summary>Stored, so that the review queue finds it.</summary>
    public bool AwaitsReview => AwaitsChoice || Current is { Signatures: [_, ..], IsApproved: false };

    /// <summary>The runs of the plan and of the current revision. Stored, so that a run finds its sequence.</summary>
    public IReadOnlyList<string> RunIds =>
        [
            .. Plan
                .Injections.Select(injection => injection.RunId)
                .Union(Current?.Inputs.Select(input => input.RunId) ?? []),
        ];

    [JsonIgnore]
    public IReadOnlyList<SequenceRow> Rows => [.. Plan.Injections.Select(injection => injection.Row)];

    [JsonIgnore]
    public SequenceRevision? Current => RevisionNumbered(CurrentNumber);

    [JsonIgnore]
    public SequenceRevision? Latest => RevisionNumbered(Revisions.Count);

    public static string IdOf(SequencePlan plan) =>
        Sha.Of(string.Join('\n', plan.Injections.Select(injection => injection.RunId)))[..IdLength];

    public static Sequence Evolve(Sequence? state, Entry entry) => SequenceFold.Evolve(state, entry);

    public SequenceRevision? RevisionNumbered(int number) => Revisions.ElementAtOrDefault(number - 1);

    /// <summary>The name, table and method that a revision was made from; for null, those last submitted.</summary>
    public SequenceDeclaration DeclarationOf(SequenceRevision? revision) =>
        Declarations[(revision?.Declaration ?? Declarations.Count) - 1];

    /// <summary>The plan's runs, as loaded, in the order of injection.</summary>
    public List<Run> InOrder(IEnumerable<Run> runs)
    {
        var byId = runs.ToDictionary(run => run.Id);
        return [.. Plan.Injections.Select(injection => byId[injection.RunId])];
    }

    /// <summary>Whether the latest revision was made of the plan and of these runs as they stand.</summary>
    public bool Reflects(IEnumerable<Run> inOrder) =>
        !IsPending && Latest!.Inputs.Zip(inOrder).All(pair => pair.First.Reflects(pair.Second));

    /// <summary>The current revision, if it is signed and holds this revision of a run with its labels.</summary>
    public SequenceRevision? Covering(Run run, Revision revision) =>
        Current is { Signatures: [_, ..] } signed && signed.Inputs.Contains(SequenceInput.Of(run, revision))
            ? signed
            : null;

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
