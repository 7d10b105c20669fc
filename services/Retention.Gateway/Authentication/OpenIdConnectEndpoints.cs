using System.Globalization;
using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.Extensions.Configuration;
using Retention.Contracts.Accounts;
using Retention.Gateway.Operations.Accounts;
using Retention.Gateway.Operations.Runs;
using Retention.Gateway.Operations.SignIn;
using Retention.Gateway.Web;

namespace Retention.Gateway.Authentication;

/// <summary>
/// Sign-in through a site's own provider. It says who a person is; what they may do is still granted here.
/// </summary>
internal sealed class OpenIdConnectEndpoints : EndpointGroup
{
    public const string Path = SignInLinks.ProviderPath;

    private const string Scheme = OpenIdConnectDefaults.AuthenticationScheme;
    private const string Intent = "signature";

    public static bool IsConfigured(IConfiguration configuration) =>
        !string.IsNullOrEmpty(configuration["OIDC_AUTHORITY"]);

    public override void AddServices(WebApplicationBuilder builder)
    {
        if (!IsConfigured(builder.Configuration))
            return;
        builder
            .Services.AddAuthentication()
            .AddOpenIdConnect(options =>
            {
                options.Authority = builder.Configuration["OIDC_AUTHORITY"];
                options.ClientId = builder.Configuration["OIDC_CLIENT_ID"];
                options.ClientSecret = builder.Configuration["OIDC_CLIENT_SECRET"];
                options.RequireHttpsMetadata = !new Uri(options.Authority!).IsLoopback;
                options.CallbackPath = $"{Path}/callback";
                options.SignInScheme = BrowserSessions.Scheme;
                options.ResponseType = "code";
                options.ResponseMode = "query";
                options.MapInboundClaims = false;
                foreach (var cookie in new[] { options.NonceCookie, options.CorrelationCookie })
                {
                    cookie.SameSite = SameSiteMode.Lax;
                    cookie.SecurePolicy = CookieSecurePolicy.SameAsRequest;
                }
                options.Events.OnTicketReceived = ArriveAsync;
                options.Events.OnRemoteFailure = async context =>
                {
                    await context
                        .HttpContext.RequestServices.GetRequiredService<FailedSignIns>()
                        .RecordAsync(null, "the OpenID Connect provider did not confirm a sign-in");
                    context.Response.Redirect(SignInEndpoints.PageFor(SignInProblem.ProviderRefused));
                    context.HandleResponse();
                };
            });
    }

    public override void Map(RouteGroupBuilder api, IEndpointRouteBuilder root)
    {
        if (!IsConfigured(root.ServiceProvider.GetRequiredService<IConfiguration>()))
            return;
        root.MapGet(Path, Challenge).AllowAnonymous().ExcludeFromDescription();
    }

    private static ChallengeHttpResult Challenge(string? returnUrl, string? signature)
    {
        var challenge = new OpenIdConnectChallengeProperties { RedirectUri = BrowserSessions.LocalPath(returnUrl) };
        if (signature is not null)
        {
            // A signature needs the person to prove themselves again, whatever session the provider has (21 CFR
            // 11.200).
            challenge.Prompt = "login";
            challenge.MaxAge = TimeSpan.Zero;
            challenge.Items[Intent] = signature;
        }
        return TypedResults.Challenge(challenge, [Scheme]);
    }

    private static async Task ArriveAsync(TicketReceivedContext context)
    {
        var http = context.HttpContext;
        var services = context.HttpContext.RequestServices;
        context.HandleResponse();
        var account = await services
            .GetRequiredService<AccountAdministration>()
            .OfSubjectAsync(context.Principal!.FindFirstValue("sub")!, http.RequestAborted);
        if (account is null or { IsDisabled: true })
        {
            var cause = account is null
                ? "no account has the subject that the OpenID Connect provider confirmed"
                : "the account is disabled";
            await services.GetRequiredService<FailedSignIns>().RecordAsync(account, cause);
            http.Response.Redirect(SignInEndpoints.PageFor(SignInProblem.NoAccount));
            return;
        }
        await services.GetRequiredService<BrowserSessions>().SignInAsync(http, account, SignInMeans.OpenIdConnect);
        if (context.Properties!.GetString(Intent) is { } intent)
        {
            DateTimeOffset? provedAt = long.TryParse(
                context.Principal!.FindFirstValue("auth_time"),
                CultureInfo.InvariantCulture,
                out var seconds
            )
                ? DateTimeOffset.FromUnixTimeSeconds(seconds)
                : null;
            var signed = await services
                .GetRequiredService<Signing>()
                .FinishAsync(account, intent, provedAt, http.RequestAborted);
            if (signed.IsRefused)
            {
                await TypedResults
                    .Text(
                        $"Nothing was signed. {signed.Refusal.Message}",
                        statusCode: Problems.StatusOf(signed.Refusal)
                    )
                    .ExecuteAsync(http);
                return;
            }
            context.ReturnUri = signed.Value;
        }
        http.Response.Redirect(BrowserSessions.LocalPath(context.ReturnUri));
    }
}
