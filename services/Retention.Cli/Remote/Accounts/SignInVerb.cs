using System.CommandLine;
using Retention.Cli.Terminal;
using Retention.Contracts.Api;

namespace Retention.Cli.Remote.Accounts;

internal sealed class SignInVerb : Verb
{
    private readonly Argument<string> name = new("NAME") { Description = "Your account." };
    private readonly Option<int> days = new("--days")
    {
        Description = "How long the token lasts.",
        HelpName = "N",
        DefaultValueFactory = _ => 1,
    };

    public SignInVerb()
        : base(
            "sign-in",
            "Ask for your password, and print a token for the other verbs.",
            "export RETENTION_TOKEN=$(retention sign-in analyst1)"
        )
    {
        Add(name);
        Add(days);
    }

    protected override async Task<int> RunAsync(ParseResult call, CancellationToken cancellationToken)
    {
        using var api = ApiClient.Connect(token: "none");
        var request = new TokenForPassword(
            call.GetRequiredValue(name),
            Secret.Ask("Password"),
            new IssueToken("command line", call.GetValue(days))
        );
        return Show(call, await api.PostAsync<NewToken>("sign-in", request, cancellationToken), token =>
            Print.Line(token.Token)
        );
    }
}
