using Retention.Contracts.Batches;
using Retention.Contracts.Streams;
using Retention.Gateway.Access;
using Retention.Science.Batches;
using Retention.Store.Batches;
using Retention.Store.Journaling;

namespace Retention.Gateway.Batches;

/// <summary>Shows a caller the batches of their sites.</summary>
internal sealed class BatchReader(Journal journal, BatchTable table, TimeProvider clock)
{
    private const int BatchesInPage = 25;

    // Long enough to even out the portions, short enough to show a worker that joins.
    private static readonly TimeSpan RateWindow = TimeSpan.FromSeconds(30);

    // Short, so that a client that waits can show progress.
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(1);

    public async Task<Answer<Batch>> FindAsync(
        Caller caller,
        string id,
        Permission anyOf,
        CancellationToken cancellation
    ) => caller.Admit(await journal.LoadAsync<Batch>(Names.IdOf(id), cancellation), anyOf, $"batch {id}");

    /// <param name="wait">Answer when the batch stands still, or after a second.</param>
    public Task<Answer<BatchView>> ViewAsync(Caller caller, string id, bool wait, CancellationToken cancellation) =>
        clock
            .UntilAsync(
                () => FindAsync(caller, id, Permission.Read, cancellation),
                batch => !wait || batch.Status is not (BatchStatus.Running or BatchStatus.Cancelling),
                LongestWait,
                cancellation
            )
            .Then<Batch, BatchView>(async batch => await ViewAsync(batch, cancellation));

    public async Task<BatchView> ViewAsync(Batch batch, CancellationToken cancellation)
    {
        var now = batch.EndedAt ?? clock.GetUtcNow();
        var since = batch.IsOpen && now - RateWindow > batch.RunningSince ? now - RateWindow : batch.RunningSince;
        var (tally, unlisted, lately) = await table.ProgressAsync(batch.Id, since, cancellation);
        var (order, total) = (batch.Order, batch.Selected + unlisted);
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
    public async Task<BatchPage> ListAsync(Caller caller, string? after, CancellationToken cancellation)
    {
        var sites = caller.Sites();
        await using var query = journal.Query();
        var found = await query.QueryAsync<Batch>(
            $"where (? or site = any(?)) and id < ? order by id desc limit {BatchesInPage + 1}",
            cancellation,
            sites is null,
            sites?.ToArray() ?? [],
            string.IsNullOrEmpty(after) ? "z" : Names.IdOf(after)
        );
        var views = new List<BatchView>();
        foreach (var batch in found.Take(BatchesInPage))
            views.Add(await ViewAsync(batch, cancellation));
        return new BatchPage(views, found.Count > BatchesInPage ? views[^1].Id : null);
    }

    /// <summary>The runs whose results differ, the one with the largest difference first.</summary>
    public async Task<Answer<BatchRunPage>> DifferencesAsync(
        Batch batch,
        DifferenceKind? kind,
        string? after,
        int? limit,
        CancellationToken cancellation
    ) =>
        Paging.Check(limit, "runs")
        ?? await table.ChangedAsync(batch.Id, kind, after, limit ?? Paging.Usual, cancellation);

    public async Task<Answer<DifferenceCounts>> CountsAsync(Batch batch, CancellationToken cancellation) =>
        await table.CountKindsAsync(batch.Id, cancellation);

    /// <summary>The runs that failed or were skipped, each with the cause.</summary>
    public async Task<Answer<BatchRunPage>> ProblemsAsync(
        Batch batch,
        string? after,
        int? limit,
        CancellationToken cancellation
    ) =>
        Paging.Check(limit, "runs") is { } refusal
            ? refusal
            : await table.UndoneAsync(batch.Id, after, limit ?? Paging.Usual, cancellation);
}
