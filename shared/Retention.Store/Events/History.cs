using System.Text.Json.Nodes;
using Retention.Contracts.Api;
using Retention.Contracts.Catalogue;
using Retention.Contracts.Streams;
using Retention.Store.Content;

namespace Retention.Store.Events;

/// <summary>Tells a stream's story, with the state before and after each change that a person made.</summary>
public sealed class History(EventStore eventStore, ContentStore contents)
{
    public async Task<IReadOnlyList<HistoryLine>> OfAsync<T>(string id, CancellationToken cancellationToken = default)
        where T : StreamState, IStream<T> => await OfAsync(StreamKind.StreamOf<T>(id), cancellationToken);

    public async Task<IReadOnlyList<HistoryLine>> OfAsync(string stream, CancellationToken cancellationToken = default)
    {
        var lines = new List<HistoryLine>();
        StreamState? before = null;
        foreach (var kept in await eventStore.HistoryAsync(stream, cancellationToken))
        {
            var after = StreamKind.Fold(before, kept.Entry, kept.Hash);
            lines.Add(Line(kept, await ChangesAsync(contents, kept.Entry, before, after, cancellationToken)));
            before = after;
        }
        return lines;
    }

    public static HistoryLine Line(KeptEntry kept, IReadOnlyList<Difference> changes)
    {
        var (entry, hash) = kept;
        return new HistoryLine(
            entry.Stream,
            entry.Version,
            entry.Type,
            entry.At,
            entry.Actor,
            entry.Reason,
            entry.Event.Describe(),
            changes,
            hash,
            entry.Previous,
            entry.TraceId
        );
    }

    public static async Task<IReadOnlyList<Difference>> ChangesAsync(
        ContentSource contents,
        Entry entry,
        StreamState? before,
        StreamState after,
        CancellationToken cancellationToken
    ) =>
        before is not null && Actors.IsPerson(entry.Actor)
            ? Difference.Abridged(
                await ChangeableAsync(contents, before, cancellationToken),
                await ChangeableAsync(contents, after, cancellationToken)
            )
            : [];

    private static async Task<object?> ChangeableAsync(
        ContentSource contents,
        StreamState state,
        CancellationToken cancellationToken
    ) =>
        state is CatalogueItem item
            ? await contents.ReadAsync<JsonNode>(item.Cite()!.Hash, cancellationToken)
            : state.Changeable();
}
