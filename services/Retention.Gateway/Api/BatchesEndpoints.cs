using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Retention.Contracts.Api;
using Retention.Contracts.Batches;
using Retention.Contracts.Streams;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Batches;
using Retention.Gateway.Web;
using Retention.Science.Batches;
using Retention.Store.Events;

namespace Retention.Gateway.Api;

internal sealed class BatchesEndpoints : EndpointGroup
{
    public override void AddServices(WebApplicationBuilder builder) =>
        builder
            .Services.AddSingleton<BatchReader>()
            .AddSingleton<BatchOrders>()
            .AddSingleton<BatchControl>()
            .AddSingleton<DifferenceExport>()
            .AddSingleton<Imports>();

    public override void Map(RouteGroupBuilder api, IEndpointRouteBuilder root)
    {
        MapReading(api.MapGroup("/batches").WithTags("Batches").Requires(Permission.Read));
        MapChanging(api.MapGroup("/batches").WithTags("Batches").Requires(Permission.Change));
        MapImporting(api.MapGroup("/imports").WithTags("Batches").Requires(Permission.Change));
    }

    private static void MapReading(RouteGroupBuilder batches)
    {
        batches.MapGet("", ListAsync).WithSummary("List batches, the newest first");
        batches
            .MapGet("/{id}", ReadAsync)
            .WithSummary("Read a batch's progress; with wait=true, once it stands still or after a second");
        batches
            .MapGet("/{id}/differences", ListDifferencesAsync)
            .WithSummary("List the runs whose results differ, the largest difference first");
        batches
            .MapGet("/{id}/differences/counts", CountDifferencesAsync)
            .WithSummary("Count the runs that have each kind of difference");
        batches
            .MapGet("/{id}/differences.{ending}", ExportAsync)
            .WithSummary("Download all differences as csv or xlsx");
        batches.MapGet("/{id}/problems", ListProblemsAsync).WithSummary("List the runs that failed or were skipped");
        batches.MapGet("/{id}/history", ReadHistoryAsync).WithSummary("Read a batch's audit trail");
    }

    private static void MapChanging(RouteGroupBuilder batches)
    {
        batches.MapPost("", ReprocessAsync).WithSummary("Reprocess runs, or preview that");
        batches.MapPost("/{id}/apply", ApplyAsync).WithSummary("Apply a preview, as a new batch");
        batches.MapPost("/{id}/revert", RevertAsync).WithSummary("Revert a batch, by a new one");
        batches.MapPost("/{id}/pause", PauseAsync).WithSummary("Pause a batch");
        batches.MapPost("/{id}/resume", ResumeAsync).WithSummary("Resume a batch");
        batches.MapPost("/{id}/cancel", CancelAsync).WithSummary("Cancel a batch");
    }

    private static void MapImporting(RouteGroupBuilder imports)
    {
        imports.MapPost("", BeginImportAsync).WithSummary("Begin a bulk import, or go on with an unfinished one");
        imports.MapPost("/{id}/known", FindKnownFilesAsync).WithSummary("Ask which files need not be sent");
        imports
            .MapPost("/{id}/files", AddFileAsync)
            .TakesFiles()
            .WithSummary("Add a file, in the form that submits a run");
        imports.MapPost("/{id}/close", CloseImportAsync).WithSummary("Say that all files are sent");
    }

    private static Task<BatchPage> ListAsync(
        Caller caller,
        string? after,
        BatchReader reader,
        CancellationToken cancellationToken
    ) => reader.ListAsync(caller, after, cancellationToken);

    private static Task<Results<Ok<BatchView>, ProblemHttpResult>> ReadAsync(
        Caller caller,
        string id,
        bool? wait,
        BatchReader reader,
        CancellationToken cancellationToken
    ) => reader.ViewAsync(caller, id, wait == true, cancellationToken).ToResult();

    private static Task<Results<Ok<BatchRunPage>, ProblemHttpResult>> ListDifferencesAsync(
        Caller caller,
        string id,
        string? kind,
        string? after,
        int? limit,
        BatchReader reader,
        CancellationToken cancellationToken
    ) =>
        reader
            .FindAsync(caller, id, Permission.Read, cancellationToken)
            .Then(batch => reader.DifferencesAsync(batch, KindOf(kind), after, limit, cancellationToken))
            .ToResult();

    private static Task<Results<Ok<DifferenceCounts>, ProblemHttpResult>> CountDifferencesAsync(
        Caller caller,
        string id,
        BatchReader reader,
        CancellationToken cancellationToken
    ) =>
        reader
            .FindAsync(caller, id, Permission.Read, cancellationToken)
            .Then(batch => reader.CountsAsync(batch, cancellationToken))
            .ToResult();

