using System.Security.Cryptography;
using Retention.Contracts.Api;
using Retention.Contracts.Instruments;
using Retention.Contracts.Streams;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Sites;
using Retention.ReadModels.Instruments;
using Retention.Store.Events;

namespace Retention.Gateway.Operations.Instruments;

/// <summary>The webhooks for alerts: each site's own, and the one for all sites, which a null site means.</summary>
/// <remarks>
/// A webhook makes the server post to any address, so only an administrator of all sites may set one. A site's
/// administrator may see and test its own.
/// </remarks>
internal sealed class Webhooks(EventStore eventStore, SiteRegister sites, WebhookQueue queue, TimeProvider clock)
{
    // As long as the SHA-256 hash that the secret keys.
    private const int SecretBytes = 32;

    public async Task<OperationResult<WebhookView>> ViewAsync(
        Caller caller,
        string? site,
        CancellationToken cancellationToken
    )
    {
        var refusal = site is null
            ? caller.Check(Permission.Administer, null)
            : (await sites.AdministeredAsync(caller, site, cancellationToken)).Refusal;
        return refusal is null ? await queue.WebhookAsync(site, cancellationToken) : refusal;
    }

    public async Task<OperationResult<WebhookView>> SetAsync(
        Caller caller,
        string? site,
        SetWebhook request,
        CancellationToken cancellationToken
    )
    {
        if (caller.Check(Permission.Administer, null) is { } forbidden)
            return forbidden;
        var url = Parse(request.Url);
        if (request.Url is not null && url is null)
            return Refusal.Invalid("A webhook is an http:// or https:// address, without a name and password in it.");
        var unitOfWork = eventStore.Begin(caller.Actor, request.Reason);
        var changed = new WebhookChanged(url?.Authority);
        string? presentHost;
        if (site is null)
        {
            var present = await eventStore.LoadAsync<AlertWebhook>(AlertWebhook.Only, cancellationToken);
            presentHost = present?.Host;
            _ = present is null
                ? unitOfWork.Start<AlertWebhook>(AlertWebhook.Only, changed)
                : unitOfWork.Append(present, changed);
        }
        else
        {
            var found = await sites.AdministeredAsync(caller, site, cancellationToken);
            if (found.IsRefused)
                return found.Refusal;
            presentHost = found.Value.WebhookHost;
            unitOfWork.Append(found.Value, changed);
        }
        if (presentHost is null && url is null)
            return Refusal.NotFound("There is no webhook.");
        if (presentHost is not null && Refusal.UnlessExplained(request.Reason) is { } unexplained)
            return unexplained;

        var secret = Convert.ToBase64String(RandomNumberGenerator.GetBytes(SecretBytes));
        WebhookQueue.SetWebhook(unitOfWork, site, url, secret);
        if (!await unitOfWork.TrySaveAsync(cancellationToken))
            return Refusal.Overtaken;
        var view = await queue.WebhookAsync(site, cancellationToken);
        return view with { Secret = url is null ? null : $"whsec_{secret}" };
    }

    /// <summary>Queues a message that goes the way that alerts go.</summary>
    public async Task<OperationResult<WebhookView>> TestAsync(
        Caller caller,
        string? site,
        CancellationToken cancellationToken
    )
    {
        var view = await ViewAsync(caller, site, cancellationToken);
        if (view.IsRefused)
            return view;
        if (view.Value.Host is null)
            return Refusal.NotFound("There is no webhook.");
        var unitOfWork = eventStore.Begin(caller.Actor);
        WebhookQueue.AddTest(unitOfWork, site, byMail: false, clock.GetUtcNow());
        await unitOfWork.TrySaveAsync(cancellationToken);
        return await queue.WebhookAsync(site, cancellationToken);
    }

    private static Uri? Parse(string? text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var url) && url is { Scheme: "http" or "https", UserInfo: "" }
            ? url
            : null;
}
