using System.Net.Mail;
using Retention.Contracts.Api;
using Retention.Contracts.Instruments;
using Retention.Contracts.Streams;
using Retention.Gateway.Operations.Access;
using Retention.ReadModels.Instruments;
using Retention.Store.Events;

namespace Retention.Gateway.Operations.Sites;

/// <summary>What a site's administrator sets: its time zone, and the e-mail addresses for its alerts.</summary>
internal sealed class SiteSettings(EventStore eventStore, SiteRegister sites, WebhookQueue queue, TimeProvider clock)
{
    // Each address is a message of its own. A larger group is better served by a mailing list.
    private const int MaxAddresses = 20;

    // The most that SMTP carries (RFC 5321).
    private const int MaxAddressLength = 254;

    public async Task<OperationResult<SiteView>> ViewAsync(
        Caller caller,
        string name,
        CancellationToken cancellationToken
    )
    {
        var site = await sites.AdministeredAsync(caller, name, cancellationToken);
        if (site.IsRefused)
            return site.Refusal;
        return new SiteView(
            site.Value.Site!,
            site.Value.TimeZone,
            await queue.WebhookAsync(name, cancellationToken),
            await queue.MailboxesAsync(name, cancellationToken)
        );
    }

    public Task<OperationResult<SiteView>> SetTimeZoneAsync(
        Caller caller,
        string name,
        SetTimeZone request,
        CancellationToken cancellationToken
    ) =>
        ChangeAsync(
            caller,
            name,
            request.Reason,
            (unitOfWork, site) => SetTimeZone(unitOfWork, site, request),
            cancellationToken
        );

    public Task<OperationResult<SiteView>> SetMailAsync(
        Caller caller,
        string name,
        SetMailAddresses request,
        CancellationToken cancellationToken
    ) =>
        ChangeAsync(
            caller,
            name,
            request.Reason,
            (unitOfWork, site) => SetMail(unitOfWork, site, request),
            cancellationToken
        );

    /// <summary>Queues a message that goes the way that alerts go.</summary>
    public Task<OperationResult<SiteView>> TestMailAsync(
        Caller caller,
        string name,
        CancellationToken cancellationToken
    ) => ChangeAsync(caller, name, null, QueueTest, cancellationToken);

    private static Refusal? SetTimeZone(UnitOfWork unitOfWork, Laboratory site, SetTimeZone request)
    {
        var zone = SiteClock.FindZone(request.TimeZone);
        if (zone.IsRefused)
            return zone.Refusal;
        if (zone.Value == site.TimeZone)
            return null;
        if (site.TimeZone is not null && Refusal.UnlessExplained(request.Reason) is { } unexplained)
            return unexplained;
        unitOfWork.Append(site, new SiteTimeZoneSet(zone.Value));
        return null;
    }

    private static Refusal? SetMail(UnitOfWork unitOfWork, Laboratory site, SetMailAddresses request)
    {
        List<string> addresses =
        [
            .. request.Addresses.Select(address => $"{address}".Trim()).Distinct(StringComparer.OrdinalIgnoreCase),
        ];
        if (addresses.Find(address => !IsAddress(address)) is { } wrong)
            return Refusal.Invalid($"'{wrong}' is not an e-mail address such as qc@lab.example.");
        if (addresses.Count > MaxAddresses)
            return Refusal.Invalid($"A site has at most {MaxAddresses} addresses. Use a mailing list for more.");
        if (addresses.ToHashSet().SetEquals(site.MailAddresses))
            return null;
        if (site.MailAddresses.Except(addresses).Any() && Refusal.UnlessExplained(request.Reason) is { } unexplained)
            return unexplained;
        unitOfWork.Append(site, new SiteMailChanged(addresses));
        WebhookQueue.SetMailboxes(unitOfWork, site, addresses);
        return null;
    }

    // One bare address: no display name, and no list.
    private static bool IsAddress(string text) =>
        text.Length <= MaxAddressLength
        && !text.Any(char.IsControl)
        && MailAddress.TryCreate(text, out var parsed)
        && parsed.Address == text;

    private Refusal? QueueTest(UnitOfWork unitOfWork, Laboratory site)
    {
        if (site.MailAddresses.Count == 0)
            return Refusal.NotFound($"{site.Site} has no e-mail address for alerts.");
        WebhookQueue.AddTest(unitOfWork, site.Site, byMail: true, clock.GetUtcNow());
        return null;
    }

    private async Task<OperationResult<SiteView>> ChangeAsync(
        Caller caller,
        string name,
        string? reason,
        Func<UnitOfWork, Laboratory, Refusal?> change,
        CancellationToken cancellationToken
    )
    {
        var site = await sites.AdministeredAsync(caller, name, cancellationToken);
        if (site.IsRefused)
            return site.Refusal;
        var unitOfWork = eventStore.Begin(caller.Actor, reason);
        if (change(unitOfWork, site.Value) is { } refusal)
            return refusal;
        if (!await unitOfWork.TrySaveAsync(cancellationToken))
            return Refusal.Overtaken;
        return await ViewAsync(caller, name, cancellationToken);
    }
}
