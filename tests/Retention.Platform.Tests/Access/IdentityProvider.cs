using System.Security.Claims;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using OpenIddict.Abstractions;
using static OpenIddict.Server.OpenIddictServerEvents;

namespace Retention.Platform.Tests.Access;

/// <summary>A real OpenID Connect provider, OpenIddict, on loopback. The test says who sits in front of it.</summary>
internal sealed class IdentityProvider : IAsyncDisposable
{
    public const string Client = "retention";
    public const string Secret = "the client's secret";

    private readonly WebApplication app;

    public IdentityProvider()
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
        app.UseAuthentication();
    }

    public string Url { get; } = $"http://127.0.0.1:{Child.FreePort()}";

    public string Subject { get; set; } = "";

    /// <summary>
    /// Whether it asks for credentials again when told to, or goes on trusting a session of an hour ago.
    /// </summary>
    public bool AsksAgain { get; set; } = true;

    public Task StartAsync() => app.StartAsync();

    public ValueTask DisposeAsync() => app.DisposeAsync();

    private static ValueTask Demand(BaseValidatingContext context, bool holds)
    {
        if (!holds)
            context.Reject(OpenIddictConstants.Errors.InvalidClient);
        return default;
    }

    private ValueTask Authenticate(HandleAuthorizationRequestContext context)
    {
        var provedAt = DateTimeOffset.UtcNow.AddHours(AsksAgain && context.Request.HasPromptValue("login") ? 0 : -1);
        context.Principal = new ClaimsPrincipal(
            new ClaimsIdentity("password")
                .SetClaim("sub", Subject)
                .SetClaim("auth_time", provedAt.ToUnixTimeSeconds())
                .SetScopes("openid")
                .SetDestinations(_ => ["id_token"])
        );
        return default;
    }
}
