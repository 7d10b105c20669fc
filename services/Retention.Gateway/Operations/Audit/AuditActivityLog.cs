using Retention.Contracts.Audit;
using Retention.Gateway.Operations.Access;
using Retention.Store.Events;

namespace Retention.Gateway.Operations.Audit;

/// <summary>Puts exports, verifications and downloads into the trail, before their outcome is handed over.</summary>
internal sealed class AuditActivityLog(EventStore eventStore)
{
    /// <param name="sites">Each gets an entry of its own; null for one that concerns all sites.</param>
    public async Task RecordAsync(
        Caller caller,
        IReadOnlyList<string?>? sites,
        Func<string?, AuditActivityEvent> describe
    )
    {
        UnitOfWork unitOfWork;
        do
        {
            unitOfWork = eventStore.Begin(caller.Actor);
            foreach (var site in sites ?? [null])
                unitOfWork.Start<AuditActivity>(Guid.CreateVersion7().ToString("N"), describe(site));
            // Not cancelled: a verdict is recorded even if whoever asked for it has gone.
        } while (!await unitOfWork.TrySaveAsync(CancellationToken.None));
    }
}
