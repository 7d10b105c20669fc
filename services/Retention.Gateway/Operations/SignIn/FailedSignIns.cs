using System.Globalization;
using Retention.Contracts.Accounts;
using Retention.Contracts.Streams;
using Retention.Store.Events;

namespace Retention.Gateway.Operations.SignIn;

/// <summary>Records refused credentials. Who sent them is not known, so the Gateway is the actor.</summary>
internal sealed class FailedSignIns(EventStore eventStore, TimeProvider clock)
{
    private static readonly string Actor = Actors.Service("gateway");

    public Task RecordAsync(Account? account, string cause) =>
        account is null
            ? eventStore.UpdateAsync<UnknownSignIns>(
                clock.GetUtcNow().ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
                Actor,
                _ => [new SignInFailed(cause)]
            )
            : eventStore.UpdateAsync<Account>(account.Id, Actor, _ => [new SignInFailed(cause)]);
}
