using Retention.Contracts.Accounts;
using Retention.Contracts.Catalogue;

namespace Retention.Contracts.Audit;

/// <summary>Which streams a verification or an export takes in. A stream belongs where its first event says.</summary>
/// <param name="Sites">Null for all.</param>
/// <param name="Instrument">An instrument's id; null for all.</param>
/// <param name="Accounts">Whether accounts and sign-ins are among them.</param>
public sealed record AuditScope(IReadOnlyList<string>? Sites, string? Instrument, bool Accounts)
{
    public static AuditScope Everything { get; } = new(null, null, Accounts: true);

    /// <summary>The kinds that every site may use, and so every scope takes in.</summary>
    public static IReadOnlyList<string> SharedKinds { get; } = [SavedMethod.Kind, SavedLibrary.Kind, AuditKey.Kind];

    public static IReadOnlyList<string> AccountKinds { get; } = [Account.Kind, UnknownSignIns.Kind];

    /// <summary>Narrows the rest to some streams; null for all.</summary>
    public StreamSelection? Selection { get; init; }

    /// <summary>Whether a stream that belongs to a covered part is taken in.</summary>
    public bool Selects(string stream)
    {
        var kind = stream.Split('/')[0];
        return Selection is null
            || SharedKinds.Contains(kind)
            || AccountKinds.Contains(kind)
            || Selection.Contains(stream);
    }

    public bool Covers(CheckpointPart part) =>
        SharedKinds.Contains(part.Kind)
        || (
            AccountKinds.Contains(part.Kind)
                ? Accounts
                : Sites?.Any(site => CheckpointPart.HashName(site) == part.Site) != false
                    && (Instrument is null || CheckpointPart.HashName(Instrument) == part.Instrument)
        );

    public override string ToString()
    {
        if (Selection is not null)
            return Selection.Subject;
        if (Instrument is not null)
            return $"the instrument {Instrument}";
        return Sites is null ? "all records" : $"the records of {string.Join(", ", Sites)}";
    }
}
