using Microsoft.AspNetCore.Http.HttpResults;
using Retention.Contracts.Api;
using Retention.Contracts.Sequences;
using Retention.Contracts.Streams;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Sequences;
using Retention.Gateway.Web;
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
            .MapPost("", DeclareAsync)
            .Requires(Permission.Submit)
            .WithSummary("Join submitted runs into a sequence, or with a reason revise the one that they are in");
        sequences
            .MapGet("", ListAsync)
            .Requires(Permission.Read)
            .WithSummary("List sequences, the last declared first");
        sequences
            .MapGet("/{id}", ReadAsync)
            .Requires(Permission.Read)
            .WithSummary("Read a sequence; with wait=true, once nothing is pending or after 25 seconds");
        sequences
            .MapGet("/{id}/result", ReadResultAsync)
            .Requires(Permission.Read)
            .WithSummary("Read the amounts, calibration lines and verdicts of the latest revision, or of one");
        sequences
            .MapGet("/{id}/history", ReadHistoryAsync)
            .Requires(Permission.Read)
            .WithSummary("Read a sequence's audit trail");
    }

    private static Task<Results<Ok<SequenceSummary>, ProblemHttpResult>> DeclareAsync(
        Caller caller,
        DeclareSequence request,
        SequenceSubmission submitter,
        CancellationToken cancellationToken
    ) => submitter.DeclareAsync(caller, request, cancellationToken).ToResult(SequenceSummary.Of);

    private static Task<Results<Ok<SequencePage>, ProblemHttpResult>> ListAsync(
        Caller caller,
        string? instrument,
        string? after,
        SequenceReader reader,
        CancellationToken cancellationToken
    ) => reader.ListAsync(caller, instrument, after, cancellationToken).ToResult();

    private static Task<Results<Ok<SequenceDetail>, ProblemHttpResult>> ReadAsync(
        Caller caller,
        string id,
        bool? wait,
        SequenceReader reader,
        CancellationToken cancellationToken
    ) => reader.DetailAsync(caller, id, wait == true, cancellationToken).ToResult();

    private static Task<Results<Ok<SequenceResultView>, ProblemHttpResult>> ReadResultAsync(
        Caller caller,
        string id,
        int? revision,
        SequenceReader reader,
        CancellationToken cancellationToken
    ) =>
        reader
            .FindAsync(caller, id, cancellationToken)
            .Then(sequence => reader.ResultAsync(sequence, revision, cancellationToken))
            .ToResult();

    private static Task<Results<Ok<HistoryPage>, ProblemHttpResult>> ReadHistoryAsync(
        Caller caller,
        string id,
        SequenceReader reader,
        History history,
        CancellationToken cancellationToken
    ) => reader.FindAsync(caller, id, cancellationToken).ToHistory(history, cancellationToken);
}
