using Retention.Contracts.Streams;

namespace Retention.Contracts.Audit;

/// <param name="Key">The fingerprint of the public key.</param>
/// <param name="Afresh">
/// Whether the earlier checkpoints were given up, so that no earlier key vouches for this one.
/// </param>
public sealed record AuditKeyAdopted(string Key, bool Afresh) : DomainEvent
{
    public override string Describe() =>
        Afresh
            ? $"Gave up the earlier checkpoints, and began anew with the key {Key}."
            : $"Checkpoints are now signed with the key {Key}.";
}

/// <summary>
/// Which key signs. It proves nothing, being in the database, but it shows who rotated keys and that checkpoints should
/// exist.
/// </summary>
public sealed record AuditKey : StreamState, IStream<AuditKey>
{
    /// <summary>The id of the only such stream.</summary>
    public const string Only = "signing";

    public static string Kind => "audit-key";

    public string Key { get; init; } = "";

    public override object Changeable() => new { Key };

    public static AuditKey Evolve(AuditKey? state, Entry entry) =>
        (state ?? new()) with
        {
            Key = ((AuditKeyAdopted)entry.Event).Key,
        };
}
