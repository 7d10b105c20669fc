using Microsoft.AspNetCore.Http.HttpResults;
using Retention.Contracts.Api;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Accounts;
using Retention.Gateway.Operations.SignIn;
using Retention.Gateway.Web;
using Retention.ReadModels.Accounts;

namespace Retention.Gateway.Api;

internal sealed class AccountsEndpoints : EndpointGroup
{
    public override void AddServices(WebApplicationBuilder builder) =>
        builder
            .Services.AddSingleton<Tokens>()
            .AddSingleton<FirstAdministrator>()
            .AddSingleton<AccountAdministration>();

    public override void Map(RouteGroupBuilder api, IEndpointRouteBuilder root)
    {
        var me = api.MapGroup("/me").WithTags("Own account").Requires(Permission.OwnAccount);
        me.MapGet("", ReadOwn).WithSummary("Who the credentials belong to");
        me.MapPost("/password", ChangePasswordAsync).WithSummary("Change one's own password");
        me.MapPost("/tokens", IssueTokenAsync).WithSummary("Issue a token");
        me.MapPost("/tokens/{id}/revoke", RevokeOwnTokenAsync).WithSummary("Revoke one's own token");
        me.MapPost("/sign-in-link", IssueSignInLinkAsync).WithSummary("Get a link that signs a browser in once");

        var all = api.MapGroup("/accounts").WithTags("Accounts").Requires(Permission.Administer);
        all.MapGet("", ListAsync).WithSummary("List accounts");
        all.MapPost("", CreateAsync).WithSummary("Create an account");
        all.MapGet("/{name}", ReadAsync).WithSummary("Read an account");
        all.MapPost("/{name}/rights", ChangeRightsAsync).WithSummary("Replace an account's rights");
        all.MapPost("/{name}/disable", DisableAsync).WithSummary("Disable an account");
        all.MapPost("/{name}/enable", EnableAsync).WithSummary("Enable an account");
        all.MapPost("/{name}/password", ResetPasswordAsync).WithSummary("Set a temporary password");
        all.MapPost("/{name}/tokens/{id}/revoke", RevokeTokenAsync).WithSummary("Revoke another account's token");
        api.MapGet("/unknown-subjects", ListUnknownAsync)
            .WithTags("Accounts")
            .Requires(Permission.Administer)
            .WithSummary("List who signed in through OpenID Connect and has no account");
    }

    private static AccountView ReadOwn(Caller caller) => AccountView.Of(caller.Account);

    private static Task<Results<Ok<AccountView>, ProblemHttpResult>> ChangePasswordAsync(
        Caller caller,
        ChangePassword request,
        Passwords passwords,
        CancellationToken cancellationToken
    ) => passwords.ChangeAsync(caller, request, cancellationToken).ToResult(AccountView.Of);

    private static Task<Results<Ok<NewToken>, ProblemHttpResult>> IssueTokenAsync(
        Caller caller,
        IssueToken request,
        Tokens tokens,
        CancellationToken cancellationToken
    ) => tokens.IssueAsync(caller, request, cancellationToken).ToResult();

    private static Task<Results<Ok<AccountView>, ProblemHttpResult>> RevokeOwnTokenAsync(
        Caller caller,
        string id,
        AccountAdministration accounts,
        CancellationToken cancellationToken
    ) => accounts.RevokeTokenAsync(caller, caller.Account.Name, id, cancellationToken).ToResult(AccountView.Of);

    private static Task<SignInLink> IssueSignInLinkAsync(
        Caller caller,
        SignInLinks links,
        CancellationToken cancellationToken
    ) => links.IssueAsync(caller, cancellationToken);

    private static async Task<AccountList> ListAsync(
        Caller caller,
        AccountAdministration accounts,
        CancellationToken cancellationToken
    ) => new AccountList([.. (await accounts.ListAsync(caller, cancellationToken)).Select(AccountView.Of)]);

    private static async Task<UnknownSubjectList> ListUnknownAsync(
        UnknownSubjects subjects,
        CancellationToken cancellationToken
    ) => new(await subjects.ListAsync(cancellationToken));

    private static Task<Results<Ok<AccountView>, ProblemHttpResult>> CreateAsync(
        Caller caller,
        CreateAccount request,
        AccountAdministration accounts,
        CancellationToken cancellationToken
    ) => accounts.CreateAsync(caller, request, cancellationToken).ToResult(AccountView.Of);

    private static Task<Results<Ok<AccountView>, ProblemHttpResult>> ReadAsync(
        Caller caller,
        string name,
        AccountAdministration accounts,
        CancellationToken cancellationToken
    ) => accounts.FindAsync(caller, name, cancellationToken).ToResult(AccountView.Of);

    private static Task<Results<Ok<AccountView>, ProblemHttpResult>> ChangeRightsAsync(
        Caller caller,
        string name,
        ChangeRights request,
        AccountAdministration accounts,
        CancellationToken cancellationToken
    ) => accounts.ChangeRightsAsync(caller, name, request, cancellationToken).ToResult(AccountView.Of);

    private static Task<Results<Ok<AccountView>, ProblemHttpResult>> DisableAsync(
        Caller caller,
        string name,
        Explanation why,
        AccountAdministration accounts,
        CancellationToken cancellationToken
    ) => accounts.SetDisabledAsync(caller, name, true, why.Reason, cancellationToken).ToResult(AccountView.Of);

    private static Task<Results<Ok<AccountView>, ProblemHttpResult>> EnableAsync(
        Caller caller,
        string name,
        Explanation why,
        AccountAdministration accounts,
        CancellationToken cancellationToken
    ) => accounts.SetDisabledAsync(caller, name, false, why.Reason, cancellationToken).ToResult(AccountView.Of);

    private static Task<Results<Ok<AccountView>, ProblemHttpResult>> ResetPasswordAsync(
        Caller caller,
        string name,
        ResetPassword request,
        AccountAdministration accounts,
        CancellationToken cancellationToken
    ) => accounts.ResetPasswordAsync(caller, name, request, cancellationToken).ToResult(AccountView.Of);

    private static Task<Results<Ok<AccountView>, ProblemHttpResult>> RevokeTokenAsync(
        Caller caller,
        string name,
        string id,
        AccountAdministration accounts,
        CancellationToken cancellationToken
    ) => accounts.RevokeTokenAsync(caller, name, id, cancellationToken).ToResult(AccountView.Of);
}
