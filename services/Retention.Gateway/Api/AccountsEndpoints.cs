using Retention.Contracts.Api;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Accounts;
using Retention.Gateway.Operations.SignIn;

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
        me.MapGet("", (Caller caller) => AccountView.Of(caller.Account)).WithSummary("Who the credentials belong to");
        me.MapPost(
                "/password",
                (Caller caller, ChangePassword request, Passwords passwords, CancellationToken cancellationToken) =>
                    passwords.ChangeAsync(caller, request, cancellationToken).ToResult(AccountView.Of)
            )
            .WithSummary("Change one's own password");
        me.MapPost("/tokens", (Caller caller, IssueToken request, Tokens tokens, CancellationToken cancellationToken) =>
                tokens.IssueAsync(caller, request, cancellationToken).ToResult()
            )
            .WithSummary("Issue a token");
        me.MapPost(
                "/tokens/{id}/revoke",
                (Caller caller, string id, AccountAdministration accounts, CancellationToken cancellationToken) =>
                    accounts
                        .RevokeTokenAsync(caller, caller.Account.Name, id, cancellationToken)
                        .ToResult(AccountView.Of)
            )
            .WithSummary("Revoke one's own token");
        me.MapPost("/sign-in-link", (Caller caller, SignInLinks links, CancellationToken cancellationToken) =>
                links.IssueAsync(caller, cancellationToken)
            )
            .WithSummary("Get a link that signs a browser in once");

        var all = api.MapGroup("/accounts").WithTags("Accounts").Requires(Permission.Administer);
        all.MapGet("", async (Caller caller, AccountAdministration accounts, CancellationToken cancellationToken) =>
                new AccountList([.. (await accounts.ListAsync(caller, cancellationToken)).Select(AccountView.Of)])
            )
            .WithSummary("List accounts");
        all.MapPost(
                "",
                (
                    Caller caller,
                    CreateAccount request,
                    AccountAdministration accounts,
                    CancellationToken cancellationToken
                ) => accounts.CreateAsync(caller, request, cancellationToken).ToResult(AccountView.Of)
            )
            .WithSummary("Create an account");
        all.MapGet(
                "/{name}",
                (Caller caller, string name, AccountAdministration accounts, CancellationToken cancellationToken) =>
                    accounts.FindAsync(caller, name, cancellationToken).ToResult(AccountView.Of)
            )
            .WithSummary("Read an account");
        all.MapPost(
                "/{name}/rights",
                (
                    Caller caller,
                    string name,
                    ChangeRights request,
                    AccountAdministration accounts,
                    CancellationToken cancellationToken
                ) => accounts.ChangeRightsAsync(caller, name, request, cancellationToken).ToResult(AccountView.Of)
            )
            .WithSummary("Replace an account's rights");
        all.MapPost(
                "/{name}/disable",
                (
                    Caller caller,
                    string name,
                    Explanation why,
                    AccountAdministration accounts,
                    CancellationToken cancellationToken
                ) =>
                    accounts
                        .SetDisabledAsync(caller, name, true, why.Reason, cancellationToken)
                        .ToResult(AccountView.Of)
            )
            .WithSummary("Disable an account");
        all.MapPost(
                "/{name}/enable",
                (
                    Caller caller,
                    string name,
                    Explanation why,
                    AccountAdministration accounts,
                    CancellationToken cancellationToken
                ) =>
                    accounts
                        .SetDisabledAsync(caller, name, false, why.Reason, cancellationToken)
                        .ToResult(AccountView.Of)
            )
            .WithSummary("Enable an account");
        all.MapPost(
                "/{name}/password",
                (
                    Caller caller,
                    string name,
                    ResetPassword request,
                    AccountAdministration accounts,
                    CancellationToken cancellationToken
                ) => accounts.ResetPasswordAsync(caller, name, request, cancellationToken).ToResult(AccountView.Of)
            )
            .WithSummary("Set a temporary password");
        all.MapPost(
                "/{name}/tokens/{id}/revoke",
                (
                    Caller caller,
                    string name,
                    string id,
                    AccountAdministration accounts,
                    CancellationToken cancellationToken
                ) => accounts.RevokeTokenAsync(caller, name, id, cancellationToken).ToResult(AccountView.Of)
            )
            .WithSummary("Revoke another account's token");
    }
}
