using System.Globalization;
using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Retention.Contracts.Accounts;
using Retention.Gateway.Operations.Accounts;
using Retention.Gateway.Operations.Runs;
using Retention.Gateway.Operations.SignIn;
using Retention.Gateway.Web;
using Retention.ReadModels.Accounts;

namespace Retention.Gateway.Authentication;

/// <summary>
/// Sign-in through a site's own provider. It says who a person is; what they may do is still granted here.
/// </summary>
internal sealed class OpenIdConnectEndpoints : EndpointGroup
{
    public const string Path = SignInLinks.ProviderPath;

    private const string Scheme = OpenIdConnectDefaults.AuthenticationScheme;
    private const string Intent = "signature";

    // A person waits in front of a blank page for this long.
    private static readonly TimeSpan ProviderTimeout = TimeSpan.FromSeconds(10);

    public static bool IsConfigured(IConfiguration configuration) =>
        !string.IsNullOrEmpty(configuration["OIDC_AUTHORITY"]);

    public override void AddServices(WebApplicationBuilder builder)
    {
        if (!IsConfigured(builder.Configuration))
            return;
        var clientAuthentication = ClientSecretHandler.ReadMethod(builder.Configuration);
        builder
            .Services.AddAuthentication()
            .AddOpenIdConnect(options =>
            {
                options.Authority = builder.Configuration["OIDC_AUTHORITY"];
                options.ClientId = builder.Configuration["OIDC_CLIENT_ID"];
                options.ClientSecret = builder.Configuration["OIDC_CLIENT_SECRET"];
                options.BackchannelHttpHandler = new ClientSecretHandler(options, clientAuthentication);
                options.BackchannelTimeout = ProviderTimeout;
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
                options.Events.OnRemoteFailure = FailAsync;
            });
    }

    public override void Map(RouteGroupBuilder api, IEndpointRouteBuilder root)
    {
        if (!IsConfigured(root.ServiceProvider.GetRequiredService<IConfiguration>()))
            return;
        root.MapGet(Path, ChallengeAsync).AllowAnonymous().ExcludeFromDescription();
    }

    private static async Task ChallengeAsync(
        string? returnUrl,
        string? signature,
        HttpContext http,
        IOptionsMonitor<OpenIdConnectOptions> settings
    )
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
        try
        {
            // Its discovery document is cached, so without asking again the browser would be sent to a dead address.
            var options = settings.Get(Scheme);
            await options.Backchannel.GetByteArrayAsync(new Uri(options.MetadataAddress!), http.RequestAborted);
            await http.ChallengeAsync(Scheme, challenge);
        }
        catch (Exception fault) when (!http.RequestAborted.IsCancellationRequested)
        {
            Log(http, fault);
            var page = SignInEndpoints.PageFor(SignInProblem.ProviderDown);
            http.Response.Redirect(QueryHelpers.AddQueryString(page, "returnUrl", challenge.RedirectUri));
        }
    }

    private static async Task FailAsync(RemoteFailureContext context)
    {
        var http = context.HttpContext;
        context.HandleResponse();
        Log(http, context.Failure);
        var isDown = context.Failure is HttpRequestException or TaskCanceledException;
        var cause = $"the OpenID Connect provider did not {(isDown ? "answer" : "confirm a sign-in")}";
        await http.RequestServices.GetRequiredService<FailedSignIns>().RecordAsync(null, cause);
        http.Response.Redirect(
            SignInEndpoints.PageFor(isDown ? SignInProblem.ProviderDown : SignInProblem.ProviderRefused)
        );
    }

    private static void Log(HttpContext http, Exception? fault) =>
        http
            .RequestServices.GetRequiredService<ILogger<OpenIdConnectEndpoints>>()
            .LogWarning("A sign-in through OpenID Connect failed: {Cause}", fault?.GetBaseException().Message);

    private static async Task TurnAwayAsync(HttpContext http, ClaimsPrincipal person, Account? disabled)
    {
        var subject = person.FindFirstValue("sub")!;
        var cause = "the account is disabled";
        if (disabled is null)
        {
            cause = $"no account has the subject '{subject}', which the OpenID Connect provider confirmed";
            var userName = person.FindFirstValue("email") ?? person.FindFirstValue("preferred_username");
            await http
                .RequestServices.GetRequiredService<UnknownSubjects>()
                .NoteAsync(subject, person.FindFirstValue("name"), userName, http.RequestAborted);
        }
        await http.RequestServices.GetRequiredService<FailedSignIns>().RecordAsync(disabled, cause);
        http.Response.Redirect(SignInEndpoints.PageFor(SignInProblem.NoAccount));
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
            await TurnAwayAsync(http, context.Principal!, account);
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
