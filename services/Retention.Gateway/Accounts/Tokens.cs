using System.Security.Cryptography;
using Npgsql;
using Retention.Contracts.Accounts;
using Retention.Contracts.Api;
using Retention.Contracts.Instruments;
using Retention.Contracts.Streams;
using Retention.Gateway.Access;
using Retention.Store;
using Retention.Store.Journaling;

namespace Retention.Gateway.Accounts;

/// <summary>API tokens. A token is 256 random bits, so a plain hash of it is safe to keep.</summary>
internal sealed class Tokens(Journal journal, NpgsqlDataSource database, TimeProvider clock)
{
    public const int LongestLifeDays = 730;

    public async Task<Caller?> CallerOfAsync(string token, CancellationToken cancellation)
    {
        var found = await database
            .Command(
                "select a.data, t.token_id from tokens t join mt_doc_account a on a.id = t.account where t.hash = $1",
                [Sha.Of(token)]
            )
            .RowsAsync(row => (StoredJson.Read<Account>(row.GetFieldValue<byte[]>(0)), row.GetString(1)), cancellation);
        if (found is not [var (account, id)])
            return null;
        var issued = account.Tokens.FirstOrDefault(known => known.TokenId == id);
        return account.IsDisabled || issued is null || issued.ExpiresAt <= clock.GetUtcNow()
            ? null
            : new Caller(account, issued.Instrument);
    }

    /// <summary>Issues a token of the caller's own account. Nobody can get one that acts as someone else.</summary>
    public async Task<Answer<NewToken>> IssueAsync(Caller caller, IssueToken request, CancellationToken cancellation)
    {
        if (Names.Check(request.Label, "A token") is { } unusable)
            return unusable;
        if (request.Days is < 1 or > LongestLifeDays)
            return Refusal.Invalid($"A token lasts from 1 to {LongestLifeDays} days.");
        if (request.Instrument is { } name)
        {
            var found = await journal.LoadAsync<Instrument>(Names.IdOf(name), cancellation);
            var instrument = caller.Admit(found, Permission.Administer, $"instrument named '{name}'");
            if (instrument.IsRefused)
                return instrument.Refusal;
            request = request with { Instrument = instrument.Value.Name };
        }
        var commit = journal.Begin(caller.Actor);
        var token = Add(commit, caller.Account, request);
        return await commit.TrySaveAsync(cancellation) ? token : Refusal.Overtaken;
    }

    public NewToken Add(Commit commit, Account account, IssueToken request)
    {
        var id = RandomNumberGenerator.GetHexString(8, lowercase: true);
        var token = new NewToken(
            $"rt_{id}_{RandomNumberGenerator.GetHexString(64, lowercase: true)}",
            id,
            clock.GetUtcNow().AddDays(request.Days)
        );
        commit.Append(account, new TokenIssued(id, request.Label.Trim(), token.ExpiresAt, request.Instrument));
        commit.Execute("insert into tokens values (?, ?, ?)", Sha.Of(token.Token), account.Id, id);
        return token;
    }
}
