using Retention.Contracts.Api;
using Retention.Gateway.Access;
using Retention.Gateway.SignIn;

namespace Retention.Gateway.Accounts;

internal sealed class AccountsFeature : Feature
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
        me.MapPost("/password", (Caller caller, ChangePassword request, Passwords passwords, CancellationToken stop) =>
                passwords.ChangeAsync(caller, request, stop).ToResult(AccountView.Of)
            )
            .WithSummary("Change one's own password");
        me.MapPost("/tokens", (Caller caller, IssueToken request, Tokens tokens, CancellationToken stop) =>
                tokens.IssueAsync(caller, request, stop).ToResult()
            )
            .WithSummary("Issue a token");
        me.MapPost(
                "/tokens/{id}/revoke",
                (Caller caller, string id, AccountAdministration accounts, CancellationToken stop) =>
                    accounts.RevokeTokenAsync(caller, caller.Account.Name, id, stop).ToResult(AccountView.Of)
            )
            .WithSummary("Revoke one's own token");
        me.MapPost("/sign-in-link", (Caller caller, SignInLinks links, CancellationToken stop) =>
                links.IssueAsync(caller, stop)
            )
            .WithSummary("Get a link that signs a browser in once");

        var all = api.MapGroup("/accounts").WithTags("Accounts").Requires(Permission.Administer);
        all.MapGet("", async (Caller caller, AccountAdministration accounts, CancellationToken stop) =>
                new AccountList([.. (await accounts.ListAsync(caller, stop)).Select(AccountView.Of)])
            )
            .WithSummary("List accounts");
        all.MapPost(
                "",
                (Caller caller, CreateAccount request, AccountAdministration accounts, CancellationToken stop) =>
                    accounts.CreateAsync(caller, request, stop).ToResult(AccountView.Of)
            )
            .WithSummary("Create an account");
        all.MapGet("/{name}", (Caller caller, string name, AccountAdministration accounts, CancellationToken stop) =>
                accounts.FindAsync(caller, name, stop).ToResult(AccountView.Of)
            )
            .WithSummary("Read an account");
        all.MapPost(
                "/{name}/rights",
                (
                    Caller caller,
                    string name,
                    ChangeRights request,
                    AccountAdministration accounts,
                    CancellationToken stop
                ) => accounts.ChangeRightsAsync(caller, name, request, stop).ToResult(AccountView.Of)
            )
            .WithSummary("Replace an account's rights");
        all.MapPost(
                "/{name}/disable",
                (Caller caller, string name, Explanation why, AccountAdministration accounts, CancellationToken stop) =>
                    accounts.SetDisabledAsync(caller, name, true, why.Reason, stop).ToResult(AccountView.Of)
            )
            .WithSummary("Disable an account");
        all.MapPost(
                "/{name}/enable",
                (Caller caller, string name, Explanation why, AccountAdministration accounts, CancellationToken stop) =>
                    accounts.SetDisabledAsync(caller, name, false, why.Reason, stop).ToResult(AccountView.Of)
            )
            .WithSummary("Enable an account");
        all.MapPost(
                "/{name}/password",
                (
                    Caller caller,
                    string name,
                    ResetPassword request,
                    AccountAdministration accounts,
                    CancellationToken stop
                ) => accounts.ResetPasswordAsync(caller, name, request, stop).ToResult(AccountView.Of)
            )
            .WithSummary("Set a temporary password");
        all.MapPost(
                "/{name}/tokens/{id}/revoke",
                (Caller caller, string name, string id, AccountAdministration accounts, CancellationToken stop) =>
                    accounts.RevokeTokenAsync(caller, name, id, stop).ToResult(AccountView.Of)
            )
            .WithSummary("Revoke another account's token");
    }
}
