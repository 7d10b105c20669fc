using System.Text.Json.Nodes;
using Retention.Contracts.Api;
using Retention.Contracts.Catalogue;
using Retention.Contracts.Streams;
using Retention.Store.Content;
using Retention.Store.Journaling;

namespace Retention.Store.ReadModels;

/// <summary>Tells a stream's story, with the state before and after each change that a person made.</summary>
public sealed class History(Journal journal, ContentStore contents)
{
    // A new edition of a large library differs in thousands of entries; both versions are kept whole for whoever needs them all.
    private const int MostChanges = 200;

    public async Task<IReadOnlyList<HistoryLine>> OfAsync<T>(string id, CancellationToken cancellation = default)
        where T : StreamState, IStream<T> => await OfAsync(StreamKind.StreamOf<T>(id), cancellation);

    public async Task<IReadOnlyList<HistoryLine>> OfAsync(string stream, CancellationToken cancellation = default)
    {
        var lines = new List<HistoryLine>();
        StreamState? before = null;
        foreach (var (entry, hash) in await journal.HistoryAsync(stream, cancellation))
        {
            var after = StreamKind.Fold(before, entry, hash);
            var changes = before is not null && Actors.IsPerson(entry.Actor)
                ? Difference.Between(await ChangeableAsync(before, cancellation), await ChangeableAsync(after, cancellation))
                : [];
            if (changes.Count > MostChanges)
                changes = [.. changes.Take(MostChanges), new Difference("further changes", null, $"{changes.Count - MostChanges}")];
            lines.Add(new HistoryLine(
                stream, entry.Version, entry.Type, entry.At, entry.Actor, entry.Reason, entry.Event.Describe(), changes, hash, entry.Previous, entry.TraceId));
            before = after;
        }
        return lines;
    }

    private async Task<object?> ChangeableAsync(StreamState state, CancellationToken cancellation) =>
        state is CatalogueItem item ? await contents.ReadAsync<JsonNode>(item.Cite()!.Hash, cancellation) : state.Changeable();
}
