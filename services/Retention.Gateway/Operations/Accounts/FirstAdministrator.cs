using Retention.Contracts.Accounts;
using Retention.Contracts.Api;
using Retention.Contracts.Instruments;
using Retention.Contracts.Streams;
using Retention.Hosting;
using Retention.Hosting.Database;
using Retention.Store.Events;

namespace Retention.Gateway.Operations.Accounts;

/// <summary>
/// Opens a new store: the site <c>local</c>, and the account <c>admin</c> with a token but no password.
/// </summary>
internal sealed class FirstAdministrator(EventStore eventStore, Tokens tokens, PlatformSettings settings)
{
    private const string Name = "admin";
    private const int TokenDays = 365;

    private static readonly Grant Everything = new(Role.Administrator, null);

    public async Task EnsureAsync(bool recover, CancellationToken cancellationToken)
    {
        var actor = Actors.Service("gateway");
        await eventStore.UpdateAsync<Laboratory>(
            Laboratory.Local,
            actor,
            site => site is null ? [new SiteAdded(Laboratory.Local)] : [],
            null,
            cancellationToken
        );
        var account = await eventStore.LoadAsync<Account>(Name, cancellationToken);
        if (account is not null && !recover)
            return;

        var unitOfWork = eventStore.Begin(
            actor,
            account is null ? null : "The server was started with --recover-admin."
        );
        account = account is null
            ? unitOfWork.Start<Account>(Name, new AccountCreated(Name, "Administrator", [Everything], null))
            : account;
        if (account.IsDisabled)
            account = unitOfWork.Append(account, new AccountEnabled());
        if (!account.Grants.Contains(Everything))
            account = unitOfWork.Append(account, new RightsChanged([.. account.Grants, Everything]));

        // The token's file is written before the commit. In the other order, a crash would leave a token that nobody
        // holds.
        var path = Path.Combine(settings.DataFolder, "admin.token");
        DataFolder.WriteSecret(
            path,
            tokens.Add(unitOfWork, account, new IssueToken("admin.token", TokenDays)).Token + "\n"
        );
        if (!await unitOfWork.TrySaveAsync(cancellationToken))
            File.Delete(path);
    }
}
