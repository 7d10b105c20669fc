using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Retention.Contracts.Api;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Runs;
using Retention.Gateway.Web;
using Retention.Science.Analysis;
using Retention.Science.Identification;
using Retention.Store.Content;
using Retention.Store.Events;

namespace Retention.Gateway.Api;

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
    int? Limit,
    bool? OlderIntegrator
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
            OlderIntegrator = OlderIntegrator,
        };
}

internal sealed class RunsEndpoints : EndpointGroup
{
    public override void AddServices(WebApplicationBuilder builder) =>
        builder
            .Services.AddSingleton<RunReader>()
            .AddSingleton<MissingRunReader>()
            .AddSingleton<RecipeResolver>()
            .AddSingleton<RunSubmission>()
            .AddSingleton<LadderPreviewer>();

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
        runs.MapGet("", ListAsync).Requires(Permission.Read).WithSummary("List runs, the last acquired first");
        runs.MapPost("/missing", FindMissingAsync)
            .Requires(Permission.Submit)
            .WithSummary("Find which of an instrument's acknowledged runs the server lacks, as after a restore");
        runs.MapGet("/{id}", ReadAsync)
            .Requires(Permission.Read)
            .WithSummary("Read a run; with wait=true, once nothing is pending or after 25 seconds");
        runs.MapGet("/{id}/result", ReadResultAsync)
            .Requires(Permission.Read)
            .WithSummary("Read the current result, or that of one revision");
        runs.MapGet("/{id}/history", ReadHistoryAsync)
            .Requires(Permission.Read)
            .WithSummary("Read a run's audit trail");
        runs.MapGet("/{id}/raw", RawAsync)
            .Requires(Permission.Read)
            .WithSummary("Download the file as it was received");

        var attachments = api.MapGroup("/attachments").WithTags("Runs").Requires(Permission.Submit);
        attachments
            .MapPost("/libraries", AttachLibraryAsync)
            .TakesFiles()
            .WithSummary("Upload a library for recipes to cite by its hash");
        attachments
            .MapPost("/files", AttachFileAsync)
            .TakesFiles()
            .WithSummary("Upload a blank run for recipes to cite");
    }

    private static Task<Results<Ok<RunPage>, ProblemHttpResult>> ListAsync(
        Caller caller,
        [AsParameters] RunQuery query,
        RunReader reader,
        CancellationToken cancellationToken
    ) => reader.ListAsync(caller, query.Filter(), query.After, query.Limit, cancellationToken).ToResult();

    private static Task<Results<Ok<MissingRuns>, ProblemHttpResult>> FindMissingAsync(
        Caller caller,
        FindMissingRuns request,
        MissingRunReader reader,
        CancellationToken cancellationToken
    ) => reader.FindAsync(caller, request, cancellationToken).ToResult();

    private static Task<Results<Ok<RunDetail>, ProblemHttpResult>> ReadAsync(
        Caller caller,
        string id,
        bool? wait,
        RunReader reader,
        CancellationToken cancellationToken
    ) =>
        (
            wait == true
                ? reader.SettledAsync(caller, id, cancellationToken)
                : reader.FindAsync(caller, id, Permission.Read, cancellationToken)
        ).ToResult(RunDetail.Of);

    private static Task<Results<Ok<RunResult>, ProblemHttpResult>> ReadResultAsync(
        Caller caller,
        string id,
        int? revision,
        RunReader reader,
        CancellationToken cancellationToken
    ) =>
        reader
            .FindAsync(caller, id, Permission.Read, cancellationToken)
            .Then(run => reader.ResultAsync(run, revision, cancellationToken))
            .ToResult();

    private static Task<Results<Ok<HistoryPage>, ProblemHttpResult>> ReadHistoryAsync(
        Caller caller,
        string id,
        RunReader reader,
        History history,
        CancellationToken cancellationToken
    ) => reader.FindAsync(caller, id, Permission.Read, cancellationToken).ToHistory(history, cancellationToken);

    private static Task<Reference> AttachLibraryAsync(
        Caller caller,
        Library library,
        RecipeResolver recipes,
        CancellationToken cancellationToken
    ) => recipes.AttachAsync(caller, library, cancellationToken);

    private static async Task<StoredFile> AttachFileAsync(
        Caller caller,
        IFormFile file,
        HttpContext http,
        RecipeResolver recipes,
        CancellationToken cancellationToken
    ) => await recipes.AttachAsync(caller, await file.ReadAsync(http), cancellationToken);

    private static async Task<Results<Ok<Receipt>, ProblemHttpResult>> SubmitAsync(
        Caller caller,
        IFormFile file,
        IFormFileCollection files,
        HttpContext http,
        [FromForm] string submission,
        RunSubmission submitter,
        CancellationToken cancellationToken
    ) =>
        await submitter
            .SubmitAsync(
                caller,
                await file.ReadAsync(files, http),
                ClientJson.Parse<Submission>(nameof(submission), submission),
                cancellationToken
            )
            .ToResult();

    private static async Task<Results<FileStreamHttpResult, ProblemHttpResult>> RawAsync(
        Caller caller,
        string id,
        RunReader reader,
        ContentStore contents,
        CancellationToken cancellationToken
    )
    {
        var run = await reader.FindAsync(caller, id, Permission.Read, cancellationToken);
        return run.IsRefused
            ? run.Refusal.ToProblem()
            : TypedResults.File(
                await contents.OpenStreamAsync(run.Value.File, cancellationToken),
                null,
                run.Value.File.Name
            );
    }
}
