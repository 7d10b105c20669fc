using Retention.Contracts.Batches;
using Retention.Contracts.Instruments;
using Retention.Contracts.Runs;
using Retention.Science;
using Retention.Store.Batches;
using Retention.Store.Journaling;
using Retention.Store.Results;

namespace Retention.Reprocessing.Working;

/// <summary>The ladders of a portion's instruments, read once for all its runs.</summary>
/// <param name="named">The runs that recipes name as their ladder.</param>
internal sealed class LadderBook(
    Dictionary<string, List<LadderVersion>> byInstrument,
    Dictionary<string, Run> named,
    List<(string Instrument, string Print)> prints
)
{
    /// <summary>Whether the ladder that a recipe names is itself being computed.</summary>
    public bool IsComing(Recipe recipe) =>
        recipe.LadderRun is { } id && named.GetValueOrDefault(id) is { IsPending: true, Order: not null };

    /// <exception cref="InputException">The run names a ladder that is none.</exception>
    public LadderVersion? For(Run run, Recipe recipe)
    {
        if (!recipe.TakesLadder(run.ListsLadder))
            return null;
        var known = byInstrument[run.InstrumentId!];
        return recipe.LadderRun is not { } id
            ? LadderVersion.Choose(known, Setup.Of(recipe, run.Channel), run.AcquiredAt)
            : known.Find(ladder => ladder.RunId == id)
                ?? Calculator.OfferOf(
                    named.GetValueOrDefault(id)
                        ?? throw new InputException($"The ladder that came with the batch (run {id}) failed.")
                );
    }

    /// <summary>A ladder that arrives meanwhile looks only at committed results, so the commit must not slip past it.</summary>
    public void Guard(Commit commit) =>
        prints.ForEach(seen => PortionTable.RequireSameLadders(commit, seen.Instrument, seen.Print));
}

internal sealed class LadderBooks(Journal journal, PortionTable portions, BatchTable outcomes, IGrainFactory grains)
{
    public async Task<LadderBook> OpenAsync(Batch batch, IEnumerable<Plan> plans, CancellationToken cancellation)
    {
        List<Plan> samples = [.. plans.Where(plan => plan.Recipe.TakesLadder(plan.Run.ListsLadder))];
        string[] instruments = [.. samples.Select(plan => plan.Run.InstrumentId!).Distinct()];
        if (instruments.Length == 0)
            return new([], [], []);

        // The ladders that the batch has just revised may still be on their way to their instrument.
        await using var query = journal.Query();
        var arriving = await query.QueryAsync<Run>(
            "where is_pending_ladder and status = 'Calibrating' and instrument_id = any(?)",
            cancellation,
            [instruments]
        );
        foreach (var ladder in arriving)
            await grains.Instrument(ladder.InstrumentId!).TakeCalibrationAsync(ladder.Id);

        var prints = await portions.LadderPrintsAsync(instruments, cancellation);
        var known = (await journal.LoadAsync<Instrument>(instruments, cancellation)).ToDictionary(
            one => one.Id,
            one => one.Calibrations.ToList()
        );
        if (batch.Order.Kind == BatchKind.Preview)
        {
            foreach (var (instrument, run, offer) in await outcomes.OffersAsync(batch.Id, instruments, cancellation))
            {
                known[instrument].RemoveAll(ladder => ladder.RunId == run);
                if (offer is not null)
                    known[instrument].Add(offer);
            }
        }
        string[] names = [.. samples.Select(plan => plan.Recipe.LadderRun).OfType<string>().Distinct()];
        return new(
            known,
            names.Length == 0 ? [] : (await journal.LoadAsync<Run>(names, cancellation)).ToDictionary(run => run.Id),
            prints
        );
    }
}
