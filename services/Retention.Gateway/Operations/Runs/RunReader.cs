using Retention.Contracts.Api;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Gateway.Operations.Access;
using Retention.ReadModels.Runs;
using Retention.Science.Analysis;
using Retention.Store.Content;
using Retention.Store.Events;

namespace Retention.Gateway.Operations.Runs;

/// <summary>Shows a caller the runs of their sites.</summary>
internal sealed class RunReader(EventStore eventStore, RunSearch search, ContentStore contents, TimeProvider clock)
{
    /// <summary>Gives the run if the caller may do that with it.</summary>
    public async Task<OperationResult<Run>> FindAsync(
        Caller caller,
        string id,
        Permission anyOf,
        CancellationToken cancellationToken
    ) => caller.Admit(await eventStore.LoadAsync<Run>(Names.IdOf(id), cancellationToken), anyOf, $"run {id}");

    /// <summary>Gives the run as soon as nothing is pending on it, or as it stands at the timeout.</summary>
    public Task<OperationResult<Run>> SettledAsync(
        Caller caller,
        string id,
        CancellationToken cancellationToken,
        TimeSpan? timeout = null
    ) =>
        clock.UntilAsync(
            () => FindAsync(caller, id, Permission.Read, cancellationToken),
            run => !run.IsPending,
            timeout ?? Waiting.DefaultTimeout,
            cancellationToken
        );

    public async Task<OperationResult<RunPage>> ListAsync(
        Caller caller,
        RunFilter filter,
        string? after,
        int? limit,
        CancellationToken cancellationToken
    )
    {
        var cursor = RunCursor.Parse(after);
        if (!string.IsNullOrEmpty(after) && cursor is null)
            return Paging.UnknownPlace;
        if (Paging.Check(limit, "runs") is { } refusal)
            return refusal;
        var size = limit ?? Paging.Usual;
        var found = await search.FindAsync(filter, caller.Sites(), cursor, size + 1, cancellationToken);
        return new RunPage(
            [.. found.Take(size).Select(RunSummary.Of)],
            found.Count > size ? RunCursor.At(found[size - 1]).ToString() : null
        );
    }

    /// <summary>The result of the given revision, or else of the current one.</summary>
    public async Task<OperationResult<RunResult>> ResultAsync(
        Run run,
        int? revision,
        CancellationToken cancellationToken
    ) =>
        run.RevisionNumbered(revision ?? run.CurrentNumber) is { } found
            ? await contents.ReadAsync<RunResult>(found.Outcome.Result, cancellationToken)
            : Refusal.NotFound(
                revision is not null
                    ? $"The run has no revision {revision}."
                    : $"The run has no result. {run.Problem}".TrimEnd()
            );
}
