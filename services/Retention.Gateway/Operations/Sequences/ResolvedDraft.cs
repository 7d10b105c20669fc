using Retention.Contracts.Runs;
using Retention.Contracts.Sequences;
using Retention.Formats;

namespace Retention.Gateway.Operations.Sequences;

/// <summary>A draft that has passed every check, with its runs and method found.</summary>
/// <param name="Runs">The stored ones among the plan's runs, by id.</param>
internal sealed record ResolvedDraft(SequencePlan Plan, IReadOnlyDictionary<string, Run> Runs)
{
    /// <summary>The sequence that it revises; null for a new one.</summary>
    public Sequence? Existing { get; init; }

    public string Name { get; init; } = "";

    public string Instrument { get; init; } = "";

    public IReadOnlyList<Citation> Libraries { get; init; } = [];

    /// <summary>The blank that all stored runs have subtracted, and so new ones will; null for none.</summary>
    public StoredFile? Blank { get; init; }

    /// <summary>The files that are yet to be stored, by the ids that their runs will have.</summary>
    public IReadOnlyDictionary<string, SourceFile> NewFiles { get; init; } = new Dictionary<string, SourceFile>();

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public SequenceTarget Target => new(Existing?.Id, Existing?.Declarations.Count ?? 0);

    /// <summary>What saving would ask of a stored run; null if it stays as it is.</summary>
    public RevisionRequested? RequestFor(Run run) => SequenceRules.ApplyPlan(Existing?.Plan, Plan, Libraries, run);
}
