using System.CommandLine;
using System.CommandLine.Parsing;
using Retention.Cli.Terminal;
using Retention.Contracts.Accounts;
using Retention.Contracts.Api;

namespace Retention.Cli.Remote.Accounts;

internal sealed class AccountVerb : Command
{
    private const string AddExample =
        "retention account add analyst1 --full-name \"First Analyst\" --role analyst@Basel";

    private readonly Argument<string> name = new("NAME") { Description = "The name with which the person signs in." };
    private readonly Option<string> reason = ApiVerb.Reason();
    private readonly Option<Grant[]> grants = new("--role")
    {
        Description =
            "analyst, reviewer, auditor or administrator: at one site as ROLE@SITE, else at all. May be repeated.",
        HelpName = "ROLE[@SITE]",
        Required = true,
        CustomParser = ParseGrants,
    };

    public AccountVerb()
        : base("account", $"Look after people's accounts.\nExample: {AddExample}")
    {
        var fullName = new Option<string>("--full-name")
        {
            Description = "The name that signatures show.",
            HelpName = "TEXT",
            Required = true,
        };
        var subject = new Option<string>("--subject")
        {
            Description = "Who the OpenID Connect provider says this is, in place of a password.",
            HelpName = "TEXT",
        };

        Add(
            new SimpleVerb<AccountList>(
                "list",
                "List the accounts that you administer.",
                "retention account list",
                (_, api, cancellationToken) => api.GetAsync<AccountList>("accounts", cancellationToken),
                list => PrintAll(list.Accounts)
            )
        );
        Add(
            new SimpleVerb<UnknownSubjectList>(
                "waiting",
                "List who signed in through OpenID Connect and has no account.",
                "retention account waiting",
                (_, api, cancellationToken) => api.GetAsync<UnknownSubjectList>("unknown-subjects", cancellationToken),
                PrintWaiting
            )
        );
        Add(
            new SimpleVerb<AccountView>(
                "add",
                "Create an account, asking for its temporary password.",
                AddExample,
                (call, api, cancellationToken) =>
                    api.PostAsync<AccountView>(
                        "accounts",
                        new CreateAccount(
                            call.GetRequiredValue(name),
                            call.GetRequiredValue(fullName),
                            call.GetRequiredValue(grants),
                            call.GetValue(subject) is null ? Secret.Choose("A temporary password") : null,
                            call.GetValue(subject)
                        ),
                        cancellationToken
                    ),
                PrintOne
            )
            {
                name,
                fullName,
                grants,
                subject,
            }
        );
        Add(
            new SimpleVerb<AccountView>(
                "rights",
                "Replace an account's roles.",
                "retention account rights analyst1 --role reviewer@Basel --reason \"New duties\"",
                ChangeRightsAsync,
                PrintOne
            )
            {
                name,
                grants,
                reason,
            }
        );
        Add(
            Change(
                "disable",
                "disable",
                "Disable an account, with its sessions and tokens. Instruments' tokens keep working.",
                why => new Explanation(why)
            )
        );
        Add(Change("enable", "enable", "Enable an account again.", why => new Explanation(why)));
        Add(
            Change(
                "reset-password",
                "password",
                "Set a temporary password, which also ends a lock-out.",
                why => new ResetPassword(Secret.Choose("A temporary password"), why)
            )
        );
        Add(
            new SimpleVerb<AccountView>(
                "password",
                "Change your own password.",
                "retention account password",
                ChangePasswordAsync,
                account =>
                    Print.Line(
                        $"The password of {account.Name} is changed."
                            + (
                                account.Tokens.Any(token => token.Instrument is null)
                                    ? ""
                                    : $" Its tokens have ended: get another with 'retention sign-in {account.Name}'."
                            )
                    )
            )
        );
    }

    private static void PrintWaiting(UnknownSubjectList list)
    {
        if (list.Subjects.Count == 0)
        {
            Print.Line("Nobody is waiting for an account.");
            return;
        }
        Print.Table<UnknownSubject>(
            list.Subjects,
            new("Subject", one => one.Subject),
            new("Person", one => one.FullName),
            new("User name", one => one.UserName),
            new("Last tried (UTC)", one => Moment.Format(one.LastTriedAt))
        );
        Print.Line("\nAdmit one with 'retention account add NAME --subject SUBJECT --full-name TEXT --role ROLE'.");
    }

    private static void PrintOne(AccountView account) => PrintAll([account]);

    private static void PrintAll(IReadOnlyList<AccountView> accounts) =>
        Print.Table<AccountView>(
            accounts,
            new("Account", a => a.Name),
            new("Person", a => a.FullName),
            new("Roles", a => string.Join(", ", a.Grants)),
            new("State", StateOf),
            new("Last signed in (UTC)", a => Moment.Format(a.LastSignedInAt))
        );

    private static Grant[] ParseGrants(ArgumentResult argument)
    {
        var parsed = new List<Grant>();
        foreach (var parts in argument.Tokens.Select(token => token.Value.Split('@', 2)))
        {
            if (parts[0].All(char.IsLetter) && Enum.TryParse<Role>(parts[0], ignoreCase: true, out var role))
                parsed.Add(new Grant(role, parts.ElementAtOrDefault(1)));
            else
                argument.AddError($"--role takes analyst, reviewer, auditor or administrator, not '{parts[0]}'.");
        }
        return [.. parsed];
    }

    private static async Task<AccountView> ChangePasswordAsync(
        ParseResult call,
        ApiClient api,
        CancellationToken cancellationToken
    )
    {
        var present = (await api.GetAsync<AccountView>("me", cancellationToken)).HasPassword
            ? Secret.Ask("Your present password")
            : null;
        return await api.PostAsync<AccountView>(
            "me/password",
            new ChangePassword(present, Secret.Choose("Your new password")),
            cancellationToken
        );
    }

    private string PathOf(ParseResult call) => $"accounts/{ApiClient.Segment(call.GetValue(name))}";

    private SimpleVerb<AccountView> Change(string verb, string route, string description, Func<string?, object> body) =>
        new(
            verb,
            description,
            $"retention account {verb} analyst1 --reason \"Asked by the head of the site\"",
            (call, api, cancellationToken) =>
                api.PostAsync<AccountView>($"{PathOf(call)}/{route}", body(call.GetValue(reason)), cancellationToken),
            PrintOne
        )
        {
            name,
            reason,
        };

    private async Task<AccountView> ChangeRightsAsync(
        ParseResult call,
        ApiClient api,
        CancellationToken cancellationToken
    )
    {
        var account = await api.GetAsync<AccountView>(PathOf(call), cancellationToken);
        return await api.PostAsync<AccountView>(
            $"{PathOf(call)}/rights",
            new ChangeRights(account.Version, call.GetValue(reason), call.GetRequiredValue(grants)),
            cancellationToken
        );
    }

    private static string StateOf(AccountView account) =>
        account switch
        {
            { IsDisabled: true } => "disabled",
            { HasTemporaryPassword: true } => "temporary password",
            _ => "active",
        };
}
