using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Retention.Contracts.Accounts;
using Retention.Contracts.Api;
using Retention.Contracts.Streams;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Accounts;
using Retention.Gateway.Operations.SignIn;
using Retention.Gateway.Web;

namespace Retention.Gateway.Authentication;

/// <summary>Why a browser is sent back to the sign-in page, as its <c>problem</c> parameter.</summary>
internal enum SignInProblem
{
    LinkUsed,
    ProviderRefused,
    ProviderDown,
    NoAccount,
}

internal sealed class SignInEndpoints : EndpointGroup
{
    public static string PageFor(SignInProblem problem) => $"/sign-in?problem={problem}";

    public override void AddServices(WebApplicationBuilder builder)
    {
        builder
            .Services.AddSingleton<Passwords>()
            .AddSingleton<FailedSignIns>()
            .AddSingleton<BrowserSessions>()
            .AddSingleton<SignInLinks>();
        builder.Services.AddIdentityCore<Login>(Passwords.Configure).AddUserStore<LoginStore>();
        // Names are checked when an account is created. Identity would check them again on each update, and drop the
        // update.
        builder.Services.RemoveAll<IUserValidator<Login>>();
    }

    public override void Map(RouteGroupBuilder api, IEndpointRouteBuilder root)
    {
        api.MapPost("/sign-in", IssueTokenAsync)
            .AllowAnonymous()
            .WithTags("Own account")
            .WithSummary("Get a token for a name and password");
        root.MapGet(SignInLinks.Path, RedeemLinkAsync).AllowAnonymous().ExcludeFromDescription();
    }

    private static Task<Results<Ok<NewToken>, ProblemHttpResult>> IssueTokenAsync(
        TokenForPassword request,
        Passwords passwords,
        Tokens tokens,
        TimeProvider clock,
        CancellationToken cancellationToken
    ) =>
        passwords
            .CheckAsync(request.Name, request.Password, cancellationToken)
            .Then(account =>
                tokens.IssueAsync(
                    new Caller(account) { SignedInAt = clock.GetUtcNow() },
                    request.Token,
                    cancellationToken
                )
            )
            .ToResult();

    private static async Task<RedirectHttpResult> RedeemLinkAsync(
        string? code,
        HttpContext http,
        SignInLinks links,
        BrowserSessions sessions,
        FailedSignIns failures
    )
    {
        code ??= "";
        if (await links.RedeemAsync(code, http.RequestAborted) is not { } account)
        {
            await failures.RecordAsync(null, "a sign-in link was used, expired or unknown");
            return TypedResults.LocalRedirect(PageFor(SignInProblem.LinkUsed));
        }
        await sessions.SignInAsync(http, account, SignInMeans.Link, SignInLinks.TokenIdOf(code));
        return TypedResults.LocalRedirect("/");
    }
}
