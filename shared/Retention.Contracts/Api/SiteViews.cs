namespace Retention.Contracts.Api;

/// <param name="TimeZone">An IANA name, such as Asia/Tokyo.</param>
public sealed record AddSite(string Name, string? TimeZone = null);

public sealed record SiteList(IReadOnlyList<string> Sites);

/// <summary>An e-mail address that gets a site's alerts.</summary>
/// <param name="Waiting">Messages that the mail server has yet to accept.</param>
/// <param name="LastProblem">Why the last attempt failed; null if it did not.</param>
public sealed record MailRecipient(string Address, int Waiting, DateTimeOffset? LastDeliveredAt, string? LastProblem)
{
    /// <summary>Messages that were given up, after three days of attempts.</summary>
    public int Dropped { get; init; }
}

/// <param name="TimeZone">Null if it has none, so that its instruments' clocks are taken for UTC.</param>
public sealed record SiteView(string Name, string? TimeZone, WebhookView Webhook, IReadOnlyList<MailRecipient> Mail);

/// <param name="TimeZone">An IANA name, such as Asia/Tokyo.</param>
/// <param name="Reason">Needed to replace a zone.</param>
public sealed record SetTimeZone(string TimeZone, string? Reason = null);

/// <param name="Addresses">All of them, as they should be.</param>
/// <param name="Reason">Needed to take an address away.</param>
public sealed record SetMailAddresses(IReadOnlyList<string> Addresses, string? Reason = null);
