using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Retention.Contracts.Api;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Gateway.Access;
using Retention.Science.Identification;
using Retention.Store.Content;
using Retention.Store.ReadModels;

namespace Retention.Gateway.Runs;

/// <summary>The query of a list of runs.</summary>
internal sealed record RunQuery(
    string? Site,
    string? Instrument,
    string? Method,
    string? Sample,
    string? Search,
    string? Status,
    DateTimeOffset? From,
    DateTimeOffset? To,
    string? After,
    int? Limit
)
{
    public RunFilter Filter() =>
        new()
        {
            Site = Site,
            Instrument = Instrument,
            Method = Method,
            Sample = Sample,
            Search = Search,
            Status = ClientJson.Choice<RunStatus>("status", Status),
            From = From,
            To = To,
        };
}

internal sealed class RunsFeature : Feature
{
    public override void AddServices(WebApplicationBuilder builder) =>
        builder.Services.AddSingleton<RunReader>().AddSingleton<Recipes>().AddSingleton<Intake>();

    public override void Map(RouteGroupBuilder api, IEndpointRouteBuilder root)
    {
        var runs = api.MapGroup("/runs").WithTags("Runs");
        runs.MapPost("", SubmitAsync)
            .TakesFiles()
            .Requires(Permission.Submit)
            .WithSummary("Submit a file")
            .WithDescription(
                "A multipart form: 'file', any 'companion' files such as the vendor's report, and 'submission' as JSON."
            );
        runs.MapGet("", (Caller caller, [AsParameters] RunQuery query, RunReader reader, CancellationToken stop) =>
                reader.ListAsync(caller, query.Filter(), query.After, query.Limit, stop).ToResult()
            )
            .Requires(Permission.Read)
            .WithSummary("List runs, the last acquired first");
        runs.MapGet("/{id}", (Caller caller, string id, bool? wait, RunReader reader, CancellationToken stop) =>
                (
                    wait == true
                        ? reader.SettledAsync(caller, id, stop)
                        : reader.FindAsync(caller, id, Permission.Read, stop)
                ).ToResult(RunDetail.Of)
            )
            .Requires(Permission.Read)
            .WithSummary("Read a run; with wait=true, once nothing is pending or after 25 seconds");
        runs.MapGet(
                "/{id}/result",
                (Caller caller, string id, int? revision, RunReader reader, CancellationToken stop) =>
                    reader
                        .FindAsync(caller, id, Permission.Read, stop)
                        .Then(run => reader.ResultAsync(run, revision, stop))
                        .ToResult()
            )
            .Requires(Permission.Read)
            .WithSummary("Read the current result, or that of one revision");
        runs.MapGet(
                "/{id}/history",
                (Caller caller, string id, RunReader reader, History history, CancellationToken stop) =>
                    reader.FindAsync(caller, id, Permission.Read, stop).ToHistory(history, stop)
            )
            .Requires(Permission.Read)
            .WithSummary("Read a run's audit trail");
        runs.MapGet("/{id}/raw", RawAsync)
            .Requires(Permission.Read)
            .WithSummary("Download the file as it was received");

        var attachments = api.MapGroup("/attachments").WithTags("Runs").Requires(Permission.Submit);
        attachments
            .MapPost("/libraries", (Caller caller, Library library, Recipes recipes, CancellationToken stop) =>
                recipes.AttachAsync(caller, library, stop)
            )
            .TakesFiles()
            .WithSummary("Upload a library for recipes to cite by its hash");
        attachments
            .MapPost("/files", async (Caller caller, IFormFile file, Recipes recipes, CancellationToken stop) =>
                await recipes.AttachAsync(caller, await file.ReadAsync(stop), stop)
            )
            .TakesFiles()
            .WithSummary("Upload a blank run for recipes to cite");
    }

    private static async Task<Results<Ok<Receipt>, ProblemHttpResult>> SubmitAsync(
        Caller caller,
        IFormFile file,
        IFormFileCollection files,
        [FromForm] string submission,
        Intake intake,
        CancellationToken stop
    ) =>
        await intake
            .SubmitAsync(
                caller,
                await file.ReadAsync(files, stop),
                ClientJson.Parse<Submission>(nameof(submission), submission),
                stop
            )
            .ToResult();

    private static async Task<Results<FileContentHttpResult, ProblemHttpResult>> RawAsync(
        Caller caller,
        string id,
        RunReader reader,
        ContentStore contents,
        CancellationToken stop
    )
    {
        var run = await reader.FindAsync(caller, id, Permission.Read, stop);
        return run.IsRefused
            ? run.Refusal.ToProblem()
            : TypedResults.File(await contents.BytesAsync(run.Value.File.Hash, stop), null, run.Value.File.Name);
    }
}
