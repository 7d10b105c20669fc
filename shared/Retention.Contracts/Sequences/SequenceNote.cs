using Retention.Contracts.Streams;

namespace Retention.Contracts.Sequences;

/// <summary>Something that a reviewer of a sequence must see, with who did it and why.</summary>
/// <param name="Kind">One of the constants of this type.</param>
/// <param name="Injections">Their places, from 1; none where it concerns the sequence as a whole.</param>
/// <param name="Text">What happened, without a full stop.</param>
public sealed record SequenceNote(string Kind, IReadOnlyList<int> Injections, string Text, string Actor, string? Reason)
{
    public const string ManualChange = "manual-change";
    public const string Excluded = "excluded";
    public const string Relabelled = "relabelled";
    public const string OtherSettings = "other-settings";
    public const string Corrected = "corrected";
    public const string MethodChanged = "method-changed";
    public const string Reprocessed = "reprocessed";
    public const string Revised = "revised";

    /// <summary>Joins notes that differ only in their injections.</summary>
    public static List<SequenceNote> Merge(IEnumerable<SequenceNote> notes) =>
        [
            .. notes
                .GroupBy(note => (note.Kind, note.Text, note.Actor, note.Reason))
                .Select(same =>
                    same.First() with
                    {
                        Injections = [.. same.SelectMany(note => note.Injections).Distinct()],
                    }
                ),
        ];

    public override string ToString()
    {
        var place = Injections.Count switch
        {
            0 => "",
            1 => $"Injection {Injections[0]}: ",
            _ => $"Injections {string.Join(", ", Injections)}: ",
        };
        var who = Actor.StartsWith(Actors.Service(""), StringComparison.Ordinal) ? "the platform" : Actor;
        return $"{place}{Text} (by {who}{(Reason is null ? "" : $": {Reason}")}).";
    }
}
