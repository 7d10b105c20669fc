using System.Text.RegularExpressions;
using Marten;
using Retention.Contracts.Accounts;
using Retention.Contracts.Api;
using Retention.Contracts.Streams;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.SignIn;
using Retention.Gateway.Operations.Sites;
using Retention.ReadModels.Accounts;
using Retention.Store.Events;

namespace Retention.Gateway.Operations.Accounts;

/// <summary>
/// What administrators do to accounts. An administrator of some sites can change only accounts whose rights all lie
/// within those sites.
/// </summary>
internal sealed partial class AccountAdministration(EventStore eventStore, Passwords passwords, SiteRegister sites)
{
    public async Task<IReadOnlyList<Account>> ListAsync(Caller caller, CancellationToken cancellationToken)
    {
        await using var query = eventStore.Query();
        return
        [
            .. (await query.Query<Account>().OrderBy(account => account.Id).ToListAsync(cancellationToken)).Where(
                account => Governs(caller, account.Grants)
            ),
        ];
    }

    public async Task<OperationResult<Account>> FindAsync(
        Caller caller,
        string name,
        CancellationToken cancellationToken
    ) =>
        await eventStore.LoadAsync<Account>(Names.IdOf(name), cancellationToken) is { } account
        && Governs(caller, account.Grants)
            ? account
            : Refusal.NotFound($"There is no account named '{name}' that you administer.");

    public async Task<OperationResult<Account>> CreateAsync(
        Caller caller,
        CreateAccount request,
        CancellationToken cancellationToken
    )
    {
        var name = request.Name.Trim().ToLowerInvariant();
        var subject = string.IsNullOrWhiteSpace(request.Subject) ? null : request.Subject.Trim();
        if (!AccountName().IsMatch(name))
            return Refusal.Invalid(
                "An account's name is up to 64 letters a to z, digits and the signs . "
                    + "_ - @, and starts with a letter or digit."
            );
        if (Names.Check(request.FullName, "The person") is { } unusable)
            return unusable;
        if ((subject is null) == string.IsNullOrEmpty(request.Password))
            return Refusal.Invalid(
                "Give either a temporary password or the person's subject at the OpenID Connect provider."
            );
        var grants = await ResolveAsync(caller, request.Grants, cancellationToken);
        if (grants.IsRefused)
            return grants.Refusal;
        if (subject is not null && await OfSubjectAsync(subject, cancellationToken) is not null)
            return Refusal.Conflict("Another account already has this subject.");

        var unitOfWork = eventStore.Begin(caller.Actor);
        OperationResult<Account> account = unitOfWork.Start<Account>(
            Names.IdOf(name),
            new AccountCreated(name, request.FullName.Trim(), grants.Value, subject)
        );
        if (subject is null)
            account = await passwords.SetAsync(unitOfWork, account.Value!, request.Password!, isTemporary: true);
        else
            UnknownSubjects.Remove(unitOfWork, subject);
        return account.IsRefused || await unitOfWork.TrySaveAsync(cancellationToken)
            ? account
            : Refusal.Conflict(
                $"The name '{name}' is taken. A name is never used twice, even after its account is disabled."
            );
    }

    public Task<OperationResult<Account>> ChangeRightsAsync(
        Caller caller,
        string name,
        ChangeRights request,
        CancellationToken cancellationToken
    ) =>
        ChangeAsync(
            caller,
            name,
            request.Reason,
            async (unitOfWork, account) =>
            {
                var grants = await ResolveAsync(caller, request.Grants, cancellationToken);
                if (grants.IsRefused)
                    return grants.Refusal;
                if (
                    account.Id == caller.Account.Id
                    && account.Grants.Any(grant => grant.Role == Role.Administrator && !grants.Value.Contains(grant))
                )
                    return Refusal.Invalid(
                        "You cannot give up your own rights as administrator. Ask another administrator."
                    );
                return account.StreamVersion == request.Version
                    ? unitOfWork.Append(account, new RightsChanged(grants.Value))
                    : Refusal.Overtaken;
            },
            cancellationToken
        );

