using MassTransit;
using Retention.Contracts.Audit;
using Retention.Hosting.Audit;

namespace Retention.Audit;

internal sealed class AuditRequestConsumer(CheckpointSigner signer, AuditFolder folder)
    : IConsumer<TakeCheckpoint>,
        IConsumer<AdoptKey>,
        IConsumer<SignLossAcceptance>,
        IConsumer<ReadCheckpoints>,
        IConsumer<SignExport>
{
    // Well below what a broker takes in one message.
    private const int CharactersInOneAnswer = 1 << 20;
    private const int LinesInOneAnswer = 2000;

    public async Task Consume(ConsumeContext<TakeCheckpoint> context) =>
        await context.RespondAsync(await signer.TakeCheckpointAsync(context.CancellationToken));

    public async Task Consume(ConsumeContext<AdoptKey> context) =>
        await context.RespondAsync(await signer.AdoptKeyAsync(context.Message, context.CancellationToken));

    public async Task Consume(ConsumeContext<SignLossAcceptance> context) =>
        await context.RespondAsync(await signer.AcceptLossAsync(context.Message, context.CancellationToken));

    public async Task Consume(ConsumeContext<SignExport> context) =>
        await context.RespondAsync(await signer.SignAsync(context.Message, context.CancellationToken));

    public Task Consume(ConsumeContext<ReadCheckpoints> context)
    {
        var lines = new List<string>();
        var size = 0;
        foreach (var line in folder.Read(context.Message.First, context.Message.Last).Take(LinesInOneAnswer))
        {
            lines.Add(line);
            if ((size += line.Length) > CharactersInOneAnswer)
                break;
        }
        return context.RespondAsync(new CheckpointLines(lines));
    }
}
