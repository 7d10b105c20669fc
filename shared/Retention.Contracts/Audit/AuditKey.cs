using Retention.Contracts.Instruments;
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
/// Which key signs, and what the Audit service has found lost. It proves nothing, being in the database, but it shows
/// who rotated keys and that checkpoints should exist.
/// </summary>
public sealed record AuditKey : StreamState, IStream<AuditKey>
{
    /// <summary>The id of the only such stream.</summary>
    public const string Only = "signing";

    public static string Kind => "audit-key";

    public string Key { get; init; } = "";

    /// <summary>The losses that the present chain of checkpoints records; null if there are none.</summary>
    public IReadOnlyList<KnownLoss>? Losses { get; init; }

    public static AuditKey Evolve(AuditKey? state, Entry entry)
    {
        state ??= new();
        return entry.Event switch
        {
            AuditKeyAdopted adopted => state with { Key = adopted.Key, Losses = adopted.Afresh ? null : state.Losses },
            LossRecorded loss => state with { Losses = [.. state.Losses ?? [], new KnownLoss(loss, entry.At)] },
            LossAccepted accepted => state.WithAcceptance(accepted.Number, new(entry.Actor, entry.At, entry.Reason)),
            _ => throw new InvalidOperationException($"{entry.Event.GetType().Name} is no event of the Audit service."),
        };
    }

    public override object Changeable() => new { Key };

    public KnownLoss? FindLoss(long number) => Losses?.FirstOrDefault(known => known.Loss.Number == number);

    /// <summary>The losses that nobody has accepted.</summary>
    public IEnumerable<LossRecorded> OpenLosses() =>
        Losses?.Where(known => known.Acceptance is null).Select(known => known.Loss) ?? [];

    private AuditKey WithAcceptance(long number, Acknowledgement acceptance)
    {
        if (FindLoss(number) is not { Acceptance: null } open)
            return this;
        return this with
        {
            Losses = [.. Losses!.Select(known => known == open ? open with { Acceptance = acceptance } : known)],
        };
    }
}