    public Task<OperationResult<Account>> SetDisabledAsync(
        Caller caller,
        string name,
        bool disabled,
        string? reason,
        CancellationToken cancellationToken
    ) =>
        ChangeAsync(
            caller,
            name,
            reason,
            (unitOfWork, account) => Task.FromResult(SetDisabled(unitOfWork, caller, account, disabled)),
            cancellationToken
        );

    /// <summary>
    /// Sets a temporary password, which also ends a lock-out, and revokes the tokens that whoever had the old one could
    /// have taken.
    /// </summary>
    public Task<OperationResult<Account>> ResetPasswordAsync(
        Caller caller,
        string name,
        ResetPassword request,
        CancellationToken cancellationToken
    ) =>
        ChangeAsync(
            caller,
            name,
            request.Reason,
            async (unitOfWork, account) =>
            {
                if (account.Id == caller.Account.Id)
                    return Refusal.Invalid(
                        "Change your own password with the present one, or ask another administrator."
                    );
                account = unitOfWork.Append(account, account.RevokePersonalTokens());
                return await passwords.SetAsync(unitOfWork, account, request.Password, isTemporary: true);
            },
            cancellationToken
        );

    /// <summary>Revokes a token of the caller's own account, or of one that they administer.</summary>
    public async Task<OperationResult<Account>> RevokeTokenAsync(
        Caller caller,
        string name,
        string tokenId,
        CancellationToken cancellationToken
    )
    {
        var account =
            Names.IdOf(name) == caller.Account.Id ? caller.Account : await FindAsync(caller, name, cancellationToken);
        if (account.IsRefused)
            return account;
        if (!account.Value.Tokens.Any(token => token.TokenId == tokenId))
            return Refusal.NotFound($"{account.Value.Name} has no token with the id '{tokenId}'.");
        return (
            await eventStore.UpdateAsync<Account>(
                account.Value.Id,
                caller.Actor,
                present => present!.Revoke(tokenId),
                null,
                cancellationToken
            )
        )!;
    }

    public async Task<Account?> OfSubjectAsync(string subject, CancellationToken cancellationToken)
    {
        await using var query = eventStore.Query();
        return await query
            .Query<Account>()
            .FirstOrDefaultAsync(account => account.Subject == subject, cancellationToken);
    }

    private static bool Governs(Caller caller, IReadOnlyList<Grant> grants) =>
        grants.Count == 0
            ? caller.May(Permission.Administer, null)
            : grants.All(grant => caller.May(Permission.Administer, grant.Site));

    [GeneratedRegex(@"^[a-z0-9][a-z0-9._@-]{0,63}\z")]
    private static partial Regex AccountName();

    private async Task<OperationResult<Grant[]>> ResolveAsync(
        Caller caller,
        IReadOnlyList<Grant> asked,
        CancellationToken cancellationToken
    )
    {
        var grants = new List<Grant>();
        foreach (var grant in asked)
        {
            var site = grant.Site is null ? null : await sites.FindAsync(grant.Site, cancellationToken);
            if (site is { IsRefused: true })
                return site.Refusal;
            grants.Add(grant with { Site = site?.Value });
        }
        return Governs(caller, grants)
            ? grants.Distinct().ToArray()
            : Refusal.Forbidden("You can give rights only at the sites that you administer.");
    }

    private async Task<OperationResult<Account>> ChangeAsync(
        Caller caller,
        string name,
        string? reason,
        Func<UnitOfWork, Account, Task<OperationResult<Account>>> change,
        CancellationToken cancellationToken
    )
    {
        var account = await FindAsync(caller, name, cancellationToken);
        if ((account.Refusal ?? Refusal.UnlessExplained(reason)) is { } refusal)
            return refusal;
        var unitOfWork = eventStore.Begin(caller.Actor, reason);
        var changed = await change(unitOfWork, account.Value!);
        return changed.IsRefused || await unitOfWork.TrySaveAsync(cancellationToken) ? changed : Refusal.Overtaken;
    }

    private static OperationResult<Account> SetDisabled(
        UnitOfWork unitOfWork,
        Caller caller,
        Account account,
        bool disabled
    )
    {
        if (account.Id == caller.Account.Id)
            return Refusal.Invalid("You cannot disable your own account. Ask another administrator.");
        if (account.IsDisabled == disabled)
            return account;
        return unitOfWork.Append(account, disabled ? new AccountDisabled() : new AccountEnabled());
    }
}
