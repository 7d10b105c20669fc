using Retention.Contracts.Api;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Gateway.Access;
using Retention.Science.Analysis;
using Retention.Store.Content;
using Retention.Store.Journaling;
using Retention.Store.ReadModels;

namespace Retention.Gateway.Runs;

/// <summary>Shows a caller the runs of their sites.</summary>
internal sealed class RunReader(Journal journal, RunSearch search, ContentStore contents, TimeProvider clock)
{
    /// <summary>Gives the run if the caller may do that with it.</summary>
    public async Task<Answer<Run>> FindAsync(
        Caller caller,
        string id,
        Permission anyOf,
        CancellationToken cancellation
    ) => caller.Admit(await journal.LoadAsync<Run>(Names.IdOf(id), cancellation), anyOf, $"run {id}");

    /// <summary>Gives the run as soon as nothing is pending on it, or as it stands when patience ends.</summary>
    public Task<Answer<Run>> SettledAsync(
        Caller caller,
        string id,
        CancellationToken cancellation,
        TimeSpan? patience = null
    ) =>
        clock.UntilAsync(
            () => FindAsync(caller, id, Permission.Read, cancellation),
            run => !run.IsPending,
            patience ?? Waiting.Longest,
            cancellation
        );

    public async Task<Answer<RunPage>> ListAsync(
        Caller caller,
        RunFilter filter,
        string? after,
        int? limit,
        CancellationToken cancellation
    )
    {
        var cursor = RunCursor.Parse(after);
        if (!string.IsNullOrEmpty(after) && cursor is null)
            return Paging.UnknownPlace;
        if (Paging.Check(limit, "runs") is { } refusal)
            return refusal;
        var size = limit ?? Paging.Usual;
        var found = await search.FindAsync(filter, caller.Sites(), cursor, size + 1, cancellation);
        return new RunPage(
            [.. found.Take(size).Select(RunSummary.Of)],
            found.Count > size ? RunCursor.At(found[size - 1]).ToString() : null
        );
    }

    /// <summary>The result of the given revision, or else of the current one.</summary>
    public async Task<Answer<RunResult>> ResultAsync(Run run, int? revision, CancellationToken cancellation) =>
        run.RevisionNumbered(revision ?? run.CurrentNumber) is { } found
            ? await contents.ReadAsync<RunResult>(found.Outcome.Result, cancellation)
            : Refusal.NotFound(
                revision is not null
                    ? $"The run has no revision {revision}."
                    : $"The run has no result. {run.Problem}".TrimEnd()
            );
}
