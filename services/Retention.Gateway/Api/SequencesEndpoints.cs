using Microsoft.AspNetCore.Http.HttpResults;
using Retention.Contracts.Api;
using Retention.Contracts.Sequences;
using Retention.Contracts.Streams;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Runs;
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
            .WithSummary(
                "Read a sequence's current revision, or one; with wait=true, "
                    + "once nothing is pending or after 25 seconds"
            );
        sequences
            .MapGet("/{id}/result", ReadResultAsync)
            .Requires(Permission.Read)
            .WithSummary("Read the amounts, calibration lines and verdicts of the current revision, or of one");
        sequences
            .MapPost("/{id}/signatures", SignAsync)
            .Requires(Permission.Change | Permission.Review)
            .WithSummary("Sign a revision as a whole");
        sequences
            .MapPost("/{id}/decline", DeclineAsync)
            .Requires(Permission.Review)
            .WithSummary("Keep the approved revision in place of a later one");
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
        int? revision,
        bool? wait,
        SequenceReader reader,
        CancellationToken cancellationToken
    ) => reader.DetailAsync(caller, id, revision, wait == true, cancellationToken).ToResult();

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

    private static Task<Results<Ok<SequenceSigningOutcome>, ProblemHttpResult>> SignAsync(
        Caller caller,
        string id,
        SignRevision request,
        Signing signing,
        CancellationToken cancellationToken
    ) => signing.SignSequenceAsync(caller, id, request, cancellationToken).ToResult();

    private static Task<Results<Ok<SequenceSummary>, ProblemHttpResult>> DeclineAsync(
        Caller caller,
        string id,
        DeclineRevision request,
        SequenceSubmission submitter,
        CancellationToken cancellationToken
    ) => submitter.DeclineAsync(caller, id, request, cancellationToken).ToResult(SequenceSummary.Of);

    private static Task<Results<Ok<HistoryPage>, ProblemHttpResult>> ReadHistoryAsync(
        Caller caller,
        string id,
        SequenceReader reader,
        History history,
        CancellationToken cancellationToken
    ) => reader.FindAsync(caller, id, cancellationToken).ToHistory(history, cancellationToken);
}
