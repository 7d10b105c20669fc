using Microsoft.AspNetCore.Identity;
using Npgsql;
using Retention.Store;

namespace Retention.Gateway.Operations.SignIn;

/// <summary>An account's password hash and lock-out, as ASP.NET Core Identity works on them.</summary>
internal sealed class Login(string id)
{
    public string Id { get; } = id;

    public string? Hash { get; set; }

    public int Failures { get; set; }

    public DateTimeOffset? LockedUntil { get; set; }
}

/// <summary>
/// Gives Identity the table of passwords. Accounts themselves are streams, so Identity neither creates nor deletes any.
/// </summary>
internal sealed class LoginStore(NpgsqlDataSource database) : IUserPasswordStore<Login>, IUserLockoutStore<Login>
{
    private string? hashAsRead;

    public async Task<Login?> FindByIdAsync(string userId, CancellationToken cancellationToken)
    {
        var rows = await database
            .Command("select hash, failures, locked_until from passwords where account = $1", [userId])
            .RowsAsync<(string Hash, int Failures, DateTimeOffset? LockedUntil)>(cancellationToken);
        if (rows is not [var row])
            return null;
        hashAsRead = row.Hash;
        return new Login(userId)
        {
            Hash = row.Hash,
            Failures = row.Failures,
            LockedUntil = row.LockedUntil,
        };
    }

    // Guarded by the hash that was read, so that counting a failure can never put back a password that was changed
    // meanwhile.
    public async Task<IdentityResult> UpdateAsync(Login user, CancellationToken cancellationToken)
    {
        await database
            .Command(
                "update passwords set hash = $2, failures = $3, locked_until = $4 where account = $1 and hash = $5",
                [user.Id, user.Hash, user.Failures, user.LockedUntil, hashAsRead]
            )
            .RunAsync(cancellationToken);
        hashAsRead = user.Hash;
        return IdentityResult.Success;
    }

    public Task<Login?> FindByNameAsync(string normalizedUserName, CancellationToken cancellationToken) =>
        FindByIdAsync(normalizedUserName, cancellationToken);

    public Task<IdentityResult> CreateAsync(Login user, CancellationToken cancellationToken) =>
        throw new NotSupportedException();

    public Task<IdentityResult> DeleteAsync(Login user, CancellationToken cancellationToken) =>
        throw new NotSupportedException();

    public Task SetUserNameAsync(Login user, string? userName, CancellationToken cancellationToken) =>
        throw new NotSupportedException();

    public Task SetLockoutEnabledAsync(Login user, bool enabled, CancellationToken cancellationToken) =>
        throw new NotSupportedException();

    public Task SetNormalizedUserNameAsync(Login user, string? normalizedName, CancellationToken cancellationToken) =>
        Task.CompletedTask;

    public Task<string> GetUserIdAsync(Login user, CancellationToken cancellationToken) => Task.FromResult(user.Id);

    public Task<string?> GetUserNameAsync(Login user, CancellationToken cancellationToken) =>
        Task.FromResult<string?>(user.Id);

    public Task<string?> GetNormalizedUserNameAsync(Login user, CancellationToken cancellationToken) =>
        Task.FromResult<string?>(user.Id);

    public Task<string?> GetPasswordHashAsync(Login user, CancellationToken cancellationToken) =>
        Task.FromResult(user.Hash);

    public Task SetPasswordHashAsync(Login user, string? passwordHash, CancellationToken cancellationToken) =>
        Task.FromResult(user.Hash = passwordHash);

    public Task<bool> HasPasswordAsync(Login user, CancellationToken cancellationToken) =>
        Task.FromResult(user.Hash is not null);

    public Task<bool> GetLockoutEnabledAsync(Login user, CancellationToken cancellationToken) => Task.FromResult(true);

    public Task<DateTimeOffset?> GetLockoutEndDateAsync(Login user, CancellationToken cancellationToken) =>
        Task.FromResult(user.LockedUntil);

    public Task SetLockoutEndDateAsync(Login user, DateTimeOffset? lockoutEnd, CancellationToken cancellationToken) =>
        Task.FromResult(user.LockedUntil = lockoutEnd);

    public Task<int> GetAccessFailedCountAsync(Login user, CancellationToken cancellationToken) =>
        Task.FromResult(user.Failures);

    public Task<int> IncrementAccessFailedCountAsync(Login user, CancellationToken cancellationToken) =>
        Task.FromResult(++user.Failures);

    public Task ResetAccessFailedCountAsync(Login user, CancellationToken cancellationToken) =>
        Task.FromResult(user.Failures = 0);

    public void Dispose() { }
}
