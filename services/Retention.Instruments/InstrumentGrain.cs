using Retention.Contracts.Instruments;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Store.Journaling;

namespace Retention.Instruments;

/// <summary>Holds one instrument's state in memory, and is the only writer of its stream.</summary>
internal sealed class InstrumentGrain(Journal journal) : Grain, IInstrumentGrain
{
    private static readonly string Self = Actors.Service(InstrumentsService.Name);

    private Instrument? state;

    public override async Task OnActivateAsync(CancellationToken cancellationToken) =>
        state = await journal.LoadAsync<Instrument>(this.GetPrimaryKeyString(), cancellationToken);

    public Task<Instrument> RegisterAsync(string name, string site, string actor) =>
        UpdateAsync(actor, instrument => instrument is null ? [new InstrumentRegistered(name, site)] : []);

    public async Task<Instrument> TakeCalibrationAsync(string runId)
    {
        var run = (await journal.LoadAsync<Run>(runId))!;
        return await UpdateAsync(Self, instrument =>
            instrument!.Calibrations.FirstOrDefault(known => known.RunId == runId) == run.Offer ? []
            : run.Offer is { } offer ? [new CalibrationRecorded(offer)]
            : [new CalibrationWithdrawn(runId, run.File.Name)]);
    }

    public Task<LadderVersion?> LadderForAsync(Setup setup, DateTimeOffset acquiredAt) =>
        Task.FromResult(LadderVersion.Choose(state?.Calibrations ?? [], setup, acquiredAt));

    private async Task<Instrument> UpdateAsync(string actor, Func<Instrument?, IEnumerable<DomainEvent>> decide)
    {
        try
        {
            return state = (await journal.UpdateAsync(this.GetPrimaryKeyString(), actor, decide))!;
        }
        catch
        {
            // The commit may have succeeded unheard, so what is in memory can no longer be trusted.
            DeactivateOnIdle();
            throw;
        }
    }
}
