using System.Collections.Frozen;
using System.Reflection;

namespace Retention.Contracts.Streams;

/// <summary>
/// What a stream's events add up to. It is stored beside them as the read model, and can always be folded again.
/// </summary>
public abstract record StreamState
{
    public string Id { get; init; } = "";

    /// <summary>The site that it belongs to; null for what concerns all sites.</summary>
    public string? Site { get; init; }

    /// <summary>The instrument that it concerns, if one.</summary>
    public string? InstrumentId { get; init; }

    /// <summary>The version of the last entry. A change states the version that it was decided on.</summary>
    public int StreamVersion { get; init; }

    /// <summary>The hash of the last entry's envelope.</summary>
    public string Head { get; init; } = "";

    public DateTimeOffset CreatedAt { get; init; }

    public DateTimeOffset UpdatedAt { get; init; }

    /// <summary>
    /// The messages that a commit which leaves this state must send. A run's are in <c>RunPipeline</c>.
    /// </summary>
    public virtual IEnumerable<Message> Messages() => [];

    /// <summary>What people can change in it. The history shows this before and after each of their entries.</summary>
    public virtual object? Changeable() => null;
}

/// <summary>
/// A kind of stream. Implementing this is all that it takes for the store to keep, rebuild and verify it.
/// </summary>
public interface IStream<TSelf>
    where TSelf : StreamState, IStream<TSelf>
{
    /// <summary>The part of its streams' names before the slash.</summary>
    static abstract string Kind { get; }

    /// <summary>The state after one more entry: a pure function. The state is null before the first.</summary>
    static abstract TSelf Evolve(TSelf? state, Entry entry);
}

/// <summary>A kind of stream, for code that treats all kinds alike.</summary>
public sealed record StreamKind(string Name, Type State, Func<StreamState?, Entry, StreamState> Evolve)
{
    public static FrozenDictionary<string, StreamKind> All { get; } =
        typeof(StreamState)
            .Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(StreamState)) && !type.IsAbstract)
            .Select(type =>
                (StreamKind)
                    typeof(StreamKind)
                        .GetMethod(nameof(Of), BindingFlags.NonPublic | BindingFlags.Static)!
                        .MakeGenericMethod(type)
                        .Invoke(null, null)!
            )
            .ToFrozenDictionary(kind => kind.Name);

    public static string StreamOf<T>(string id)
        where T : StreamState, IStream<T> => $"{T.Kind}/{id}";

    /// <summary>The state after a stored entry, whose envelope has the given hash.</summary>
    public static StreamState Fold(StreamState? state, Entry entry, string hash) =>
        Stamp(All[entry.Stream[..entry.Stream.IndexOf('/')]].Evolve(state, entry), entry, hash);

    /// <summary>Notes in an evolved state which entry it has reached.</summary>
    public static StreamState Stamp(StreamState evolved, Entry entry, string hash) =>
        evolved with
        {
            Id = entry.Id,
            StreamVersion = entry.Version,
            Head = hash,
            CreatedAt = entry.Version == 1 ? entry.At : evolved.CreatedAt,
            UpdatedAt = entry.At,
        };

    private static StreamKind Of<T>()
        where T : StreamState, IStream<T> => new(T.Kind, typeof(T), (state, entry) => T.Evolve((T?)state, entry));
}
