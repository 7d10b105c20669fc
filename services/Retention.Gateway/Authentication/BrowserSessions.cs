using System.Globalization;
using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Retention.Contracts.Accounts;
using Retention.Contracts.Streams;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.SignIn;
using Retention.Gateway.Web;
using Retention.Store.Events;

namespace Retention.Gateway.Authentication;

/// <summary>
/// Signs browsers in and out. The cookie holds only who, how and since when; rights are read afresh for each request.
/// </summary>
internal sealed class BrowserSessions(EventStore eventStore)
{
    public const string Scheme = CookieAuthenticationDefaults.AuthenticationScheme;
    public const string Cookie = "retention";

    private const string Since = "since";
    private const string Means = "means";
    private const string Token = "token";

    public static void Configure(CookieAuthenticationOptions options)
    {
        options.Cookie.Name = Cookie;
        options.LoginPath = "/sign-in";
        options.ReturnUrlParameter = "returnUrl";
        // A bench computer is shared, so a browser that is left alone does not stay signed in for long.
        options.ExpireTimeSpan = TimeSpan.FromHours(1);
        options.Events.OnValidatePrincipal = ValidateAsync;
        options.Events.OnCheckSlidingExpiration = context =>
        {
            // A page's automatic refresh does not count as activity, so it does not extend the session.
            context.ShouldRenew &= !IsApi(context.Request) && !LiveRequests.IsUnattended(context.Request);
            return Task.CompletedTask;
        };
        options.Events.OnRedirectToLogin = context =>
        {
            if (IsApi(context.Request))
                return TokenAuthentication.RefuseAsync(context.HttpContext, StatusCodes.Status401Unauthorized);
            context.Response.Redirect(context.RedirectUri);
            return Task.CompletedTask;
        };
        options.Events.OnRedirectToAccessDenied = context =>
        {
            context.Response.StatusCode = StatusCodes.Status403Forbidden;
            return IsApi(context.Request)
                ? TokenAuthentication.RefuseAsync(context.HttpContext, StatusCodes.Status403Forbidden)
                : Task.CompletedTask;
        };
    }

    /// <summary>Where to go after signing in: the given path if it is on this server, else the first page.</summary>
    public static string LocalPath(string? returnUrl) =>
        Microsoft.AspNetCore.Http.HttpResults.RedirectHttpResult.IsLocalUrl(returnUrl) && returnUrl.All(char.IsAscii)
            ? returnUrl
            : "/";

    /// <summary>Signs in an account whose credentials the caller has checked.</summary>
    /// <param name="tokenId">The token with which the session ends; null unless it comes from a link.</param>
    public async Task SignInAsync(HttpContext http, Account account, SignInMeans means, string? tokenId = null)
    {
        account = (await eventStore.UpdateAsync<Account>(account.Id, account.Name, _ => [new SignedIn(means)]))!;
        List<Claim> claims =
        [
            new(ClaimTypes.Name, account.Name),
            new(Since, account.UpdatedAt.UtcTicks.ToString(CultureInfo.InvariantCulture)),
            new(Means, means.ToString()),
        ];
        if (tokenId is not null)
            claims.Add(new(Token, tokenId));
        await http.SignInAsync(Scheme, new ClaimsPrincipal(new ClaimsIdentity(claims, Scheme)));
    }

    /// <summary>
    /// Ends the account's sessions in all browsers, so that a copy of the cookie is worth nothing either.
    /// </summary>
    public async Task SignOutAsync(HttpContext http, Caller caller)
    {
        await eventStore.UpdateAsync<Account>(caller.Account.Id, caller.Actor, _ => [new SignedOut()]);
        await http.SignOutAsync(Scheme);
    }

    private static bool IsApi(HttpRequest request) => request.Path.StartsWithSegments(GatewayService.Api);

    private static async Task ValidateAsync(CookieValidatePrincipalContext context)
    {
        var http = context.HttpContext;
        var principal = context.Principal!;
        var account = await http
            .RequestServices.GetRequiredService<EventStore>()
            .LoadAsync<Account>(Names.IdOf(principal.Identity!.Name!), http.RequestAborted);
        var since = long.Parse(principal.FindFirstValue(Since)!, CultureInfo.InvariantCulture);
        var gaveCredentials = principal.FindFirstValue(Means) is not (null or nameof(SignInMeans.Link));
        var links = http.RequestServices.GetRequiredService<SignInLinks>();
        if (
            account is { IsDisabled: false }
            && since >= account.SessionsValidFrom.UtcTicks
            && !links.HasTokenEnded(account, principal.FindFirstValue(Token))
        )
            http.Features.Set(
                new Caller(account) { SignedInAt = gaveCredentials ? new DateTimeOffset(since, TimeSpan.Zero) : null }
            );
        else
            context.RejectPrincipal();
    }
}
