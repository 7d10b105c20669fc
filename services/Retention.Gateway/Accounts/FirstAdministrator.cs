using Retention.Contracts.Accounts;
using Retention.Contracts.Api;
using Retention.Contracts.Instruments;
using Retention.Contracts.Streams;
using Retention.Hosting;
using Retention.Hosting.Database;
using Retention.Store.Journaling;

namespace Retention.Gateway.Accounts;

/// <summary>Opens a new store: the site <c>local</c>, and the account <c>admin</c> with a token but no password.</summary>
internal sealed class FirstAdministrator(Journal journal, Tokens tokens, PlatformSettings settings)
{
    private const string Name = "admin";
    private const int TokenDays = 365;

    private static readonly Grant Everything = new(Role.Administrator, null);

    public async Task EnsureAsync(bool recover, CancellationToken cancellation)
    {
        var actor = Actors.Service("gateway");
        await journal.UpdateAsync<Laboratory>(
            Laboratory.Local,
            actor,
            site => site is null ? [new SiteAdded(Laboratory.Local)] : [],
            null,
            cancellation
        );
        var account = await journal.LoadAsync<Account>(Name, cancellation);
        if (account is not null && !recover)
            return;

        var commit = journal.Begin(actor, account is null ? null : "The server was started with --recover-admin.");
        account = account is null
            ? commit.Start<Account>(Name, new AccountCreated(Name, "Administrator", [Everything], null))
            : account;
        if (account.IsDisabled)
            account = commit.Append(account, new AccountEnabled());
        if (!account.Grants.Contains(Everything))
            account = commit.Append(account, new RightsChanged([.. account.Grants, Everything]));

        // The file comes first: after a crash between the two, a token that nobody holds would lock everyone out.
        var path = Path.Combine(settings.DataFolder, "admin.token");
        DataFolder.WriteSecret(
            path,
            tokens.Add(commit, account, new IssueToken("admin.token", TokenDays)).Token + "\n"
        );
        if (!await commit.TrySaveAsync(cancellation))
            File.Delete(path);
    }
}
