using System.Globalization;
using Retention.Contracts.Api;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Formats;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Sites;
using Retention.Processing.Runs;
using Retention.ReadModels.Batches;
using Retention.Science.Methods;
using Retention.Store.Events;

namespace Retention.Gateway.Operations.Runs;

/// <summary>
/// Takes files in. The untouched bytes are committed with the run's first event before anyone is answered.
/// </summary>
internal sealed class RunSubmission(EventStore eventStore, SiteRegister sites, RecipeResolver recipes)
{
    // Room for thousands of rows. A larger file is taken for a trace, and is not probed for carbon numbers.
    private const int MaxTableBytes = 100_000;

    /// <param name="batch">The bulk import that brings the file, if one does.</param>
    public async Task<OperationResult<Receipt>> SubmitAsync(
        Caller caller,
        SourceFile file,
        Submission submission,
        CancellationToken cancellationToken,
        string? batch = null
    )
    {
        var instrument = await sites.InstrumentAsync(
            caller,
            new(submission.Instrument, submission.Site),
            Permission.Submit,
            cancellationToken
        );
        if (instrument.IsRefused)
            return instrument.Refusal;
        var resolved = await recipes.ResolveAsync(
            caller,
            submission.Recipe ?? new(),
            instrument.Value.Id,
            null,
            cancellationToken
        );
        if (resolved.IsRefused)
            return resolved.Refusal;

        var zone = await eventStore.TimeZoneAsync(instrument.Value, cancellationToken);
        var unitOfWork = eventStore.Begin(caller.Actor);
        var raw = unitOfWork.StoreFile(file);
        var (channel, listsLadder) = ProbeFile(file, resolved.Value.Method);
        var id = Run.IdOf(instrument.Value.Id, raw.Hash, channel);
        var recipe =
            resolved.Value.LadderRun == id
                ? resolved.Value with
                {
                    LadderRun = null,
                    Role = RunRole.Ladder,
                }
                : resolved.Value;
        var labels = (submission.Labels ?? new()).InZone(zone, submission.IsClockTime);
        var received = new FileReceived(instrument.Value.Name, instrument.Value.Site!, raw, channel, recipe)
        {
            Companions = [.. file.Companions.Select(unitOfWork.StoreFile)],
            Labels = submission.IsDateUnreadable ? labels with { TimeDoubt = TimeDoubts.UnreadableDate } : labels,
            ListsLadder = listsLadder,
            Batch = batch,
        };
        var run = unitOfWork.Start<Run>(id, received);
        if (batch is not null)
            BatchSelection.Enlist(unitOfWork, batch, run);
        // Saving fails if another request has just started the same run, which the next pass then finds.
        while (true)
        {
            if (await eventStore.LoadAsync<Run>(id, cancellationToken) is { } existing)
                return await ResubmitAsync(caller, existing, run, submission.AcceptExisting, cancellationToken);
            if (await unitOfWork.TrySaveAsync(cancellationToken))
                return new Receipt(RunSummary.Of(run), IsNew: true, []);
        }
    }

    /// <summary>Answers the submission of a file that is a run already.</summary>
    private async Task<OperationResult<Receipt>> ResubmitAsync(
        Caller caller,
        Run run,
        Run asked,
        bool acceptExisting,
        CancellationToken cancellationToken
    )
    {
        var labels = asked.Labels.Or(run.Labels) with
        {
            TimeZone = run.Labels.TimeZone,
            TimeDoubt = run.Labels.TimeDoubt,
        };
        List<string> warnings =
            labels == run.Labels
                ? []
                :
                [
                    $"{asked.File.Name} is already run {run.Id}, which keeps its sample, operator and time. "
                        + "Correct them there, with a reason.",
                ];
        // A client may repeat a submission whose response it lost, even if the run has been reprocessed since.
        if (
            run.Revisions.Select(revision => revision.Order.Recipe)
                .Append(run.Recipe)
                .Any(known => IsSameRecipe(known, asked.Recipe)) && (run.IsLadder || !asked.IsLadder)
        )
            return new Receipt(RunSummary.Of(run), IsNew: false, warnings);

        // There is no result to protect, and a mistyped option should cost no more than typing it again.
        if (run is { Status: RunStatus.Failed, Revisions: [] })
        {
            var unitOfWork = eventStore.Begin(caller.Actor);
            run = unitOfWork.Append(run, run.Request(RevisionCause.Submission, asked.Recipe));
            return await unitOfWork.TrySaveAsync(cancellationToken)
                ? new Receipt(RunSummary.Of(run), IsNew: false, warnings)
                : Refusal.Overtaken;
        }
        var differs = $"{asked.File.Name} is already run {run.Id}, with other options";
        return acceptExisting
            ? new Receipt(RunSummary.Of(run), IsNew: false, [.. warnings, differs + Receipt.UsedAsItStands])
            : Refusal.Conflict(
                $"{differs}. To process it with these, use 'retention reprocess', which asks for a reason and keeps "
                    + "the first result."
            );
    }

    private static bool IsSameRecipe(Recipe one, Recipe other) => StoredJson.Same(Normalise(one), Normalise(other));

    // Normalised, so that two ways of stating the same settings compare equal.
    private static Recipe Normalise(Recipe recipe) =>
        recipe with
        {
            Method = (recipe.LadderRun is null ? recipe.Method : recipe.Method.ForSample()) with { Channel = null },
            Libraries = [.. recipe.Libraries.Select(library => new Citation("", null, library.Hash))],
            Role = recipe.Role == RunRole.Ladder ? null : recipe.Role,
        };

    // Two facts cannot wait for Acquisition. The run's id needs the channel's position, so that asking by name and by
    // position gives one run. And a table with carbon numbers is a ladder, for which later samples must wait.
    internal static (string Channel, bool ListsLadder) ProbeFile(SourceFile file, Method method)
    {
        var isPosition = int.TryParse(
            method.Channel ?? "0",
            NumberStyles.None,
            CultureInfo.InvariantCulture,
            out var position
        );
        var asGiven = isPosition ? position.ToString(CultureInfo.InvariantCulture) : method.Channel!;
        try
        {
            return isPosition && file.Content.Length > MaxTableBytes
                ? (asGiven, false)
                : AcquisitionStep.ProbeFile(file, method);
        }
        catch (Exception unreadable) when (unreadable is not OperationCanceledException)
        {
            // The bytes are kept whatever they are. Acquisition meets the same fault, and records it.
            return (asGiven, false);
        }
    }
}
