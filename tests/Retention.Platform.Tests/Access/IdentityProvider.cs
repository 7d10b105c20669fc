using System.Security.Claims;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using OpenIddict.Abstractions;
using static OpenIddict.Server.OpenIddictServerEvents;

namespace Retention.Platform.Tests.Access;

/// <summary>A real OpenID Connect provider, OpenIddict, on loopback. The test says who sits in front of it.</summary>
internal sealed class IdentityProvider : IAsyncDisposable
{
    public const string Client = "retention";
    public const string Secret = "the client's secret: 100% +é";

    private readonly WebApplication app;

    /// <param name="clientAuthentication">The ways of sending the client's secret that it offers and accepts.</param>
    public IdentityProvider(params string[] clientAuthentication)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrel().UseUrls(Url);
        builder
            .Services.AddRouting()
            .AddOpenIddict()
            .AddServer(server =>
            {
                server
                    .SetAuthorizationEndpointUris("authorize")
                    .SetTokenEndpointUris("token")
                    .AllowAuthorizationCodeFlow()
                    .RequireProofKeyForCodeExchange();
                server
                    .RegisterScopes("profile")
                    .AddEphemeralSigningKey()
                    .AddEphemeralEncryptionKey()
                    .EnableDegradedMode();
                server.Configure(options => options.ClientAuthenticationMethods.IntersectWith(clientAuthentication));
                server.UseAspNetCore().DisableTransportSecurityRequirement();
                server.AddEventHandler<ValidateAuthorizationRequestContext>(handler =>
                    handler.UseInlineHandler(context => Demand(context, context.ClientId == Client))
                );
                server.AddEventHandler<ValidateTokenRequestContext>(handler =>
                    handler.UseInlineHandler(context => Demand(context, context.Request.ClientSecret == Secret))
                );
                server.AddEventHandler<HandleAuthorizationRequestContext>(handler =>
                    handler.UseInlineHandler(Authenticate)
                );
            });
        app = builder.Build();
        app.Use(AnswerAsync);
        app.UseAuthentication();
    }

    public string Url { get; } = $"http://127.0.0.1:{Child.FreePort()}";

    public string Subject { get; set; } = "";

    /// <summary>
    /// Whether it asks for credentials again when told to, or goes on trusting a session of an hour ago.
    /// </summary>
    public bool AsksAgain { get; set; } = true;

    /// <summary>The path that answers 503, as a proxy does whose provider is down; "/" for all, null for none.</summary>
    public string? DownPath { get; set; }

    /// <summary>Whether the last request for a token had the client's secret in its Authorization header.</summary>
    public bool GotBasic { get; private set; }

    public async Task StartAsync()
    {
        await app.StartAsync();
        // It makes its keys at the first request, which on a busy machine takes longer than the Gateway waits.
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        await http.GetStringAsync(new Uri($"{Url}/.well-known/openid-configuration"));
    }

    public ValueTask DisposeAsync() => app.DisposeAsync();

    private static ValueTask Demand(BaseValidatingContext context, bool holds)
    {
        if (!holds)
            context.Reject(OpenIddictConstants.Errors.InvalidClient);
        return default;
    }

    private Task AnswerAsync(HttpContext http, RequestDelegate next)
    {
        if (http.Request.Path == "/token")
            GotBasic = http.Request.Headers.Authorization.Count > 0;
        if (DownPath is null || !http.Request.Path.Value!.StartsWith(DownPath, StringComparison.Ordinal))
            return next(http);
        http.Response.StatusCode = StatusCodes.Status503ServiceUnavailable;
        return Task.CompletedTask;
    }

    private ValueTask Authenticate(HandleAuthorizationRequestContext context)
    {
        var provedAt = DateTimeOffset.UtcNow.AddHours(AsksAgain && context.Request.HasPromptValue("login") ? 0 : -1);
        context.Principal = new ClaimsPrincipal(
            new ClaimsIdentity("password")
                .SetClaim("sub", Subject)
                .SetClaim("name", $"Person of {Subject}")
                .SetClaim("auth_time", provedAt.ToUnixTimeSeconds())
                .SetScopes("openid")
                .SetDestinations(_ => ["id_token"])
        );
        return default;
    }
}
