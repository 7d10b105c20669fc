using Retention.Contracts.Sequences;
using Retention.Contracts.Streams;
using Retention.Gateway.Access;
using Retention.Store.ReadModels;

namespace Retention.Gateway.Sequences;

internal sealed class SequencesFeature : Feature
{
    public override void AddServices(WebApplicationBuilder builder) =>
        builder.Services.AddSingleton<SequenceReader>().AddSingleton<SequenceIntake>();

    public override void Map(RouteGroupBuilder api, IEndpointRouteBuilder root)
    {
        var sequences = api.MapGroup("/sequences").WithTags("Sequences");
        sequences
            .MapPost("", (Caller caller, DeclareSequence request, SequenceIntake intake, CancellationToken stop) =>
                intake.DeclareAsync(caller, request, stop).ToResult(SequenceSummary.Of)
            )
            .Requires(Permission.Submit)
            .WithSummary("Join submitted runs into a sequence, or with a reason revise the one that they are in");
        sequences
            .MapGet(
                "",
                (Caller caller, string? instrument, string? after, SequenceReader reader, CancellationToken stop) =>
                    reader.ListAsync(caller, instrument, after, stop).ToResult()
            )
            .Requires(Permission.Read)
            .WithSummary("List sequences, the last declared first");
        sequences
            .MapGet("/{id}", (Caller caller, string id, bool? wait, SequenceReader reader, CancellationToken stop) =>
                reader.DetailAsync(caller, id, wait == true, stop).ToResult()
            )
            .Requires(Permission.Read)
            .WithSummary("Read a sequence; with wait=true, once nothing is pending or after 25 seconds");
        sequences
            .MapGet(
                "/{id}/result",
                (Caller caller, string id, int? revision, SequenceReader reader, CancellationToken stop) =>
                    reader
                        .FindAsync(caller, id, stop)
                        .Then(sequence => reader.ResultAsync(sequence, revision, stop))
                        .ToResult()
            )
            .Requires(Permission.Read)
            .WithSummary("Read the amounts, calibration lines and verdicts of the latest revision, or of one");
        sequences
            .MapGet(
                "/{id}/history",
                (Caller caller, string id, SequenceReader reader, History history, CancellationToken stop) =>
                    reader.FindAsync(caller, id, stop).ToHistory(history, stop)
            )
            .Requires(Permission.Read)
            .WithSummary("Read a sequence's audit trail");
    }
}
