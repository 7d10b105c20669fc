using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Microsoft.Extensions.Logging;
using Retention.Hosting.Workers;
using Retention.ReadModels.Instruments;

namespace Retention.Instruments.Alerting;

/// <summary>Posts the queued messages, signed as the Standard Webhooks specification says.</summary>
internal sealed class WebhookSender(WebhookQueue queue, TimeProvider clock, ILogger<WebhookSender> log)
    : PeriodicJob(TimeSpan.FromSeconds(2), log)
{
    // A redirect would send alerts where no administrator did.
    private static readonly HttpClient Http = new(
        new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseCookies = false,
            PooledConnectionLifetime = TimeSpan.FromMinutes(5),
            Proxy = new LoopbackIsDirect(HttpClient.DefaultProxy),
        }
    )
    {
        Timeout = TimeSpan.FromSeconds(10),
    };

    protected override async Task RunOnceAsync(CancellationToken cancellationToken)
    {
        while (
            await queue.DeliverAsync(
                byMail: false,
                delivery => SendAsync(delivery, cancellationToken),
                cancellationToken
            )
        )
            cancellationToken.ThrowIfCancellationRequested();
    }

    private async Task<string?> SendAsync(Delivery delivery, CancellationToken cancellationToken)
    {
        var time = clock.GetUtcNow().ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture);
        var signature = HMACSHA256.HashData(
            Convert.FromBase64String(delivery.Secret),
            Encoding.UTF8.GetBytes($"{delivery.Id}.{time}.{delivery.Body}")
        );
        using var request = new HttpRequestMessage(HttpMethod.Post, new Uri(delivery.Url))
        {
            Content = new StringContent(delivery.Body, Encoding.UTF8, "application/json"),
            Headers =
            {
                { "webhook-id", $"{delivery.Id}" },
                { "webhook-timestamp", time },
                { "webhook-signature", $"v1,{Convert.ToBase64String(signature)}" },
            },
        };
        try
        {
            using var response = await Http.SendAsync(
                request,
                HttpCompletionOption.ResponseHeadersRead,
                cancellationToken
            );
            return response.IsSuccessStatusCode ? null : $"It answered {(int)response.StatusCode}.";
        }
        catch (Exception fault)
            when (fault is HttpRequestException or TaskCanceledException && !cancellationToken.IsCancellationRequested)
        {
            return $"It did not answer: {fault.GetBaseException().Message}";
        }
    }

    private sealed class LoopbackIsDirect(System.Net.IWebProxy proxy) : System.Net.IWebProxy
    {
        public System.Net.ICredentials? Credentials { get; set; } = proxy.Credentials;

        public Uri? GetProxy(Uri destination) => proxy.GetProxy(destination);

        public bool IsBypassed(Uri host) => host.IsLoopback || proxy.IsBypassed(host);
    }
}
