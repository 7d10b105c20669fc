using Microsoft.AspNetCore.HttpOverrides;
using Retention.Science;

namespace Retention.Gateway.Api;

/// <summary>
/// Trusts the forwarded headers of the listed proxies, so that cookies and redirects are right when a proxy ends TLS.
/// </summary>
internal sealed class ProxyEndpoints : EndpointGroup
{
    public override void Use(WebApplication app)
    {
        var proxies = (app.Configuration["PROXIES"] ?? "").Split(
            ',',
            StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries
        );
        if (proxies.Length == 0)
            return;
        var options = new ForwardedHeadersOptions
        {
            ForwardedHeaders = ForwardedHeaders.XForwardedFor | ForwardedHeaders.XForwardedProto,
        };
        options.KnownProxies.Clear();
        options.KnownIPNetworks.Clear();
        foreach (var proxy in proxies)
        {
            options.KnownIPNetworks.Add(
                System.Net.IPNetwork.TryParse(proxy, out var network)
                    ? network
                    : throw new InputException(
                        $"RETENTION_PROXIES takes networks such as 10.0.0.5/32, with commas between, not '{proxy}'."
                    )
            );
        }
        app.UseForwardedHeaders(options);
    }
}