    private static Task<Results<Ok<BatchRunPage>, ProblemHttpResult>> ListProblemsAsync(
        Caller caller,
        string id,
        string? after,
        int? limit,
        BatchReader reader,
        CancellationToken cancellationToken
    ) =>
        reader
            .FindAsync(caller, id, Permission.Read, cancellationToken)
            .Then(batch => reader.ProblemsAsync(batch, after, limit, cancellationToken))
            .ToResult();

    private static Task<Results<Ok<HistoryPage>, ProblemHttpResult>> ReadHistoryAsync(
        Caller caller,
        string id,
        BatchReader reader,
        History history,
        CancellationToken cancellationToken
    ) => reader.FindAsync(caller, id, Permission.Read, cancellationToken).ToHistory(history, cancellationToken);

    private static Task<Results<Ok<BatchView>, ProblemHttpResult>> ReprocessAsync(
        Caller caller,
        Reprocess request,
        BatchOrders orders,
        CancellationToken cancellationToken
    ) => orders.ReprocessAsync(caller, request, cancellationToken).ToResult();

    private static Task<Results<Ok<BatchView>, ProblemHttpResult>> ApplyAsync(
        Caller caller,
        string id,
        BatchCommand command,
        BatchOrders orders,
        CancellationToken cancellationToken
    ) => orders.ApplyAsync(caller, id, command, cancellationToken).ToResult();

    private static Task<Results<Ok<BatchView>, ProblemHttpResult>> RevertAsync(
        Caller caller,
        string id,
        BatchCommand command,
        BatchOrders orders,
        CancellationToken cancellationToken
    ) => orders.RevertAsync(caller, id, command, cancellationToken).ToResult();

    private static Task<Results<Ok<BatchView>, ProblemHttpResult>> PauseAsync(
        Caller caller,
        string id,
        BatchCommand command,
        BatchControl control,
        CancellationToken cancellationToken
    ) => control.PauseAsync(caller, id, command, cancellationToken).ToResult();

    private static Task<Results<Ok<BatchView>, ProblemHttpResult>> ResumeAsync(
        Caller caller,
        string id,
        BatchCommand command,
        BatchControl control,
        CancellationToken cancellationToken
    ) => control.ResumeAsync(caller, id, command, cancellationToken).ToResult();

    private static Task<Results<Ok<BatchView>, ProblemHttpResult>> CancelAsync(
        Caller caller,
        string id,
        BatchCommand command,
        BatchControl control,
        CancellationToken cancellationToken
    ) => control.CancelAsync(caller, id, command, cancellationToken).ToResult();

    private static Task<Results<Ok<BatchView>, ProblemHttpResult>> BeginImportAsync(
        Caller caller,
        BeginImport request,
        Imports importer,
        CancellationToken cancellationToken
    ) => importer.BeginAsync(caller, request, cancellationToken).ToResult();

    private static Task<Results<Ok<FileHashes>, ProblemHttpResult>> FindKnownFilesAsync(
        Caller caller,
        string id,
        FileHashes files,
        Imports importer,
        CancellationToken cancellationToken
    ) => importer.KnownAsync(caller, id, files, cancellationToken).ToResult();

    private static Task<Results<Ok<BatchView>, ProblemHttpResult>> CloseImportAsync(
        Caller caller,
        string id,
        BatchControl control,
        CancellationToken cancellationToken
    ) => control.CloseAsync(caller, id, cancellationToken).ToResult();

    private static DifferenceKind? KindOf(string? text) => ClientJson.Choice<DifferenceKind>("kind", text);

    private static async Task<IResult> ExportAsync(
        Caller caller,
        string id,
        string ending,
        string? kind,
        BatchReader reader,
        DifferenceExport export,
        CancellationToken cancellationToken
    )
    {
        var batch = await reader.FindAsync(caller, id, Permission.Read, cancellationToken);
        return batch.IsRefused
            ? batch.Refusal.ToProblem()
            : await export.ExportAsync(batch.Value, ending, KindOf(kind), cancellationToken);
    }

    private static async Task<Results<Ok<Receipt>, ProblemHttpResult>> AddFileAsync(
        Caller caller,
        string id,
        IFormFile file,
        IFormFileCollection files,
        HttpContext http,
        [FromForm] string submission,
        Imports importer,
        CancellationToken cancellationToken
    ) =>
        await importer
            .AddAsync(
                caller,
                id,
                await file.ReadAsync(files, http),
                ClientJson.Parse<Submission>(nameof(submission), submission),
                cancellationToken
            )
            .ToResult();
}
