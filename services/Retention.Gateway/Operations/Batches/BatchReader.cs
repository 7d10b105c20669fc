using Retention.Contracts.Batches;
using Retention.Contracts.Streams;
using Retention.Gateway.Operations.Access;
using Retention.ReadModels.Batches;
using Retention.Science.Batches;
using Retention.Store.Events;

namespace Retention.Gateway.Operations.Batches;

/// <summary>Shows a caller the batches of their sites.</summary>
internal sealed class BatchReader(EventStore eventStore, BatchTable table, TimeProvider clock)
{
    private const int BatchesInPage = 25;

    // The window for the batch's speed: long enough to average over chunks, short enough to show an added worker.
    private static readonly TimeSpan RateWindow = TimeSpan.FromSeconds(30);

    // Short, so that a client that waits can show progress.
    private static readonly TimeSpan MaxWait = TimeSpan.FromSeconds(1);

    public async Task<OperationResult<Batch>> FindAsync(
        Caller caller,
        string id,
        Permission anyOf,
        CancellationToken cancellationToken
    ) => caller.Admit(await eventStore.LoadAsync<Batch>(Names.IdOf(id), cancellationToken), anyOf, $"batch {id}");

    /// <param name="wait">Answer when the batch stands still, or after a second.</param>
    public Task<OperationResult<BatchView>> ViewAsync(
        Caller caller,
        string id,
        bool wait,
        CancellationToken cancellationToken
    ) =>
        clock
            .UntilAsync(
                () => FindAsync(caller, id, Permission.Read, cancellationToken),
                batch => !wait || batch.Status is not (BatchStatus.Running or BatchStatus.Cancelling),
                MaxWait,
                cancellationToken
            )
            .Then<Batch, BatchView>(async batch => await ViewAsync(batch, cancellationToken));

    public async Task<BatchView> ViewAsync(Batch batch, CancellationToken cancellationToken)
    {
        var now = batch.EndedAt ?? clock.GetUtcNow();
        var since = batch.IsOpen && now - RateWindow > batch.RunningSince ? now - RateWindow : batch.RunningSince;
        var (tally, unlisted, lately) = await table.ProgressAsync(batch.Id, since, cancellationToken);
        var order = batch.Order;
        var total = batch.Selected + unlisted;
        double? rate =
            batch.Status is BatchStatus.Running or BatchStatus.Complete && lately > 0 && now > since
                ? lately / (now - since).TotalSeconds
                : null;
        var change = order.Kind switch
        {
            BatchKind.Import => $"the files of {order.Folder}",
            BatchKind.Revert => $"the settings before batch {order.Of}",
            _ => order.Change.Describe(),
        };
        return new BatchView(
            batch.Id,
            order.Kind,
            batch.Status,
            total,
            tally.Done,
            tally.Failed,
            tally.Skipped,
            tally.Changed,
            tally.AwaitingReview,
            rate,
            batch is { IsOpen: true, TakesFiles: false }
                ? Math.Max(0, total - tally.Done - tally.Failed - tally.Skipped) / rate
                : null,
            change,
            order.Filter,
            order.Of,
            batch.TakesFiles,
            batch.Site,
            batch.Actor,
            batch.Reason,
            batch.CreatedAt,
            batch.EndedAt
        );
    }

    /// <summary>The newest first.</summary>
    public async Task<BatchPage> ListAsync(Caller caller, string? after, CancellationToken cancellationToken)
    {
        var sites = caller.Sites();
        await using var query = eventStore.Query();
        var found = await query.QueryAsync<Batch>(
            $"where (? or site = any(?)) and id < ? order by id desc limit {BatchesInPage + 1}",
            cancellationToken,
            sites is null,
            sites?.ToArray() ?? [],
            string.IsNullOrEmpty(after) ? "z" : Names.IdOf(after)
        );
        var views = new List<BatchView>();
        foreach (var batch in found.Take(BatchesInPage))
            views.Add(await ViewAsync(batch, cancellationToken));
        return new BatchPage(views, found.Count > BatchesInPage ? views[^1].Id : null);
    }

    /// <summary>The runs whose results differ, the one with the largest difference first.</summary>
    public async Task<OperationResult<BatchRunPage>> DifferencesAsync(
        Batch batch,
        DifferenceKind? kind,
        string? after,
        int? limit,
        CancellationToken cancellationToken
    ) =>
        Paging.Check(limit, "runs")
        ?? await table.ChangedAsync(batch.Id, kind, after, limit ?? Paging.Usual, cancellationToken);

    public async Task<OperationResult<DifferenceCounts>> CountsAsync(
        Batch batch,
        CancellationToken cancellationToken
    ) => await table.CountKindsAsync(batch.Id, cancellationToken);

    /// <summary>The runs that failed or were skipped, each with the cause.</summary>
    public async Task<OperationResult<BatchRunPage>> ProblemsAsync(
        Batch batch,
        string? after,
        int? limit,
        CancellationToken cancellationToken
    ) =>
        Paging.Check(limit, "runs") is { } refusal
            ? refusal
            : await table.UndoneAsync(batch.Id, after, limit ?? Paging.Usual, cancellationToken);
}
