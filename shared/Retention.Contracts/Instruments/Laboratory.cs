using Retention.Contracts.Streams;

namespace Retention.Contracts.Instruments;

public sealed record SiteAdded(string Name) : DomainEvent
{
    public override string Describe() => $"Added the site {Name}.";
}

/// <param name="TimeZone">An IANA name. It holds for the runs that arrive from then on.</param>
public sealed record SiteTimeZoneSet(string TimeZone) : DomainEvent
{
    public override string Describe() => $"Set the site's time zone to {TimeZone}.";
}

public sealed record SiteMailChanged(IReadOnlyList<string> Addresses) : DomainEvent
{
    public override string Describe() =>
        Addresses.Count == 0
            ? "Removed the e-mail addresses for the site's alerts."
            : $"Set the e-mail addresses for the site's alerts to {string.Join(", ", Addresses)}.";
}

/// <summary>
/// A laboratory. Instruments and their runs belong to one, and people's rights are given for one or for all.
/// </summary>
public sealed record Laboratory : StreamState, IStream<Laboratory>
{
    /// <summary>The site of whatever names none.</summary>
    public const string Local = "local";

    public static string Kind => "site";

    /// <summary>The zone of its instruments' clocks; null if nobody has set it, and they are taken for UTC.</summary>
    public string? TimeZone { get; init; }

    /// <summary>The host of its own webhook for alerts; null if it has none.</summary>
    public string? WebhookHost { get; init; }

    /// <summary>The e-mail addresses that get its alerts.</summary>
    public IReadOnlyList<string> MailAddresses { get; init; } = [];

    public static Laboratory Evolve(Laboratory? state, Entry entry) =>
        (state, entry.Event) switch
        {
            (null, SiteAdded added) => new Laboratory { Site = added.Name },
            ({ } site, SiteTimeZoneSet set) => site with { TimeZone = set.TimeZone },
            ({ } site, WebhookChanged changed) => site with { WebhookHost = changed.Host },
            ({ } site, SiteMailChanged changed) => site with { MailAddresses = changed.Addresses },
            _ => throw new InvalidOperationException($"{entry.Type} does not belong in {entry.Stream}."),
        };

    public override object Changeable() =>
        new
        {
            TimeZone,
            WebhookHost,
            MailAddresses,
        };
}
