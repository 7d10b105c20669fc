using System.Globalization;
using Retention.Contracts.Api;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Formats;
using Retention.Gateway.Access;
using Retention.Gateway.Sites;
using Retention.Science.Methods;
using Retention.Store.Batches;
using Retention.Store.Journaling;
using Retention.Store.Results;

namespace Retention.Gateway.Runs;

/// <summary>Takes files in. The untouched bytes are committed with the run's first event before anyone is answered.</summary>
internal sealed class Intake(Journal journal, SiteRegister sites, Recipes recipes)
{
    // Thousands of rows: no table of peaks is longer.
    private const int LargestTable = 100_000;

    /// <param name="batch">The bulk import that brings the file, if one does.</param>
    public async Task<Answer<Receipt>> SubmitAsync(
        Caller caller,
        SourceFile file,
        Submission submission,
        CancellationToken cancellation,
        string? batch = null
    )
    {
        var instrument = await sites.InstrumentAsync(
            caller,
            new(submission.Instrument, submission.Site),
            Permission.Submit,
            cancellation
        );
        if (instrument.IsRefused)
            return instrument.Refusal;
        var resolved = await recipes.ResolveAsync(submission.Recipe ?? new(), instrument.Value.Id, null, cancellation);
        if (resolved.IsRefused)
            return resolved.Refusal;

        var commit = journal.Begin(caller.Actor);
        var raw = commit.KeepFile(file);
        var (channel, listsLadder) = Peek(file, resolved.Value.Method);
        var id = Run.IdOf(instrument.Value.Id, raw.Hash, channel);
        var recipe =
            resolved.Value.LadderRun == id
                ? resolved.Value with
                {
                    LadderRun = null,
                    Role = RunRole.Ladder,
                }
                : resolved.Value;
        var received = new FileReceived(instrument.Value.Name, instrument.Value.Site!, raw, channel, recipe)
        {
            Companions = [.. file.Companions.Select(commit.KeepFile)],
            Labels = submission.Labels ?? new(),
            ListsLadder = listsLadder,
            Batch = batch,
        };
        var run = commit.Start<Run>(id, received);
        if (batch is not null)
            BatchSelection.Enlist(commit, batch, run);
        while (true)
        {
            if (await journal.LoadAsync<Run>(id, cancellation) is { } existing)
                return await AgainAsync(caller, existing, run, submission.AcceptExisting, cancellation);
            if (await commit.TrySaveAsync(cancellation))
                return new Receipt(RunSummary.Of(run), IsNew: true, []);
        }
    }

    private async Task<Answer<Receipt>> AgainAsync(
        Caller caller,
        Run run,
        Run asked,
        bool acceptExisting,
        CancellationToken cancellation
    )
    {
        List<string> warnings =
            asked.Labels.Or(run.Labels) == run.Labels
                ? []
                :
                [
                    $"{asked.File.Name} is already run {run.Id}, which keeps its sample, operator and time. Correct them there, with a reason.",
                ];
        // A client that lost our answer must be able to repeat itself, even if the run has been reprocessed since.
        if (
            run.Revisions.Select(revision => revision.Order.Recipe)
                .Append(run.Recipe)
                .Any(known => Same(known, asked.Recipe)) && (run.IsLadder || !asked.IsLadder)
        )
            return new Receipt(RunSummary.Of(run), IsNew: false, warnings);

        // There is no result to protect, and a mistyped option should cost no more than typing it again.
        if (run is { Status: RunStatus.Failed, Revisions: [] })
        {
            var commit = journal.Begin(caller.Actor);
            run = commit.Append(run, run.Request(RevisionCause.Submission, asked.Recipe));
            return await commit.TrySaveAsync(cancellation)
                ? new Receipt(RunSummary.Of(run), IsNew: false, warnings)
                : Refusal.Overtaken;
        }
        var differs = $"{asked.File.Name} is already run {run.Id}, with other options";
        return acceptExisting
            ? new Receipt(RunSummary.Of(run), IsNew: false, [.. warnings, $"{differs}, and is used as it stands."])
            : Refusal.Conflict(
                $"{differs}. To process it with these, use 'retention reprocess', which asks for a reason and keeps the first result."
            );
    }

    private static bool Same(Recipe one, Recipe other) => StoredJson.Same(Essence(one), Essence(other));

    // Without what is only another way to say the same.
    private static Recipe Essence(Recipe recipe) =>
        recipe with
        {
            Method = (recipe.LadderRun is null ? recipe.Method : recipe.Method.ForSample()) with { Channel = null },
            Libraries = [.. recipe.Libraries.Select(library => new Citation("", null, library.Hash))],
            Role = recipe.Role == RunRole.Ladder ? null : recipe.Role,
        };

    // A channel is one run whether it is asked for by name or by position, and samples must know at once that a table is a ladder.
    private static (string Channel, bool ListsLadder) Peek(SourceFile file, Method method)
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
            return isPosition && file.Content.Length > LargestTable ? (asGiven, false) : Calculator.Peek(file, method);
        }
        catch (Exception unreadable) when (unreadable is not OperationCanceledException)
        {
            // The bytes are kept whatever they are. Acquisition meets the same fault, and records it.
            return (asGiven, false);
        }
    }
}
