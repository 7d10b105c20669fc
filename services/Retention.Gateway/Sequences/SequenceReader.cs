using Marten;
using Retention.Contracts.Runs;
using Retention.Contracts.Sequences;
using Retention.Contracts.Streams;
using Retention.Gateway.Access;
using Retention.Store.Content;
using Retention.Store.Journaling;

namespace Retention.Gateway.Sequences;

/// <summary>Shows a caller the sequences of their sites.</summary>
internal sealed class SequenceReader(Journal journal, ContentStore contents, TimeProvider clock)
{
    public async Task<Answer<Sequence>> FindAsync(Caller caller, string id, CancellationToken cancellation) =>
        caller.Admit(
            await journal.LoadAsync<Sequence>(Names.IdOf(id), cancellation),
            Permission.Read,
            $"sequence {id}"
        );

    /// <param name="wait">Whether to answer only once nothing is pending, or when patience ends.</param>
    public Task<Answer<SequenceDetail>> DetailAsync(
        Caller caller,
        string id,
        bool wait,
        CancellationToken cancellation
    ) =>
        clock.UntilAsync(
            () =>
                FindAsync(caller, id, cancellation)
                    .Then<Sequence, SequenceDetail>(async sequence =>
                        SequenceDetail.Of(
                            sequence,
                            sequence.InOrder(await journal.LoadAsync<Run>(sequence.RunIds, cancellation))
                        )
                    ),
            detail => !wait || !detail.Sequence.IsPending,
            Waiting.Longest,
            cancellation
        );

    /// <summary>A page of sequences, the last declared first.</summary>
    public async Task<Answer<SequencePage>> ListAsync(
        Caller caller,
        string? instrument,
        string? after,
        CancellationToken cancellation
    )
    {
        await using var session = journal.Query();
        IQueryable<Sequence> query = session.Query<Sequence>();
        if (caller.Sites()?.ToArray() is { } sites)
            query = query.Where(sequence => sequence.Site!.IsOneOf(sites));
        if (!string.IsNullOrWhiteSpace(instrument) && Names.IdOf(instrument) is var instrumentId)
            query = query.Where(sequence => sequence.InstrumentId == instrumentId);
        if (!string.IsNullOrEmpty(after))
        {
            if ((await FindAsync(caller, after, cancellation)).Value?.CreatedAt is not { } before)
                return Paging.UnknownPlace;
            query = query.Where(sequence => sequence.CreatedAt < before);
        }
        var found = await query
            .OrderByDescending(sequence => sequence.CreatedAt)
            .Take(Paging.Usual + 1)
            .ToListAsync(cancellation);
        return new SequencePage(
            [.. found.Take(Paging.Usual).Select(SequenceSummary.Of)],
            found.Count > Paging.Usual ? found[Paging.Usual - 1].Id : null
        );
    }

    /// <summary>The result of the given revision, or else of the latest.</summary>
    public async Task<Answer<SequenceResultView>> ResultAsync(
        Sequence sequence,
        int? revision,
        CancellationToken cancellation
    ) =>
        sequence.Revisions.ElementAtOrDefault((revision ?? sequence.Revisions.Count) - 1) is { } found
            ? await contents.ReadAsync<SequenceResultView>(found.Result, cancellation)
            : Refusal.NotFound(
                revision is null
                    ? "The sequence has no result yet: its runs are being processed."
                    : $"The sequence has no revision {revision}."
            );
}
