using Microsoft.AspNetCore.Http.HttpResults;
using Retention.Contracts.Api;
using Retention.Contracts.Streams;
using Retention.Contracts.Studies;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Studies;
using Retention.Gateway.Web;
using Retention.Science.Studies.Prediction;
using Retention.Store.Content;
using Retention.Store.Events;

namespace Retention.Gateway.Api;

internal sealed class StudiesEndpoints : EndpointGroup
{
    public override void AddServices(WebApplicationBuilder builder) =>
        builder
            .Services.AddSingleton<StudyReader>()
            .AddSingleton<StudyChanges>()
            .AddSingleton<StudyPublisher>()
            .AddSingleton<MethodDevelopment>();

    public override void Map(RouteGroupBuilder api, IEndpointRouteBuilder root)
    {
        var studies = api.MapGroup("/studies").WithTags("Studies");
        MapReading(studies.MapGroup("").Requires(Permission.Read));
        MapChanging(studies.MapGroup("").Requires(Permission.Change));
    }

    private static void MapReading(RouteGroupBuilder studies)
    {
        studies.MapGet("", ListAsync).WithSummary("List studies");
        studies
            .MapGet("/{name}", ReadAsync)
            .WithSummary("Read a study; with wait=true, once it is up to date or after 25 seconds");
        studies
            .MapGet("/{name}/result", ReadFitAsync)
            .WithSummary("Read the latest fit, or the given one, with the revisions that it used");
        studies.MapGet("/{name}/table", TableAsync).WithSummary("Download a study's table as it was received");
        studies.MapGet("/{name}/history", ReadHistoryAsync).WithSummary("Read a study's audit trail");
        studies
            .MapPost("/{name}/prediction", PredictAsync)
            .WithSummary(
                "Predict a run at another temperature or concentration, and find the best one; nothing is stored"
            );
    }

    private static void MapChanging(RouteGroupBuilder studies)
    {
        studies.MapPost("", CreateAsync).WithSummary("Create a study");
        studies.MapPost("/{name}/definition", RedefineAsync).WithSummary("Replace a study's rule, table or options");
        studies.MapPost("/{name}/leave-out", LeaveOutAsync).WithSummary("Leave out a point, or all those of a run");
        studies.MapPost("/{name}/restore", RestoreAsync).WithSummary("Take back in what was left out");
        studies.MapPost("/{name}/close", CloseAsync).WithSummary("Keep the last fit, and stop following the runs");
        studies.MapPost("/{name}/reopen", ReopenAsync).WithSummary("Follow the runs again");
        studies
            .MapPost("/{name}/publications", PublishAsync)
            .WithSummary("Publish a fit's temperature models or oven model into a library version");
    }

    private static Task<StudyList> ListAsync(Caller caller, StudyReader reader, CancellationToken cancellationToken) =>
        reader.ListAsync(caller, cancellationToken);

    private static Task<Results<Ok<StudyDetail>, ProblemHttpResult>> ReadAsync(
        Caller caller,
        string name,
        bool? wait,
        StudyReader reader,
        CancellationToken cancellationToken
    ) => reader.DetailAsync(caller, name, wait == true, cancellationToken).ToResult();

    private static Task<Results<Ok<FitView>, ProblemHttpResult>> ReadFitAsync(
        Caller caller,
        string name,
        int? fit,
        StudyReader reader,
        CancellationToken cancellationToken
    ) => reader.FitAsync(caller, name, fit, cancellationToken).ToResult();

    private static Task<Results<Ok<HistoryPage>, ProblemHttpResult>> ReadHistoryAsync(
        Caller caller,
        string name,
        StudyReader reader,
        History history,
        CancellationToken cancellationToken
    ) => reader.FindAsync(caller, name, Permission.Read, cancellationToken).ToHistory(history, cancellationToken);

    private static Task<Results<Ok<PredictionResult>, ProblemHttpResult>> PredictAsync(
        Caller caller,
        string name,
        PredictionRequest request,
        StudyReader reader,
        CancellationToken cancellationToken
    ) => reader.PredictAsync(caller, name, request, cancellationToken).ToResult();

    private static Task<Results<Ok<StudySummary>, ProblemHttpResult>> CreateAsync(
        Caller caller,
        CreateStudy request,
        StudyChanges changes,
        CancellationToken cancellationToken
    ) => changes.CreateAsync(caller, request, cancellationToken).ToResult(StudySummary.Of);

    private static Task<Results<Ok<StudySummary>, ProblemHttpResult>> RedefineAsync(
        Caller caller,
        string name,
        RedefineStudy change,
        StudyChanges changes,
        CancellationToken cancellationToken
    ) => changes.RedefineAsync(caller, name, change, cancellationToken).ToResult(StudySummary.Of);

    private static Task<Results<Ok<StudySummary>, ProblemHttpResult>> LeaveOutAsync(
        Caller caller,
        string name,
        ChoosePoint change,
        StudyChanges changes,
        CancellationToken cancellationToken
    ) => changes.LeaveOutAsync(caller, name, change, cancellationToken).ToResult(StudySummary.Of);

    private static Task<Results<Ok<StudySummary>, ProblemHttpResult>> RestoreAsync(
        Caller caller,
        string name,
        ChoosePoint change,
        StudyChanges changes,
        CancellationToken cancellationToken
    ) => changes.RestoreAsync(caller, name, change, cancellationToken).ToResult(StudySummary.Of);

    private static Task<Results<Ok<StudySummary>, ProblemHttpResult>> CloseAsync(
        Caller caller,
        string name,
        Explanation why,
        StudyChanges changes,
        CancellationToken cancellationToken
    ) => changes.CloseAsync(caller, name, why.Reason, cancellationToken).ToResult(StudySummary.Of);

    private static Task<Results<Ok<StudySummary>, ProblemHttpResult>> ReopenAsync(
        Caller caller,
        string name,
        Explanation why,
        StudyChanges changes,
        CancellationToken cancellationToken
    ) => changes.ReopenAsync(caller, name, why.Reason, cancellationToken).ToResult(StudySummary.Of);

    private static Task<Results<Ok<StudyPublished>, ProblemHttpResult>> PublishAsync(
        Caller caller,
        string name,
        PublishStudy request,
        StudyPublisher publisher,
        CancellationToken cancellationToken
    ) => publisher.PublishAsync(caller, name, request, cancellationToken).ToResult();

    private static async Task<Results<FileContentHttpResult, ProblemHttpResult>> TableAsync(
        Caller caller,
        string name,
        StudyReader reader,
        ContentStore contents,
        CancellationToken cancellationToken
    )
    {
        var study = await reader.FindAsync(caller, name, Permission.Read, cancellationToken);
        return study.Value?.Definition.Table is { } table
            ? TypedResults.File(await contents.FileAsync(table, cancellationToken), null, table.Name)
            : (study.Refusal ?? Refusal.NotFound("The study has no table.")).ToProblem();
    }
}
