using System.Security.Cryptography;
using Retention.Contracts.Api;
using Retention.Contracts.Instruments;
using Retention.Contracts.Streams;
using Retention.Gateway.Operations.Access;
using Retention.ReadModels.Instruments;
using Retention.Store.Events;

namespace Retention.Gateway.Operations.Instruments;

/// <summary>
/// The webhook carries every site's alerts, and makes the server post to any address, so only an administrator of all
/// sites may touch it.
/// </summary>
internal sealed class Webhooks(EventStore eventStore, WebhookQueue queue, TimeProvider clock)
{
    // As long as the SHA-256 hash that the secret keys.
    private const int SecretBytes = 32;

    public async Task<OperationResult<WebhookView>> ViewAsync(Caller caller, CancellationToken cancellationToken) =>
        caller.Check(Permission.Administer, null) is { } refusal ? refusal : await queue.ViewAsync(cancellationToken);

    public async Task<OperationResult<WebhookView>> SetAsync(
        Caller caller,
        SetWebhook request,
        CancellationToken cancellationToken
    )
    {
        if (caller.Check(Permission.Administer, null) is { } forbidden)
            return forbidden;
        Uri? url = null;
        if (
            request.Url is not null
            && !(
                Uri.TryCreate(request.Url, UriKind.Absolute, out url)
                && url is { Scheme: "http" or "https", UserInfo: "" }
            )
        )
            return Refusal.Invalid("A webhook is an http:// or https:// address, without a name and password in it.");
        var present = await eventStore.LoadAsync<AlertWebhook>(AlertWebhook.Only, cancellationToken);
        if (present?.Host is null && url is null)
            return Refusal.NotFound("There is no webhook.");
        if (present?.Host is not null && Refusal.UnlessExplained(request.Reason) is { } unexplained)
            return unexplained;

        var unitOfWork = eventStore.Begin(caller.Actor, request.Reason);
        var changed = new WebhookChanged(url?.Authority);
        _ = present is null
            ? unitOfWork.Start<AlertWebhook>(AlertWebhook.Only, changed)
            : unitOfWork.Append(present, changed);
        var secret = Convert.ToBase64String(RandomNumberGenerator.GetBytes(SecretBytes));
        WebhookQueue.Set(unitOfWork, url, secret);
        return await unitOfWork.TrySaveAsync(cancellationToken)
            ? await queue.ViewAsync(cancellationToken) with
            {
                Secret = url is null ? null : $"whsec_{secret}",
            }
            : Refusal.Overtaken;
    }

    /// <summary>Queues a message that goes the way that alerts go.</summary>
    public Task<OperationResult<WebhookView>> TestAsync(Caller caller, CancellationToken cancellationToken) =>
        ViewAsync(caller, cancellationToken)
            .Then<WebhookView, WebhookView>(async view =>
            {
                if (view.Host is null)
                    return Refusal.NotFound("There is no webhook.");
                var unitOfWork = eventStore.Begin(caller.Actor);
                WebhookQueue.Add(
                    unitOfWork,
                    new WebhookMessage("test", clock.GetUtcNow(), "Retention will send its alerts here.", null)
                );
                await unitOfWork.TrySaveAsync(cancellationToken);
                return await queue.ViewAsync(cancellationToken);
            });
}
