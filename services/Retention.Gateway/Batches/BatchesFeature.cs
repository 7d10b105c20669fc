using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Retention.Contracts.Api;
using Retention.Contracts.Batches;
using Retention.Contracts.Streams;
using Retention.Gateway.Access;
using Retention.Science.Batches;
using Retention.Store.ReadModels;

namespace Retention.Gateway.Batches;

internal sealed class BatchesFeature : Feature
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
        batches
            .MapGet("", (Caller caller, string? after, BatchReader reader, CancellationToken stop) =>
                reader.ListAsync(caller, after, stop)
            )
            .WithSummary("List batches, the newest first");
        batches
            .MapGet("/{id}", (Caller caller, string id, bool? wait, BatchReader reader, CancellationToken stop) =>
                reader.ViewAsync(caller, id, wait == true, stop).ToResult()
            )
            .WithSummary("Read a batch's progress; with wait=true, once it stands still or after a second");
        batches
            .MapGet(
                "/{id}/differences",
                (
                    Caller caller,
                    string id,
                    string? kind,
                    string? after,
                    int? limit,
                    BatchReader reader,
                    CancellationToken stop
                ) =>
                    reader
                        .FindAsync(caller, id, Permission.Read, stop)
                        .Then(batch => reader.DifferencesAsync(batch, KindOf(kind), after, limit, stop))
                        .ToResult()
            )
            .WithSummary("List the runs whose results differ, the largest difference first");
        batches
            .MapGet(
                "/{id}/differences/counts",
                (Caller caller, string id, BatchReader reader, CancellationToken stop) =>
                    reader
                        .FindAsync(caller, id, Permission.Read, stop)
                        .Then(batch => reader.CountsAsync(batch, stop))
                        .ToResult()
            )
            .WithSummary("Count the runs that have each kind of difference");
        batches
            .MapGet("/{id}/differences.{ending}", ExportAsync)
            .WithSummary("Download all differences as csv or xlsx");
        batches
            .MapGet(
                "/{id}/problems",
                (Caller caller, string id, string? after, int? limit, BatchReader reader, CancellationToken stop) =>
                    reader
                        .FindAsync(caller, id, Permission.Read, stop)
                        .Then(batch => reader.ProblemsAsync(batch, after, limit, stop))
                        .ToResult()
            )
            .WithSummary("List the runs that failed or were skipped");
        batches
            .MapGet(
                "/{id}/history",
                (Caller caller, string id, BatchReader reader, History history, CancellationToken stop) =>
                    reader.FindAsync(caller, id, Permission.Read, stop).ToHistory(history, stop)
            )
            .WithSummary("Read a batch's audit trail");
    }

    private static void MapChanging(RouteGroupBuilder batches)
    {
        batches
            .MapPost("", (Caller caller, Reprocess request, BatchOrders orders, CancellationToken stop) =>
                orders.ReprocessAsync(caller, request, stop).ToResult()
            )
            .WithSummary("Reprocess runs, or preview that");
        batches
            .MapPost(
                "/{id}/apply",
                (Caller caller, string id, BatchCommand command, BatchOrders orders, CancellationToken stop) =>
                    orders.ApplyAsync(caller, id, command, stop).ToResult()
            )
            .WithSummary("Apply a preview, as a new batch");
        batches
            .MapPost(
                "/{id}/revert",
                (Caller caller, string id, BatchCommand command, BatchOrders orders, CancellationToken stop) =>
                    orders.RevertAsync(caller, id, command, stop).ToResult()
            )
            .WithSummary("Revert a batch, by a new one");
        batches
            .MapPost(
                "/{id}/pause",
                (Caller caller, string id, BatchCommand command, BatchControl control, CancellationToken stop) =>
                    control.PauseAsync(caller, id, command, stop).ToResult()
            )
            .WithSummary("Pause a batch");
        batches
            .MapPost(
                "/{id}/resume",
                (Caller caller, string id, BatchCommand command, BatchControl control, CancellationToken stop) =>
                    control.ResumeAsync(caller, id, command, stop).ToResult()
            )
            .WithSummary("Resume a batch");
        batches
            .MapPost(
                "/{id}/cancel",
                (Caller caller, string id, BatchCommand command, BatchControl control, CancellationToken stop) =>
                    control.CancelAsync(caller, id, command, stop).ToResult()
            )
            .WithSummary("Cancel a batch");
    }

    private static void MapImporting(RouteGroupBuilder imports)
    {
        imports
            .MapPost("", (Caller caller, BeginImport request, Imports importer, CancellationToken stop) =>
                importer.BeginAsync(caller, request, stop).ToResult()
            )
            .WithSummary("Begin a bulk import, or go on with an unfinished one");
        imports
            .MapPost(
                "/{id}/known",
                (Caller caller, string id, FileHashes files, Imports importer, CancellationToken stop) =>
                    importer.KnownAsync(caller, id, files, stop).ToResult()
            )
            .WithSummary("Ask which files need not be sent");
        imports
            .MapPost("/{id}/files", AddFileAsync)
            .TakesFiles()
            .WithSummary("Add a file, in the form that submits a run");
        imports
            .MapPost("/{id}/close", (Caller caller, string id, BatchControl control, CancellationToken stop) =>
                control.CloseAsync(caller, id, stop).ToResult()
            )
            .WithSummary("Say that all files are sent");
    }

    private static DifferenceKind? KindOf(string? text) => ClientJson.Choice<DifferenceKind>("kind", text);

    private static async Task<IResult> ExportAsync(
        Caller caller,
        string id,
        string ending,
        string? kind,
        BatchReader reader,
        DifferenceExport export,
        CancellationToken stop
    )
    {
        var batch = await reader.FindAsync(caller, id, Permission.Read, stop);
        return batch.IsRefused
            ? batch.Refusal.ToProblem()
            : await export.ExportAsync(batch.Value, ending, KindOf(kind), stop);
    }

    private static async Task<Results<Ok<Receipt>, ProblemHttpResult>> AddFileAsync(
        Caller caller,
        string id,
        IFormFile file,
        IFormFileCollection files,
        [FromForm] string submission,
        Imports importer,
        CancellationToken stop
    ) =>
        await importer
            .AddAsync(
                caller,
                id,
                await file.ReadAsync(files, stop),
                ClientJson.Parse<Submission>(nameof(submission), submission),
                stop
            )
            .ToResult();
}
