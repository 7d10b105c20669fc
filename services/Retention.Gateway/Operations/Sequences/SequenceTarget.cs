using Retention.Contracts.Sequences;
using Retention.Contracts.Streams;
using Retention.Science.Sequences;

namespace Retention.Gateway.Operations.Sequences;

/// <summary>The sequence that a person means to make or revise, so that their runs cannot revise another.</summary>
/// <param name="Id">Null for a new one.</param>
/// <param name="Declarations">How many tables it had had when they looked.</param>
internal sealed record SequenceTarget(string? Id, int Declarations)
{
    /// <param name="concerned">The sequences that hold any of the plan's runs, and the one that is meant.</param>
    public Refusal? Check(SequencePlan plan, IReadOnlyList<Sequence> concerned)
    {
        if (concerned.FirstOrDefault(sequence => sequence.Id != Id) is not { } other)
            return concerned.All(sequence => sequence.Declarations.Count == Declarations) ? null : Refusal.Overtaken;
        var held = other.RunIds.ToHashSet();
        var (position, injection) = plan
            .Injections.Index()
            .FirstOrDefault(one => one.Item.Row.Role != InjectionRole.Ladder && held.Contains(one.Item.RunId));
        var what = injection is null ? "These runs are" : $"injection {position + 1}, file: {injection.Row.File} is";
        return Refusal.Conflict(
            $"{what} in the sequence {other.Name} ({other.Id}), and a run can be in only one. Revise that sequence."
        );
    }
}
