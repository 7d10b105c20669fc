using Retention.Contracts.Streams;

namespace Retention.Store.Events;

/// <summary>An entry that is ready to be appended.</summary>
/// <param name="Hash">The SHA-256 of its envelope.</param>
internal sealed record SealedEntry(Entry Entry, string Envelope, string Hash)
{
    /// <summary>All but the first two repeat the envelope, so that the trail can be searched.</summary>
    public Dictionary<string, object> Headers() =>
        new()
        {
            [UnitOfWork.EnvelopeHeader] = Envelope,
            [UnitOfWork.HashHeader] = Hash,
            ["at"] = Entry.At.UtcDateTime.ToString("O"),
            ["actor"] = Entry.Actor,
            ["site"] = Entry.Site ?? "",
            ["instrument"] = Entry.InstrumentId ?? "",
        };
}
