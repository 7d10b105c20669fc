using System.Text.Json;

namespace Retention.Contracts.Streams;

/// <summary>An event in its place: which stream, who, when and why, chained to the entry before.</summary>
/// <param name="Stream">The kind and id, such as <c>run/3f9a…</c>.</param>
/// <param name="Version">The position in the stream, from 1.</param>
/// <param name="At">The server's time, in UTC.</param>
/// <param name="Actor">An account's name, or one of the forms in <see cref="Actors"/>.</param>
public sealed record Entry(
    string Stream,
    int Version,
    DateTimeOffset At,
    string Actor,
    string? Reason,
    DomainEvent Event
)
{
    /// <summary>The site whose people may read it; null for what concerns all sites.</summary>
    public string? Site { get; init; }

    /// <summary>The id of the instrument that it concerns.</summary>
    public string? InstrumentId { get; init; }

    /// <summary>The OpenTelemetry trace in which it was written.</summary>
    public string? TraceId { get; init; }

    /// <summary>The hash of the envelope before; null in a stream's first.</summary>
    public string? Previous { get; init; }

    public string Type => DomainEvent.NameOf(Event.GetType());

    /// <summary>The stream's id without its kind.</summary>
    public string Id => Stream[(Stream.IndexOf('/') + 1)..];

    /// <summary>
    /// Writes the envelope. Those exact bytes are what is kept and hashed; they are never written a second time.
    /// </summary>
    public byte[] Seal() =>
        StoredJson.Write(
            new Envelope<object>(Stream, Version, Type, At, Actor, Reason, Site, InstrumentId, TraceId, Event, Previous)
        );

    /// <summary>
    /// Reads an envelope. This is the one place where stored events are decoded, and so where old ones are upcast.
    /// </summary>
    public static Entry Open(ReadOnlySpan<byte> envelope)
    {
        var kept = StoredJson.Read<Envelope<JsonElement>>(envelope);
        var type = DomainEvent.Types.GetValueOrDefault(kept.Type ?? "")
            ?? throw new JsonException(
                $"The event '{kept.Type}' is unknown. Was the store written by a later release?"
            );
        return new Entry(
            kept.Stream,
            kept.Version,
            kept.At,
            kept.Actor,
            kept.Reason,
            (DomainEvent)kept.Payload.Deserialize(type, StoredJson.Options)!
        )
        {
            Site = kept.Site,
            InstrumentId = kept.InstrumentId,
            TraceId = kept.TraceId,
            Previous = kept.Previous,
        };
    }

    private sealed record Envelope<TPayload>(
        string Stream,
        int Version,
        string? Type,
        DateTimeOffset At,
        string Actor,
        string? Reason,
        string? Site,
        string? InstrumentId,
        string? TraceId,
        TPayload Payload,
        string? Previous
    );
}

/// <summary>Actors that are not people. An account's name cannot hold a slash, so none can pass for these.</summary>
public static class Actors
{
    public static string Service(string name) => $"service/{name}";

    public static string Instrument(string name) => $"instrument/{name}";

    public static bool IsPerson(string actor) => !actor.Contains('/');
}
