using System.CommandLine;
using Retention.Cli.Terminal;
using Retention.Contracts.Accounts;
using Retention.Contracts.Api;

namespace Retention.Cli.Remote.Accounts;

internal sealed class TokenVerb : Command
{
    public TokenVerb()
        : base("token", "Issue and revoke API tokens.\nExample: retention token new bench-pc --instrument GC-1")
    {
        var label = new Argument<string>("LABEL") { Description = "What the token is for." };
        var days = new Option<int>("--days")
        {
            Description =
                "How long it lasts. Unless it is an instrument's, it ends no later than the token that issues it.",
            HelpName = "N",
            DefaultValueFactory = _ => IssueToken.UsualDays,
        };
        var instrument = new Option<string>("--instrument")
        {
            Description = "Let it do nothing but submit for this instrument.",
            HelpName = "NAME",
        };
        var id = new Argument<string>("ID") { Description = "The token's id, as 'retention token list' shows it." };
        var account = new Option<string>("--account")
        {
            Description = "Another's account, for an administrator.",
            HelpName = "NAME",
        };
        string Owner(ParseResult call) =>
            call.GetValue(account) is { } name ? $"accounts/{ApiClient.Segment(name)}" : "me";

        Add(
            new SimpleVerb<NewToken>(
                "new",
                "Issue a token of your own account. It is shown this once.",
                "retention token new bench-pc --instrument GC-1",
                (call, api, cancellationToken) =>
                    api.PostAsync<NewToken>(
                        "me/tokens",
                        new IssueToken(call.GetRequiredValue(label), call.GetValue(days), call.GetValue(instrument)),
                        cancellationToken
                    ),
                PrintNew
            )
            {
                label,
                days,
                instrument,
            }
        );
        Add(
            new SimpleVerb<AccountView>(
                "list",
                "List the tokens that are not revoked.",
                "retention token list",
                (call, api, cancellationToken) => api.GetAsync<AccountView>(Owner(call), cancellationToken),
                PrintTokens
            )
            {
                account,
            }
        );
        Add(
            new SimpleVerb<AccountView>(
                "revoke",
                "Revoke a token.",
                "retention token revoke 3f9a01bc",
                (call, api, cancellationToken) =>
                    api.PostAsync<AccountView>(
                        $"{Owner(call)}/tokens/{ApiClient.Segment(call.GetValue(id))}/revoke",
                        new { },
                        cancellationToken
                    ),
                _ => Print.Line("The token is revoked.")
            )
            {
                id,
                account,
            }
        );
    }

    private static void PrintNew(NewToken token)
    {
        Print.Line(token.Token);
        Print.Note(
            "Set RETENTION_TOKEN to this where it is needed. "
                + $"It is shown only now, and expires on {Moment.Format(token.ExpiresAt)} UTC."
        );
    }

    private static void PrintTokens(AccountView account) =>
        Print.Table<TokenIssued>(
            account.Tokens,
            new("Id", t => t.TokenId),
            new("Label", t => t.Label),
            new("Instrument", t => t.Instrument),
            new("Expires (UTC)", t => Moment.Format(t.ExpiresAt))
        );
}
