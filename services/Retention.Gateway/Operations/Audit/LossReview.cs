using Retention.Contracts.Audit;
using Retention.Contracts.Streams;
using Retention.Gateway.Operations.Access;
using Retention.Store.Events;

namespace Retention.Gateway.Operations.Audit;

/// <summary>Lists what failovers and restores have lost, and lets an administrator accept it.</summary>
internal sealed class LossReview(EventStore eventStore, AuditClient audit)
{
    public async Task<OperationResult<LossList>> ListAsync(Caller caller, CancellationToken cancellationToken)
    {
        if (caller.Check(Permission.Audit, null) is { } refusal)
            return refusal;
        return await AuditClient.RefuseIfUnavailableAsync<LossList>(async () =>
        {
            // So that a loss that has only just happened is listed too.
            await audit.TakeCheckpointAsync(cancellationToken);
            var views = new List<LossView>();
            foreach (
                var known in (await eventStore.LoadAsync<AuditKey>(AuditKey.Only, cancellationToken))?.Losses ?? []
            )
                views.Add(await ViewAsync(known, cancellationToken));
            return new LossList(views);
        });
    }

    public async Task<OperationResult<LossList>> AcceptAsync(
        Caller caller,
        AcceptLoss request,
        CancellationToken cancellationToken
    )
    {
        if ((caller.Check(Permission.Administer, null) ?? Refusal.UnlessExplained(request.Reason)) is { } refusal)
            return refusal;
        return await AuditClient.RefuseIfUnavailableAsync<LossList>(async () =>
        {
            var chain = await audit.AskAsync<SignLossAcceptance, ChainState>(
                new(request.Number, caller.Actor, request.Reason.Trim()),
                cancellationToken
            );
            if (chain.Problem is not null)
                return Refusal.Conflict(chain.Problem);
            return await ListAsync(caller, cancellationToken);
        });
    }

    private async Task<LossView> ViewAsync(KnownLoss known, CancellationToken cancellationToken)
    {
        var loss = known.Loss;
        var line = await audit.ReadAsync(loss.Number, loss.Number, cancellationToken).SingleAsync(cancellationToken);
        var heads = SignedCheckpoint.Parse(line) is ({ } signed, { Loss: not null }) ? signed.Heads : [];
        var streams = heads.SelectMany(text => StreamHead.ParseAll(text ?? "")).Select(head => head.Stream).Distinct();
        return new LossView(
            loss.Number,
            loss.Since,
            known.NoticedAt,
            loss.Streams,
            [.. streams.Order(StringComparer.Ordinal).Take(LossView.MaxStreams)],
            known.Acceptance
        );
    }
}
