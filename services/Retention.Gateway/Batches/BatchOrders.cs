using System.Text.Json;
using Retention.Contracts.Batches;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Formats;
using Retention.Gateway.Access;
using Retention.Gateway.Runs;
using Retention.Science;
using Retention.Store.Batches;
using Retention.Store.Content;
using Retention.Store.Journaling;
using Retention.Store.Results;

namespace Retention.Gateway.Batches;

/// <summary>Starts batches that revise runs. Each is answered once its order and its selection are committed.</summary>
internal sealed class BatchOrders(
    Journal journal,
    BatchReader batches,
    BatchControl control,
    Recipes recipes,
    ContentStore contents
)
{
    // A change that fits none of so many runs is refused at once, and not run by run.
    private const int RunsTried = 20;

    public async Task<Answer<BatchView>> ReprocessAsync(
        Caller caller,
        Reprocess request,
        CancellationToken cancellation
    )
    {
        if (!request.Preview && Refusal.UnlessExplained(request.Reason) is { } unexplained)
            return unexplained;
        var selection = new BatchSelection(request.Filter, caller.Sites(Permission.Change), request.Channel);
        if (await selection.SampleAsync(journal, RunsTried, cancellation) is not [var first, ..] sample)
            return Refusal.NotFound("No run that you may change fits this choice. 'retention runs' lists them.");
        var site = await selection.LeavesAsync(journal, first.Site!, cancellation) ? null : first.Site;
        if (!caller.May(Permission.Change, site))
            return Refusal.Forbidden(
                "These runs are of several sites, which takes the right to change runs at all sites. Choose one site."
            );

        var resolved = await ResolveAsync(request, cancellation);
        if (resolved.IsRefused)
            return resolved.Refusal;
        var fitting = FirstThatFits(resolved.Value, sample);
        var ladder = request.LadderFile is { } file
            ? await BringAsync(file, fitting, resolved.Value, cancellation)
            : null;
        var isNew =
            ladder is not null
            && await journal.LoadAsync<Run>(ladder.RunId, cancellation) is not { IsLadder: true, Problem: null };
        var order = new BatchOrdered(
            request.Preview ? BatchKind.Preview : BatchKind.Reprocessing,
            site,
            request.Filter,
            resolved.Value with
            {
                LadderRun = ladder?.RunId ?? resolved.Value.LadderRun,
            }
        )
        {
            Ladder = isNew ? ladder : null,
        };
        var frozen = site is null ? selection : new BatchSelection(request.Filter, [site], request.Channel);
        return await StartAsync(
            caller,
            order,
            request.Reason,
            (commit, id) => frozen.Freeze(commit, id, order),
            cancellation
        );
    }

    /// <summary>Does to a preview's runs what it previewed.</summary>
    public Task<Answer<BatchView>> ApplyAsync(
        Caller caller,
        string id,
        BatchCommand command,
        CancellationToken cancellation
    ) =>
        batches
            .FindAsync(caller, id, Permission.Change, cancellation)
            .Then(async preview =>
            {
                var reason = string.IsNullOrWhiteSpace(command.Reason) ? preview.Reason : command.Reason;
                return preview.Order.Kind != BatchKind.Preview
                    ? Refusal.Conflict("Only a preview can be applied.")
                    : Refusal.UnlessExplained(reason)
                        ?? await StartAsync(
                            caller,
                            preview.Order with
                            {
                                Kind = BatchKind.Reprocessing,
                                Of = preview.Id,
                            },
                            reason,
                            (commit, made) => BatchSelection.Copy(commit, made, preview, onlyDone: false),
                            cancellation
                        );
            });

    /// <summary>Gives each run that a batch revised a further revision, with the settings that it had before.</summary>
    public Task<Answer<BatchView>> RevertAsync(
        Caller caller,
        string id,
        BatchCommand command,
        CancellationToken cancellation
    ) =>
        batches
            .FindAsync(caller, id, Permission.Change, cancellation)
            .Then(async batch =>
                batch.Order.Kind == BatchKind.Preview
                    ? Refusal.Conflict("A preview has changed no run, so there is nothing to revert.")
                : batch.Order.Kind == BatchKind.Import
                    ? Refusal.Conflict("An import cannot be reverted. Void the runs that are not wanted.")
                : batch.IsOpen ? Refusal.Conflict("The batch has not ended. Cancel it first.")
                : Refusal.UnlessExplained(command.Reason)
                    ?? await StartAsync(
                        caller,
                        batch.Order with
                        {
                            Kind = BatchKind.Revert,
                            Change = new(),
                            Of = batch.Id,
                        },
                        command.Reason,
                        (commit, made) => BatchSelection.Copy(commit, made, batch, onlyDone: true),
                        cancellation
                    )
            );

    /// <exception cref="InputException">The change is impossible for every one of the runs.</exception>
    private static Run FirstThatFits(RecipeChange change, IReadOnlyList<Run> runs)
    {
        for (var i = 0; ; i++)
        {
            try
            {
                change.ApplyTo(runs[i]);
                return runs[i];
            }
            catch (InputException) when (i + 1 < runs.Count)
            {
                // It may fit the next, whose other settings differ.
            }
        }
    }

    private async Task<Answer<RecipeChange>> ResolveAsync(Reprocess request, CancellationToken cancellation)
    {
        var (asked, instrument) = (
            request.Recipe,
            string.IsNullOrWhiteSpace(request.Filter.Instrument) ? null : Names.IdOf(request.Filter.Instrument)
        );
        if ((asked.LadderRun is not null || request.LadderFile is not null) && instrument is null)
            return Refusal.Invalid("A ladder serves one instrument, so choose the runs by their instrument.");
        if (request.LadderFile is { } file && !await contents.HasAsync(file.Hash, cancellation))
            return Refusal.NotFound($"The ladder {file.Name} has not been uploaded.");
        if (request.LadderFile is not null && (asked.LadderRun is not null || asked.Role == RunRole.Ladder))
            return Refusal.Invalid("With a ladder's file, the runs can neither name another ladder nor be ladders.");
        if (request.Settings.ContainsKey("channel"))
            return Refusal.Invalid(
                "A run is one channel of a file. To process another channel, submit the file again with it."
            );
        return (await recipes.ResolveAsync(asked, instrument, null, cancellation)).Select(recipe => new RecipeChange
        {
            Method = asked is { Method: null, BasedOn: null } ? null : recipe.Method,
            BasedOn = recipe.BasedOn,
            Settings =
            [
                .. request.Settings.Select(pair => new SettingChange(
                    pair.Key,
                    pair.Value.ValueKind == JsonValueKind.Null ? null : pair.Value.GetRawText()
                )),
            ],
            Libraries = asked.Libraries is null ? null : recipe.Libraries,
            LadderRun = recipe.LadderRun,
            Blank = recipe.Blank,
            Role = recipe.Role,
            Reintegrate = request.Reintegrate,
        });
    }

    // The ladder gets the method that its samples are about to have, as it does when it is submitted with them.
    private async Task<BroughtLadder> BringAsync(
        StoredFile file,
        Run sample,
        RecipeChange change,
        CancellationToken cancellation
    )
    {
        var source = new SourceFile(file.Name, await contents.BytesAsync(file.Hash, cancellation));
        var recipe = change.ApplyTo(sample);
        var method = recipe.Method.ForLadder();
        if (Recording.Read(source, method.TimeUnit).Channels.Count == 1)
            method = method with { Channel = null };
        var (channel, listsLadder) = Calculator.Peek(source, method);
        var received = new FileReceived(
            sample.Instrument,
            sample.Site!,
            file with
            {
                Length = source.Content.Length,
            },
            channel,
            new Recipe
            {
                Method = method,
                BasedOn = recipe.BasedOn,
                Role = RunRole.Ladder,
            }
        );
        return new BroughtLadder(
            Run.IdOf(sample.InstrumentId!, file.Hash, channel),
            received with
            {
                ListsLadder = listsLadder,
            }
        );
    }

    private Task<Answer<BatchView>> StartAsync(
        Caller caller,
        BatchOrdered order,
        string? reason,
        Action<Commit, string> select,
        CancellationToken cancellation
    ) =>
        control.StartAsync(
            caller,
            order,
            reason,
            (commit, id) =>
            {
                select(commit, id);
                if (order.Ladder is { } ladder)
                    BatchSelection.Bring(commit, id, ladder.RunId);
                commit.Send(new AdvanceBatch(id));
            },
            cancellation
        );
}
