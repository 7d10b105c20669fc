using Retention.Contracts.Sequences;
using Retention.Contracts.Streams;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Sequences;
using Retention.Store.Events;

namespace Retention.Gateway.Api;

internal sealed class SequencesEndpoints : EndpointGroup
{
    public override void AddServices(WebApplicationBuilder builder) =>
        builder.Services.AddSingleton<SequenceReader>().AddSingleton<SequenceSubmission>();

    public override void Map(RouteGroupBuilder api, IEndpointRouteBuilder root)
    {
        var sequences = api.MapGroup("/sequences").WithTags("Sequences");
        sequences
            .MapPost(
                "",
                (
                    Caller caller,
                    DeclareSequence request,
                    SequenceSubmission intake,
                    CancellationToken cancellationToken
                ) => intake.DeclareAsync(caller, request, cancellationToken).ToResult(SequenceSummary.Of)
            )
            .Requires(Permission.Submit)
            .WithSummary("Join submitted runs into a sequence, or with a reason revise the one that they are in");
        sequences
            .MapGet(
                "",
                (
                    Caller caller,
                    string? instrument,
                    string? after,
                    SequenceReader reader,
                    CancellationToken cancellationToken
                ) => reader.ListAsync(caller, instrument, after, cancellationToken).ToResult()
            )
            .Requires(Permission.Read)
            .WithSummary("List sequences, the last declared first");
        sequences
            .MapGet(
                "/{id}",
                (Caller caller, string id, bool? wait, SequenceReader reader, CancellationToken cancellationToken) =>
                    reader.DetailAsync(caller, id, wait == true, cancellationToken).ToResult()
            )
            .Requires(Permission.Read)
            .WithSummary("Read a sequence; with wait=true, once nothing is pending or after 25 seconds");
        sequences
            .MapGet(
                "/{id}/result",
                (Caller caller, string id, int? revision, SequenceReader reader, CancellationToken cancellationToken) =>
                    reader
                        .FindAsync(caller, id, cancellationToken)
                        .Then(sequence => reader.ResultAsync(sequence, revision, cancellationToken))
                        .ToResult()
            )
            .Requires(Permission.Read)
            .WithSummary("Read the amounts, calibration lines and verdicts of the latest revision, or of one");
        sequences
            .MapGet(
                "/{id}/history",
                (
                    Caller caller,
                    string id,
                    SequenceReader reader,
                    History history,
                    CancellationToken cancellationToken
                ) => reader.FindAsync(caller, id, cancellationToken).ToHistory(history, cancellationToken)
            )
            .Requires(Permission.Read)
            .WithSummary("Read a sequence's audit trail");
    }
}
