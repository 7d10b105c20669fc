using Microsoft.AspNetCore.Http.HttpResults;
using Retention.Contracts.Api;
using Retention.Contracts.Streams;
using Retention.Gateway.Web;
using Retention.Store.Events;

namespace Retention.Gateway.Api;

internal static class Histories
{
    /// <summary>Answers with the audit trail of a stream that the caller has been admitted to.</summary>
    public static Task<Results<Ok<HistoryPage>, ProblemHttpResult>> ToHistory<T>(
        this Task<OperationResult<T>> admitted,
        History history,
        CancellationToken cancellationToken
    )
        where T : StreamState, IStream<T> =>
        admitted
            .Then<T, HistoryPage>(async state => new HistoryPage(await history.OfAsync<T>(state.Id, cancellationToken)))
            .ToResult();
}
