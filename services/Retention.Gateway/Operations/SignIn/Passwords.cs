using Microsoft.AspNetCore.Identity;
using Retention.Contracts.Accounts;
using Retention.Contracts.Api;
using Retention.Contracts.Streams;
using Retention.Gateway.Operations.Access;
using Retention.Store.Events;

namespace Retention.Gateway.Operations.SignIn;

/// <summary>Checks and sets passwords, with ASP.NET Core Identity's hashing and lock-out.</summary>
internal sealed class Passwords(EventStore eventStore, IServiceScopeFactory scopes, FailedSignIns failures)
    : IDisposable
{
    private const int MinLength = 12;
    private const int LockoutMinutes = 15;

    // One answer for every cause, so that it does not tell a stranger which names exist.
    private static readonly Refusal Wrong = Refusal.Forbidden(
        "The name or password is wrong. Five wrong passwords in a row lock an account for 15 minutes."
    );

    // One at a time: guesses sent together would otherwise all be judged before any was counted.
    private readonly SemaphoreSlim turn = new(1);

    public static void Configure(IdentityOptions options)
    {
        // Only length is required, since composition rules lead to predictable passwords (NIST SP 800-63B).
        options.Password = new PasswordOptions
        {
            RequiredLength = MinLength,
            RequiredUniqueChars = 5,
            RequireDigit = false,
            RequireLowercase = false,
            RequireUppercase = false,
            RequireNonAlphanumeric = false,
        };
        options.Lockout = new LockoutOptions
        {
            MaxFailedAccessAttempts = 5,
            DefaultLockoutTimeSpan = TimeSpan.FromMinutes(LockoutMinutes),
        };
    }

    /// <summary>Gives the account if the password is its own. Every failure is recorded.</summary>
    public async Task<OperationResult<Account>> CheckAsync(
        string name,
        string password,
        CancellationToken cancellationToken
    )
    {
        await turn.WaitAsync(cancellationToken);
        try
        {
            // From here on nothing is cancelled: a client that disconnects must still have its failed attempt counted.
            var account = await eventStore.LoadAsync<Account>(Names.IdOf(name), CancellationToken.None);
            if (await FaultAsync(account, password) is not { } cause)
                return account!;
            await failures.RecordAsync(account, cause);
            return Wrong;
        }
        finally
        {
            turn.Release();
        }
    }

    public async Task<OperationResult<Account>> ChangeAsync(
        Caller caller,
        ChangePassword request,
        CancellationToken cancellationToken
    )
    {
        var account = caller.Account.HasPassword
            ? await CheckAsync(caller.Account.Name, request.Current ?? "", cancellationToken)
            : caller.Account;
        if (account.IsRefused)
            return account;
        if (request.Password == request.Current)
            return Refusal.Invalid("The new password must differ from the present one.");
        var unitOfWork = eventStore.Begin(caller.Actor);
        // Whoever knew the old password could have taken a token with it. A first password replaces none.
        var owner = account.Value.HasPassword
            ? unitOfWork.Append(account.Value, account.Value.RevokePersonalTokens())
            : account.Value;
        var changed = await SetAsync(unitOfWork, owner, request.Password, isTemporary: false);
        return changed.IsRefused || await unitOfWork.TrySaveAsync(cancellationToken) ? changed : Refusal.Overtaken;
    }

    public async Task<OperationResult<Account>> SetAsync(
        UnitOfWork unitOfWork,
        Account account,
        string password,
        bool isTemporary
    )
    {
        if (account.Subject is not null)
            return Refusal.Invalid($"{account.Name} signs in through OpenID Connect, and has no password here.");
        await using var scope = scopes.CreateAsyncScope();
        var users = scope.ServiceProvider.GetRequiredService<UserManager<Login>>();
        var login = new Login(account.Id);
        foreach (var validator in users.PasswordValidators)
        {
            if (await validator.ValidateAsync(users, login, password) is { Succeeded: false } verdict)
                return Refusal.Invalid(string.Join(' ', verdict.Errors.Select(error => error.Description)));
        }
        unitOfWork.Execute(
            "insert into passwords (account, hash) values (?, ?) on conflict (account) do update set hash = "
                + "excluded.hash, failures = 0, locked_until = null",
            account.Id,
            users.PasswordHasher.HashPassword(login, password)
        );
        return unitOfWork.Append(account, new PasswordSet(isTemporary));
    }

    public void Dispose() => turn.Dispose();

    private async Task<string?> FaultAsync(Account? account, string password)
    {
        await using var scope = scopes.CreateAsyncScope();
        var users = scope.ServiceProvider.GetRequiredService<UserManager<Login>>();
        var login = account is null ? null : await users.FindByIdAsync(account.Id);
        if (account is null || login is null)
        {
            // Takes as long as a check, so that the time does not tell which names exist either.
            users.PasswordHasher.HashPassword(new Login(""), password);
            return account is null ? "no account has the name that was given" : "the account has no password";
        }
        var isRight = await users.CheckPasswordAsync(login, password);
        if (account.IsDisabled)
            return "the account is disabled";
        if (await users.IsLockedOutAsync(login))
            return "the account is locked out";
        await (isRight ? users.ResetAccessFailedCountAsync(login) : users.AccessFailedAsync(login));
        if (isRight)
            return null;
        return await users.IsLockedOutAsync(login) ? "wrong password; the account is now locked out" : "wrong password";
    }
}
