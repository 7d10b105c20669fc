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
    public async Task<IReadOnlyList<HistoryLine>> OfAsync<T>(string id, CancellationToken cancellation = default)
        where T : StreamState, IStream<T> => await OfAsync(StreamKind.StreamOf<T>(id), cancellation);

    public async Task<IReadOnlyList<HistoryLine>> OfAsync(string stream, CancellationToken cancellation = default)
    {
        var lines = new List<HistoryLine>();
        StreamState? before = null;
        foreach (var kept in await journal.HistoryAsync(stream, cancellation))
        {
            var after = StreamKind.Fold(before, kept.Entry, kept.Hash);
            lines.Add(Line(kept, await ChangesAsync(contents, kept.Entry, before, after, cancellation)));
            before = after;
        }
        return lines;
    }

    internal static HistoryLine Line(KeptEntry kept, IReadOnlyList<Difference> changes)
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

    internal static async Task<IReadOnlyList<Difference>> ChangesAsync(
        ContentSource contents,
        Entry entry,
        StreamState? before,
        StreamState after,
        CancellationToken cancellation
    ) =>
        before is not null && Actors.IsPerson(entry.Actor)
            ? Difference.Abridged(
                await ChangeableAsync(contents, before, cancellation),
                await ChangeableAsync(contents, after, cancellation)
            )
            : [];

    private static async Task<object?> ChangeableAsync(
        ContentSource contents,
        StreamState state,
        CancellationToken cancellation
    ) =>
        state is CatalogueItem item
            ? await contents.ReadAsync<JsonNode>(item.Cite()!.Hash, cancellation)
            : state.Changeable();
}
