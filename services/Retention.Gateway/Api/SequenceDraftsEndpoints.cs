using Microsoft.AspNetCore.Http.HttpResults;
using Retention.Contracts.Sequences;
using Retention.Contracts.Streams;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Sequences;
using Retention.Gateway.Web;

namespace Retention.Gateway.Api;

/// <summary>Sequences that are built from stored runs, and revised with no upload.</summary>
internal sealed class SequenceDraftsEndpoints : EndpointGroup
{
    public override void AddServices(WebApplicationBuilder builder) =>
        builder.Services.AddSingleton<SequenceDrafts>().AddSingleton<RunMatcher>().AddSingleton<SequencePreviewer>();

    public override void Map(RouteGroupBuilder api, IEndpointRouteBuilder root)
    {
        var sequences = api.MapGroup("/sequences").WithTags("Sequences");
        sequences
            .MapPost("/from-runs", CreateAsync)
            .Requires(Permission.Submit)
            .WithSummary("Make a new sequence of stored runs, and process them with its method");
        sequences
            .MapPost("/preview", PreviewNewAsync)
            .Requires(Permission.Change)
            .WithSummary("Compute what a new sequence of stored runs would give; nothing is stored");
        sequences
            .MapGet("/{id}/draft", ReadDraftAsync)
            .Requires(Permission.Read)
            .WithSummary("Read the table and method last submitted, in the form in which a revision takes them");
        sequences
            .MapPost("/{id}/revisions", ReviseAsync)
            .Requires(Permission.Change)
            .WithSummary("Change a sequence's name, table or method, with a reason; what is not given stays");
        sequences
            .MapPost("/{id}/preview", PreviewAsync)
            .Requires(Permission.Change)
            .WithSummary("Compute what a change to a sequence would give; nothing is stored");
    }

    private static Task<Results<Ok<SequenceReceipt>, ProblemHttpResult>> CreateAsync(
        Caller caller,
        SequenceDraft draft,
        SequenceDrafts drafts,
        CancellationToken cancellationToken
    ) => SaveAsync(caller, null, draft, drafts, cancellationToken).ToResult();

    private static Task<Results<Ok<SequenceReceipt>, ProblemHttpResult>> ReviseAsync(
        Caller caller,
        string id,
        SequenceDraft draft,
        SequenceDrafts drafts,
        CancellationToken cancellationToken
    ) => SaveAsync(caller, id, draft, drafts, cancellationToken).ToResult();

    private static Task<Results<Ok<SequencePreview>, ProblemHttpResult>> PreviewNewAsync(
        Caller caller,
        SequenceDraft draft,
        SequenceDrafts drafts,
        SequencePreviewer previewer,
        CancellationToken cancellationToken
    ) => ComputeAsync(drafts.ResolveAsync(caller, null, draft, [], cancellationToken), previewer, cancellationToken);

    private static Task<Results<Ok<SequencePreview>, ProblemHttpResult>> PreviewAsync(
        Caller caller,
        string id,
        SequenceDraft draft,
        SequenceDrafts drafts,
        SequencePreviewer previewer,
        CancellationToken cancellationToken
    ) => ComputeAsync(drafts.ResolveAsync(caller, id, draft, [], cancellationToken), previewer, cancellationToken);

    private static Task<Results<Ok<SequenceDraft>, ProblemHttpResult>> ReadDraftAsync(
        Caller caller,
        string id,
        SequenceReader reader,
        CancellationToken cancellationToken
    ) => reader.FindAsync(caller, id, cancellationToken).ToResult(SequenceDraft.Of);

    private static Task<Results<Ok<SequencePreview>, ProblemHttpResult>> ComputeAsync(
        Task<OperationResult<ResolvedDraft>> resolving,
        SequencePreviewer previewer,
        CancellationToken cancellationToken
    ) =>
        resolving
            .Then<ResolvedDraft, SequencePreview>(async draft => await previewer.PreviewAsync(draft, cancellationToken))
            .ToResult();

    private static async Task<OperationResult<SequenceReceipt>> SaveAsync(
        Caller caller,
        string? id,
        SequenceDraft draft,
        SequenceDrafts drafts,
        CancellationToken cancellationToken
    )
    {
        var resolved = await drafts.ResolveAsync(caller, id, draft, [], cancellationToken);
        if (resolved.IsRefused)
            return resolved.Refusal;
        var saved = await drafts.SaveAsync(caller, resolved.Value, draft.Reason, cancellationToken);
        return saved.Select(sequence => new SequenceReceipt(SequenceSummary.Of(sequence), resolved.Value.Warnings));
    }
}
