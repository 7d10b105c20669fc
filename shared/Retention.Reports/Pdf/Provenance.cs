using System.Globalization;

namespace Retention.Reports.Pdf;

/// <summary>Where a result came from and who answers for it: all that a report says besides the result.</summary>
/// <param name="PrintedAt">When the report was made.</param>
/// <param name="PrintedBy">
/// The account that asked for it; null without a server, where nothing is kept or signed.
/// </param>
public sealed record Provenance(DateTimeOffset PrintedAt, string? PrintedBy = null)
{
    /// <summary>
    /// The lines below the title, such as the instrument and the revision. Those without a value are left out.
    /// </summary>
    public IReadOnlyList<(string Label, string? Value)> Facts { get; init; } = [];

    /// <summary>What a reader must not miss, such as that the result is void or superseded.</summary>
    public IReadOnlyList<string> Notices { get; init; } = [];

    /// <summary>What has happened since the result was finished or signed, and is no part of it.</summary>
    public IReadOnlyList<string> Later { get; init; } = [];

    /// <summary>A few words for the foot of every page, such as "approved" or "not signed".</summary>
    public string? Standing { get; init; }

    /// <summary>The signatures on the result as a whole; null where only its sources are signed.</summary>
    public IReadOnlyList<ReportSignature>? Signatures { get; init; }

    /// <summary>Whether one of <see cref="Signatures"/> approves the result.</summary>
    public bool IsApproved { get; init; }

    /// <summary>Whether some of a sequence's runs were processed with other settings than its method's.</summary>
    public bool HasOtherSettings { get; init; }

    /// <summary>Whether a sequence's method differs from the saved version that it cites.</summary>
    public bool HasChangedMethod { get; init; }

    /// <summary>When and by whom a sequence's injections were acquired, by their places from 1.</summary>
    public IReadOnlyDictionary<int, string> Acquisitions { get; init; } = new Dictionary<int, string>();

    /// <summary>What the signatures cover, and what they do not.</summary>
    public string? SignatureScope { get; init; }

    /// <summary>Manual changes and exclusions, each with who made it and why.</summary>
    public IReadOnlyList<string> Changes { get; init; } = [];

    /// <summary>Those of <see cref="Changes"/> that concern each injection, by its place from 1.</summary>
    public ILookup<int, string> ChangesByInjection { get; init; } = Array.Empty<string>().ToLookup(_ => 0);

    /// <summary>The files that the result rests on.</summary>
    public IReadOnlyList<ReportSource> Sources { get; init; } = [];

    /// <summary>The versions of the algorithms, and the hashes of what was stored.</summary>
    public IReadOnlyList<(string Label, string? Value)> Versions { get; init; } = [];

    /// <summary>A time as reports show it.</summary>
    public static string? Spell(DateTimeOffset? time) =>
        time?.UtcDateTime.ToString("yyyy-MM-dd HH:mm:ss 'UTC'", CultureInfo.InvariantCulture);
}

/// <summary>A file that a result rests on.</summary>
/// <param name="Role">What it is to the result, such as "Raw file" or "Injection 3".</param>
/// <param name="Name">Its name, with its version or revision where it has one.</param>
/// <param name="Hash">Its SHA-256.</param>
public sealed record ReportSource(string Role, string Name, string Hash)
{
    /// <summary>
    /// The signatures on the revision that was used; null for what cannot be signed, such as a library.
    /// </summary>
    public IReadOnlyList<ReportSignature>? Signatures { get; init; }
}

/// <summary>A signature as 21 CFR 11.50 wants it shown.</summary>
/// <param name="Meaning">What it attests.</param>
/// <param name="Name">The signer's printed name.</param>
/// <param name="Account">The signer's account.</param>
/// <param name="At">When it was given.</param>
public sealed record ReportSignature(string Meaning, string Name, string Account, DateTimeOffset At);
