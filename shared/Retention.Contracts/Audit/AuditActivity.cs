using Retention.Contracts.Streams;

namespace Retention.Contracts.Audit;

/// <summary>Someone verified records or took a copy of them.</summary>
/// <param name="Site">The site whose trail shows it; null if the records were of all sites.</param>
public abstract record AuditActivityEvent(string? Site) : DomainEvent;

/// <param name="Scope">What was exported, in words.</param>
/// <param name="ArchiveSha256">The hash of the archive as it was sent, by which a copy can be recognised.</param>
public sealed record RecordsExported(string? Site, string Scope, long Bytes, string ArchiveSha256)
    : AuditActivityEvent(Site)
{
    public override string Describe() => $"Exported {Scope}: {Bytes:N0} bytes with the SHA-256 {ArchiveSha256}.";
}

/// <param name="Findings">How many places were found broken.</param>
/// <param name="Replayed">Null, like the next, if no replay was asked for.</param>
public sealed record RecordsVerified(string? Site, string Scope, long Findings, long? Replayed, long? NotReplayed)
    : AuditActivityEvent(Site)
{
    public override string Describe() =>
        $"Verified {Scope}: {(Findings == 0 ? "intact" : $"NOT INTACT, findings: {Findings:N0}")}."
        + (Replayed is null ? "" : $" Results computed again: {Replayed:N0}; not computed: {NotReplayed:N0}.");
}

/// <param name="Filter">The search, in words.</param>
public sealed record TrailDownloaded(string? Site, string Filter, long Entries) : AuditActivityEvent(Site)
{
    public override string Describe() => $"Downloaded the audit trail ({Filter}). Entries: {Entries:N0}.";
}

/// <summary>
/// One export, verification or download. Each has a stream of its own, so that it can be recorded whatever has become
/// of the earlier ones.
/// </summary>
public sealed record AuditActivity : StreamState, IStream<AuditActivity>
{
    public static string Kind => "audit-activity";

    public static AuditActivity Evolve(AuditActivity? state, Entry entry) =>
        new() { Site = ((AuditActivityEvent)entry.Event).Site };
}
