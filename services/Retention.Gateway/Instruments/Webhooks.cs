using System.Security.Cryptography;
using Retention.Contracts.Api;
using Retention.Contracts.Instruments;
using Retention.Contracts.Streams;
using Retention.Gateway.Access;
using Retention.Store.Instruments;
using Retention.Store.Journaling;

namespace Retention.Gateway.Instruments;

/// <summary>The webhook carries every site's alerts, and makes the server post to any address, so only an administrator of all sites may touch it.</summary>
internal sealed class Webhooks(Journal journal, WebhookQueue queue, TimeProvider clock)
{
    public async Task<Answer<WebhookView>> ViewAsync(Caller caller, CancellationToken cancellation) =>
        caller.Check(Permission.Administer, null) is { } refusal ? refusal : await queue.ViewAsync(cancellation);

    public async Task<Answer<WebhookView>> SetAsync(Caller caller, SetWebhook request, CancellationToken cancellation)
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
        var present = await journal.LoadAsync<AlertWebhook>(AlertWebhook.Only, cancellation);
        if (present?.Host is null && url is null)
            return Refusal.NotFound("There is no webhook.");
        if (present?.Host is not null && Refusal.UnlessExplained(request.Reason) is { } unexplained)
            return unexplained;

        var (commit, changed) = (journal.Begin(caller.Actor, request.Reason), new WebhookChanged(url?.Authority));
        _ = present is null ? commit.Start<AlertWebhook>(AlertWebhook.Only, changed) : commit.Append(present, changed);
        var secret = Convert.ToBase64String(RandomNumberGenerator.GetBytes(32));
        WebhookQueue.Set(commit, url, secret);
        return await commit.TrySaveAsync(cancellation)
            ? await queue.ViewAsync(cancellation) with
            {
                Secret = url is null ? null : $"whsec_{secret}",
            }
            : Refusal.Overtaken;
    }

    /// <summary>Queues a message that goes the way that alerts go.</summary>
    public Task<Answer<WebhookView>> TestAsync(Caller caller, CancellationToken cancellation) =>
        ViewAsync(caller, cancellation)
            .Then<WebhookView, WebhookView>(async view =>
            {
                if (view.Host is null)
                    return Refusal.NotFound("There is no webhook.");
                var commit = journal.Begin(caller.Actor);
                WebhookQueue.Add(
                    commit,
                    new WebhookMessage("test", clock.GetUtcNow(), "Retention will send its alerts here.", null)
                );
                await commit.TrySaveAsync(cancellation);
                return await queue.ViewAsync(cancellation);
            });
}
