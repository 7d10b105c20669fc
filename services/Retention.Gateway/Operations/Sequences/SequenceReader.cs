using Marten;
using Retention.Contracts.Runs;
using Retention.Contracts.Sequences;
using Retention.Contracts.Streams;
using Retention.Gateway.Operations.Access;
using Retention.Processing.Sequences;
using Retention.ReadModels.Sequences;
using Retention.Store.Content;
using Retention.Store.Events;

namespace Retention.Gateway.Operations.Sequences;

/// <summary>Shows a caller the sequences of their sites.</summary>
internal sealed class SequenceReader(
    EventStore eventStore,
    SequenceSearch search,
    ContentStore contents,
    TimeProvider clock
)
{
    public async Task<OperationResult<Sequence>> FindAsync(
        Caller caller,
        string id,
        CancellationToken cancellationToken
    ) =>
        caller.Admit(
            await eventStore.LoadAsync<Sequence>(Names.IdOf(id), cancellationToken),
            Permission.Read,
            $"sequence {id}"
        );

    /// <param name="revision">Null takes the current one.</param>
    /// <param name="wait">Whether to answer only once nothing is pending, or at the timeout.</param>
    public Task<OperationResult<SequenceDetail>> DetailAsync(
        Caller caller,
        string id,
        int? revision,
        bool wait,
        CancellationToken cancellationToken
    )
    {
        SequenceDetail? last = null;
        var pending = new PendingRuns([]);
        async Task<OperationResult<SequenceDetail>> ReadAsync()
        {
            if (await pending.AnyAsync(eventStore, cancellationToken))
                return last!;
            var detail = await FindAsync(caller, id, cancellationToken)
                .Then(sequence => DetailAsync(sequence, revision, cancellationToken));
            last = detail.Value;
            pending = new(last?.Injections.Where(one => one.Run.IsPending).Select(one => one.Run.Id) ?? []);
            return detail;
        }

        return clock.UntilAsync(
            ReadAsync,
            detail => !wait || !detail.Sequence.IsPending,
            Waiting.DefaultTimeout,
            cancellationToken
        );
    }

    /// <summary>The runs of every table that the sequence has had, by id.</summary>
    public async Task<Dictionary<string, Run>> RunsAsync(Sequence sequence, CancellationToken cancellationToken)
    {
        var ids = sequence.Declarations.SelectMany(one => one.Plan.Injections).Select(one => one.RunId).Distinct();
        return (await eventStore.LoadAsync<Run>(ids, cancellationToken)).ToDictionary(run => run.Id);
    }

    /// <summary>The sequences that hold a run: one at most, unless it is a ladder.</summary>
    public async Task<IReadOnlyList<Sequence>> HoldingAsync(Run run, CancellationToken cancellationToken) =>
        await eventStore.LoadAsync<Sequence>(await search.HoldingAsync([run.Id], cancellationToken), cancellationToken);

    /// <summary>A page of sequences, the last declared first.</summary>
    public async Task<OperationResult<SequencePage>> ListAsync(
        Caller caller,
        string? instrument,
        string? after,
        CancellationToken cancellationToken
    )
    {
        await using var session = eventStore.Query();
        IQueryable<Sequence> query = session.Query<Sequence>();
        if (caller.Sites()?.ToArray() is { } sites)
            query = query.Where(sequence => sequence.Site!.IsOneOf(sites));
        if (!string.IsNullOrWhiteSpace(instrument) && Names.IdOf(instrument) is var instrumentId)
            query = query.Where(sequence => sequence.InstrumentId == instrumentId);
        if (!string.IsNullOrEmpty(after))
        {
            if ((await FindAsync(caller, after, cancellationToken)).Value?.CreatedAt is not { } before)
                return Paging.UnknownPlace;
            query = query.Where(sequence => sequence.CreatedAt < before);
        }
        var found = await query
            .OrderByDescending(sequence => sequence.CreatedAt)
            .Take(Paging.Usual + 1)
            .ToListAsync(cancellationToken);
        return new SequencePage(
            [.. found.Take(Paging.Usual).Select(SequenceSummary.Of)],
            found.Count > Paging.Usual ? found[Paging.Usual - 1].Id : null
        );
    }

    /// <summary>The result of the given revision, or else of the current one.</summary>
    public async Task<OperationResult<SequenceResultView>> ResultAsync(
        Sequence sequence,
        int? revision,
        CancellationToken cancellationToken
    ) =>
        sequence.RevisionNumbered(revision ?? sequence.CurrentNumber) is { } found
            ? await contents.ReadAsync<SequenceResultView>(found.Result, cancellationToken)
            : Refusal.NotFound(
                revision is null
                    ? "The sequence has no result yet: its runs are being processed."
                    : $"The sequence has no revision {revision}."
            );

    private async Task<OperationResult<SequenceDetail>> DetailAsync(
        Sequence sequence,
        int? number,
        CancellationToken cancellationToken
    )
    {
        var revision = sequence.RevisionNumbered(number ?? sequence.CurrentNumber);
        if (revision is null && number is not null)
            return Refusal.NotFound($"The sequence has no revision {number}.");
        return await DetailOfAsync(sequence, revision, await RunsAsync(sequence, cancellationToken), cancellationToken);
    }

    /// <param name="runs">What <see cref="RunsAsync"/> gave.</param>
    public async Task<SequenceDetail> DetailOfAsync(
        Sequence sequence,
        SequenceRevision? revision,
        IReadOnlyDictionary<string, Run> runs,
        CancellationToken cancellationToken
    )
    {
        var saved = sequence.DeclarationOf(revision).Plan.BasedOn is { } cited
            ? await contents.SharedAsync<Science.Methods.Method>(cited.Hash, cancellationToken)
            : null;
        return SequenceDetail.Of(sequence, revision, runs, saved);
    }
}
