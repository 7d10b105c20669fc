using System.Text.Json;
using Retention.Contracts.Batches;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Formats;
using Retention.Formats.Methods;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Runs;
using Retention.Processing.Runs;
using Retention.ReadModels.Batches;
using Retention.Science;
using Retention.Store.Content;
using Retention.Store.Events;

namespace Retention.Gateway.Operations.Batches;

/// <summary>Starts batches that revise runs. Each is answered once its order and its selection are committed.</summary>
internal sealed class BatchOrders(
    EventStore eventStore,
    BatchReader batches,
    BatchControl control,
    RecipeResolver recipes,
    ContentStore contents
)
{
    // How many runs a change is tried on. If it fits none of them, the whole batch is refused.
    private const int RunsTried = 20;

    public async Task<OperationResult<BatchView>> ReprocessAsync(
        Caller caller,
        Reprocess request,
        CancellationToken cancellationToken
    )
    {
        if (!request.Preview && Refusal.UnlessExplained(request.Reason) is { } unexplained)
            return unexplained;
        var selection = new BatchSelection(request.Filter, caller.Sites(Permission.Change), request.Channel);
        if (await selection.SampleAsync(eventStore, RunsTried, cancellationToken) is not [var first, ..] sample)
            return Refusal.NotFound("No run that you may change fits this choice. 'retention runs' lists them.");
        var site = await selection.LeavesAsync(eventStore, first.Site!, cancellationToken) ? null : first.Site;
        if (!caller.May(Permission.Change, site))
            return Refusal.Forbidden(
                "These runs are of several sites, which takes the right to change runs at all sites. Choose one site."
            );

        var resolved = await ResolveAsync(caller, request, cancellationToken);
        if (resolved.IsRefused)
            return resolved.Refusal;
        var fitting = FirstThatFits(resolved.Value, sample);
        var ladder = request.LadderFile is { } file
            ? await BringAsync(file, fitting, resolved.Value, cancellationToken)
            : null;
        var isNew =
            ladder is not null
            && await eventStore.LoadAsync<Run>(ladder.RunId, cancellationToken)
                is not { IsLadder: true, Problem: null };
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
            (unitOfWork, id) => frozen.Freeze(unitOfWork, id, order),
            cancellationToken
        );
    }

    /// <summary>Starts a batch that applies a preview's change to the preview's runs.</summary>
    public Task<OperationResult<BatchView>> ApplyAsync(
        Caller caller,
        string id,
        BatchCommand command,
        CancellationToken cancellationToken
    ) =>
        batches
            .FindAsync(caller, id, Permission.Change, cancellationToken)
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
                            (unitOfWork, made) => BatchSelection.Copy(unitOfWork, made, preview, onlyDone: false),
                            cancellationToken
                        );
            });

    /// <summary>Gives each run that a batch revised a further revision, with the settings that it had before.</summary>
    public Task<OperationResult<BatchView>> RevertAsync(
        Caller caller,
        string id,
        BatchCommand command,
        CancellationToken cancellationToken
    ) =>
        batches
            .FindAsync(caller, id, Permission.Change, cancellationToken)
            .Then(async batch =>
                CheckMayRevert(batch)
                ?? Refusal.UnlessExplained(command.Reason)
                ?? await StartAsync(
                    caller,
                    batch.Order with
                    {
                        Kind = BatchKind.Revert,
                        Change = new(),
                        Of = batch.Id,
                    },
                    command.Reason,
                    (unitOfWork, made) => BatchSelection.Copy(unitOfWork, made, batch, onlyDone: true),
                    cancellationToken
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
                // The change may still fit the next run, whose other settings differ.
            }
        }
    }

    private async Task<OperationResult<RecipeChange>> ResolveAsync(
        Caller caller,
        Reprocess request,
        CancellationToken cancellationToken
    )
    {
        var asked = request.Recipe;
        var instrument = string.IsNullOrWhiteSpace(request.Filter.Instrument)
            ? null
            : Names.IdOf(request.Filter.Instrument);
        if ((asked.LadderRun is not null || request.LadderFile is not null) && instrument is null)
            return Refusal.Invalid("A ladder serves one instrument, so choose the runs by their instrument.");
        if (request.LadderFile is { } file && !await recipes.MayCiteAsync(caller, file.Hash, cancellationToken))
            return Refusal.NotFound($"The ladder {file.Name} has not been uploaded.");
        if (request.LadderFile is not null && (asked.LadderRun is not null || asked.Role == RunRole.Ladder))
            return Refusal.Invalid("With a ladder's file, the runs can neither name another ladder nor be ladders.");
        if (request.Settings.ContainsKey("channel"))
            return Refusal.Invalid(
                "A run is one channel of a file. To process another channel, submit the file again with it."
            );
        return (await recipes.ResolveAsync(caller, asked, instrument, null, cancellationToken)).Select(
            recipe => new RecipeChange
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
            }
        );
    }

    // The ladder gets the method that its samples are about to have, as it does when it is submitted with them.
    private async Task<BroughtLadder> BringAsync(
        StoredFile file,
        Run sample,
        RecipeChange change,
        CancellationToken cancellationToken
    )
    {
        var source = new SourceFile(file.Name, await contents.FileAsync(file, cancellationToken));
        var recipe = change.ApplyTo(sample);
        var method = recipe.Method.ForLadder();
        method = method with { Channel = ChannelChoice.ForLadder(Recording.ReadWith(source, method), method.Channel) };
        var (channel, listsLadder) = AcquisitionStep.ProbeFile(source, method);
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

    private Task<OperationResult<BatchView>> StartAsync(
        Caller caller,
        BatchOrdered order,
        string? reason,
        Action<UnitOfWork, string> select,
        CancellationToken cancellationToken
    ) =>
        control.StartAsync(
            caller,
            order,
            reason,
            (unitOfWork, id) =>
            {
                select(unitOfWork, id);
                if (order.Ladder is { } ladder)
                    BatchSelection.Bring(unitOfWork, id, ladder.RunId);
                unitOfWork.Send(new AdvanceBatch(id));
            },
            cancellationToken
        );

    private static Refusal? CheckMayRevert(Batch batch) =>
        batch switch
        {
            { Order.Kind: BatchKind.Preview } => Refusal.Conflict(
                "A preview has changed no run, so there is nothing to revert."
            ),
            { Order.Kind: BatchKind.Import } => Refusal.Conflict(
                "An import cannot be reverted. Void the runs that are not wanted."
            ),
            { IsOpen: true } => Refusal.Conflict("The batch has not ended. Cancel it first."),
            _ => null,
        };
}
