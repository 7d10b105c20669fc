using System.Security.Claims;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Retention.Gateway.Operations.Accounts;

namespace Retention.Gateway.Authentication;

/// <summary>Reads <c>Authorization: Bearer TOKEN</c>.</summary>
internal sealed class TokenAuthentication(
    IOptionsMonitor<AuthenticationSchemeOptions> options,
    ILoggerFactory logs,
    UrlEncoder encoder,
    Tokens tokens
) : AuthenticationHandler<AuthenticationSchemeOptions>(options, logs, encoder)
{
    public const string Name = "Bearer";

    public static Task RefuseAsync(HttpContext http, int status)
    {
        if (status == StatusCodes.Status403Forbidden)
            return TypedResults
                .Problem("Your account or token may not do this. Ask an administrator.", statusCode: status)
                .ExecuteAsync(http);
        http.Response.Headers.WWWAuthenticate = Name;
        return TypedResults
            .Problem(
                "This needs a token that is neither expired nor revoked, of an enabled account.",
                statusCode: status
            )
            .ExecuteAsync(http);
    }

    protected override async Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        if (
            Request.Headers.Authorization.ToString().Split(' ', 2) is not [var scheme, var token]
            || !scheme.Equals(Name, StringComparison.OrdinalIgnoreCase)
        )
            return AuthenticateResult.NoResult();
        if (await tokens.CallerOfAsync(token.Trim(), Context.RequestAborted) is not { } caller)
            return AuthenticateResult.Fail("The token is not valid.");
        Context.Features.Set(caller);
        var identity = new ClaimsIdentity([new Claim(ClaimTypes.Name, caller.Actor)], Name);
        return AuthenticateResult.Success(new AuthenticationTicket(new ClaimsPrincipal(identity), Name));
    }

    protected override Task HandleChallengeAsync(AuthenticationProperties properties) =>
        RefuseAsync(Context, StatusCodes.Status401Unauthorized);

    protected override Task HandleForbiddenAsync(AuthenticationProperties properties) =>
        RefuseAsync(Context, StatusCodes.Status403Forbidden);
}
