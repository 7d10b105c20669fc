using Retention.Contracts.Api;
using Retention.Contracts.Streams;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Sites;
using Retention.ReadModels.Runs;
using Retention.Store.Events;

namespace Retention.Gateway.Operations.Runs;

/// <summary>Tells whoever may submit for an instrument which of its runs the store lacks.</summary>
internal sealed class MissingRunReader(EventStore eventStore, SiteRegister sites, MissingRunSearch search)
{
    public async Task<OperationResult<MissingRuns>> FindAsync(
        Caller caller,
        FindMissingRuns request,
        CancellationToken cancellationToken
    )
    {
        if (request.Runs.Count > FindMissingRuns.MaxRuns)
            return Refusal.Invalid($"Ask about at most {FindMissingRuns.MaxRuns} runs at a time.");
        var instrument = await sites.InstrumentAsync(
            caller,
            new(request.Instrument, request.Site),
            Permission.Submit,
            cancellationToken
        );
        if (instrument.IsRefused)
            return instrument.Refusal;
        return await search.FindAsync(instrument.Value.Id, request.Runs, cancellationToken) with
        {
            TimeZone = await eventStore.TimeZoneAsync(instrument.Value, cancellationToken),
        };
    }
}
