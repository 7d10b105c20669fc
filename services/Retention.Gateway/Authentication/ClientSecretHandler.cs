using System.Net;
using System.Text;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.Configuration;
using Retention.Science;

namespace Retention.Gateway.Authentication;

/// <summary>
/// Moves the client's secret from a request's form into its Authorization header, for a provider that wants
/// <c>client_secret_basic</c>. ASP.NET Core itself sends only <c>client_secret_post</c>.
/// </summary>
/// <param name="method">The method to use; null goes by the provider's discovery document.</param>
internal sealed class ClientSecretHandler(OpenIdConnectOptions options, string? method)
    : DelegatingHandler(new SocketsHttpHandler())
{
    private const string Basic = "client_secret_basic";
    private const string Post = "client_secret_post";

    /// <exception cref="InputException">The variable names another method.</exception>
    public static string? ReadMethod(IConfiguration configuration) =>
        configuration["OIDC_CLIENT_AUTH"] switch
        {
            null or "" => null,
            Basic => Basic,
            Post => Post,
            var other => throw new InputException(
                $"RETENTION_OIDC_CLIENT_AUTH must be {Basic} or {Post}, not '{other}'."
            ),
        };

    protected override async Task<HttpResponseMessage> SendAsync(
        HttpRequestMessage request,
        CancellationToken cancellationToken
    )
    {
        if (request.Content is FormUrlEncodedContent content && await WantsBasicAsync(cancellationToken))
        {
            var form = QueryHelpers.ParseQuery(await content.ReadAsStringAsync(cancellationToken));
            if (form.Remove("client_secret", out var secret))
            {
                // Both parts are form-encoded first (RFC 6749, section 2.3.1).
                var pair = $"{Uri.EscapeDataString(options.ClientId!)}:{Uri.EscapeDataString($"{secret}")}";
                request.Headers.Authorization = new("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes(pair)));
                request.Content = new FormUrlEncodedContent(
                    form.Select(field => KeyValuePair.Create(field.Key, $"{field.Value}"))
                );
            }
        }
        var response = await base.SendAsync(request, cancellationToken);
        // ASP.NET Core would report a server's error as a refusal, and the person would not learn of the outage.
        return response.StatusCode < HttpStatusCode.InternalServerError ? response : response.EnsureSuccessStatusCode();
    }

    private async Task<bool> WantsBasicAsync(CancellationToken cancellationToken)
    {
        if (method is not null)
            return method == Basic;
        var provider = await options.ConfigurationManager!.GetConfigurationAsync(cancellationToken);
        var offered = provider.TokenEndpointAuthMethodsSupported;
        return offered.Contains(Basic) && !offered.Contains(Post);
    }
}
