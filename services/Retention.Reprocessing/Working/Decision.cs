using Retention.Contracts.Batches;
using Retention.Contracts.Runs;
using Retention.Science;

namespace Retention.Reprocessing.Working;

/// <summary>What a batch has decided for one run.</summary>
internal abstract record Decision(Run Run)
{
    public static Decision For(Batch batch, Run run)
    {
        var order = batch.Order;
        if (run.AwaitsImport && run.Order!.Batch == batch.Id)
            return new Plan(run, null);
        if (run.IsVoid)
            return new Leave(run, RunOutcome.Skipped, "The run is void.");
        if (run.IsPending)
            return new Wait(run);
        if (order.Kind == BatchKind.Revert)
            return Revert(batch, run);
        try
        {
            var request = run.Request(RevisionCause.Reprocessing, order.Change.ApplyTo(run), batch.Id);
            return new Plan(run, order.Change.Reintegrates(run) ? request with { Kept = null } : request);
        }
        catch (InputException refusal)
        {
            return new Leave(run, RunOutcome.Failed, refusal.In(run.File.Name).Message);
        }
    }

    private static Decision Revert(Batch batch, Run run)
    {
        var made = run.Revisions.LastOrDefault(revision => revision.Order.Batch == batch.Order.Of)?.Number ?? 0;
        // New indices that a ladder caused since are nobody's decision, so they do not stand in the way.
        if (
            made == 0
            || run.Order is not null
            || run.Revisions.Skip(made).Any(later => later.Order.Cause != RevisionCause.Calibration)
        )
            return new Leave(
                run,
                RunOutcome.Skipped,
                "The run has been changed since the batch, and reverting would undo that change too."
            );
        // A ladder that came with the batch stays as a run, but serves no sample any more.
        if (made == 1 && run.Id == batch.Order.Ladder?.RunId)
            return new Plan(
                run,
                run.Request(RevisionCause.Revert, run.Recipe with { Role = RunRole.Sample }, batch.Id)
            );
        return run.RevisionNumbered(made - 1) is { } earlier
            ? new Plan(
                run,
                new RevisionRequested(RevisionCause.Revert, earlier.Order.Recipe, earlier.Integration, batch.Id),
                earlier
            )
            : new Leave(run, RunOutcome.Skipped, "The run had no result before the batch.");
    }
}

/// <summary>Compute a revision.</summary>
/// <param name="Request">Null for a run that waits for its first.</param>
/// <param name="Restored">The revision that a revert goes back to.</param>
internal sealed record Plan(Run Run, RevisionRequested? Request, Revision? Restored = null) : Decision(Run)
{
    public Recipe Recipe => Request?.Recipe ?? Run.Recipe;

    /// <summary>The bulkiest content that computing it reads.</summary>
    public string Input => Request?.Kept?.Measurement ?? Run.File.Hash;
}

/// <summary>Leave the run as it is, and say why.</summary>
internal sealed record Leave(Run Run, RunOutcome Outcome, string Cause) : Decision(Run);

/// <summary>Come back when the live services are done with the run.</summary>
internal sealed record Wait(Run Run) : Decision(Run);
