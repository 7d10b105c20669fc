using System.Security.Cryptography;
using Npgsql;
using Retention.Contracts.Accounts;
using Retention.Contracts.Api;
using Retention.Contracts.Instruments;
using Retention.Contracts.Streams;
using Retention.Gateway.Operations.Access;
using Retention.Store;
using Retention.Store.Events;

namespace Retention.Gateway.Operations.Accounts;

/// <summary>API tokens. A token is 256 random bits, so a plain hash of it is safe to keep.</summary>
internal sealed class Tokens(EventStore eventStore, NpgsqlDataSource database, TimeProvider clock)
{
    public const int MaxLifeDays = 730;

    // Long enough to find the page, and too short for a browser that was left open.
    private const int FreshSignInMinutes = 10;

    public async Task<Caller?> CallerOfAsync(string token, CancellationToken cancellationToken)
    {
        var found = await database
            .Command(
                "select a.data, t.token_id from tokens t join mt_doc_account a on a.id = t.account where t.hash = $1",
                [Sha.Of(token)]
            )
            .RowsAsync<(string Account, string TokenId)>(cancellationToken);
        if (found is not [var (json, id)])
            return null;
        var account = StoredJson.Read<Account>(json);
        var issued = account.Tokens.FirstOrDefault(known => known.TokenId == id);
        if (issued is null || issued.ExpiresAt <= clock.GetUtcNow())
            return null;
        // An instrument must keep sending when the administrator who set it up has left.
        if (account.IsDisabled && issued.Instrument is null)
            return null;
        return new Caller(account, issued.Instrument) { Token = issued };
    }

    /// <summary>Issues a token of the caller's own account. Nobody can get one that acts as someone else.</summary>
    /// <remarks>
    /// One that is issued with another token ends no later than that does, so a stolen token cannot renew itself. An
    /// instrument's token is exempt.
    /// </remarks>
    public async Task<OperationResult<NewToken>> IssueAsync(
        Caller caller,
        IssueToken request,
        CancellationToken cancellationToken
    )
    {
        if (Names.Check(request.Label, "A token") is { } unusable)
            return unusable;
        if (request.Days is < 1 or > MaxLifeDays)
            return Refusal.Invalid($"A token lasts from 1 to {MaxLifeDays} days.");
        if (request.Instrument is { } name)
        {
            var found = await eventStore.LoadAsync<Instrument>(Names.IdOf(name), cancellationToken);
            var instrument = caller.Admit(found, Permission.Administer, $"instrument named '{name}'");
            if (instrument.IsRefused)
                return instrument.Refusal;
            request = request with { Instrument = instrument.Value.Name };
        }
        var isPersonal = request.Instrument is null;
        var isFresh = clock.GetUtcNow() - caller.SignedInAt <= TimeSpan.FromMinutes(FreshSignInMinutes);
        if (isPersonal && caller.Token is null && !isFresh)
            return Refusal.Forbidden(
                $"A token that acts as you needs a sign-in from the last {FreshSignInMinutes} minutes, "
                    + "and not one by a link. "
                    + "Sign out and in again, or use 'retention token new'."
            );
        var unitOfWork = eventStore.Begin(caller.Actor);
        var token = Add(unitOfWork, caller.Account, request, isPersonal ? caller.Token : null);
        return await unitOfWork.TrySaveAsync(cancellationToken) ? token : Refusal.Overtaken;
    }

    public NewToken Add(UnitOfWork unitOfWork, Account account, IssueToken request, TokenIssued? issuer = null)
    {
        var asked = clock.GetUtcNow().AddDays(request.Days);
        var id = RandomNumberGenerator.GetHexString(8, lowercase: true);
        var token = new NewToken(
            $"rt_{id}_{RandomNumberGenerator.GetHexString(64, lowercase: true)}",
            id,
            issuer?.ExpiresAt < asked ? issuer.ExpiresAt : asked
        );
        unitOfWork.Append(
            account,
            new TokenIssued(id, request.Label.Trim(), token.ExpiresAt, request.Instrument)
            {
                IssuerId = issuer?.TokenId,
            }
        );
        unitOfWork.Execute("insert into tokens values (?, ?, ?)", Sha.Of(token.Token), account.Id, id);
        return token;
    }
}
