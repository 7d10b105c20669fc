using Microsoft.AspNetCore.Http.HttpResults;
using Retention.Contracts.Api;
using Retention.Contracts.Streams;
using Retention.Contracts.Studies;
using Retention.Gateway.Access;
using Retention.Science.Studies.Prediction;
using Retention.Store.Content;
using Retention.Store.ReadModels;

namespace Retention.Gateway.Studies;

internal sealed class StudiesFeature : Feature
{
    public override void AddServices(WebApplicationBuilder builder) =>
        builder.Services.AddSingleton<StudyReader>().AddSingleton<StudyChanges>().AddSingleton<StudyPublisher>();

    public override void Map(RouteGroupBuilder api, IEndpointRouteBuilder root)
    {
        var studies = api.MapGroup("/studies").WithTags("Studies");
        MapReading(studies.MapGroup("").Requires(Permission.Read));
        MapChanging(studies.MapGroup("").Requires(Permission.Change));
    }

    private static void MapReading(RouteGroupBuilder studies)
    {
        studies
            .MapGet("", (Caller caller, StudyReader reader, CancellationToken stop) => reader.ListAsync(caller, stop))
            .WithSummary("List studies");
        studies
            .MapGet("/{name}", (Caller caller, string name, bool? wait, StudyReader reader, CancellationToken stop) =>
                reader.DetailAsync(caller, name, wait == true, stop).ToResult()
            )
            .WithSummary("Read a study; with wait=true, once it is up to date or after 25 seconds");
        studies
            .MapGet(
                "/{name}/result",
                (Caller caller, string name, int? fit, StudyReader reader, CancellationToken stop) =>
                    reader.FitAsync(caller, name, fit, stop).ToResult()
            )
            .WithSummary("Read the latest fit, or the given one, with the revisions that it used");
        studies.MapGet("/{name}/table", TableAsync).WithSummary("Download a study's table as it was received");
        studies
            .MapGet(
                "/{name}/history",
                (Caller caller, string name, StudyReader reader, History history, CancellationToken stop) =>
                    reader.FindAsync(caller, name, Permission.Read, stop).ToHistory(history, stop)
            )
            .WithSummary("Read a study's audit trail");
        studies
            .MapPost(
                "/{name}/prediction",
                (Caller caller, string name, PredictionRequest request, StudyReader reader, CancellationToken stop) =>
                    reader.PredictAsync(caller, name, request, stop).ToResult()
            )
            .WithSummary(
                "Predict a run at another temperature or concentration, and find the best one; nothing is stored"
            );
    }

    private static void MapChanging(RouteGroupBuilder studies)
    {
        studies
            .MapPost("", (Caller caller, CreateStudy request, StudyChanges changes, CancellationToken stop) =>
                changes.CreateAsync(caller, request, stop).ToResult(StudySummary.Of)
            )
            .WithSummary("Create a study");
        studies
            .MapPost(
                "/{name}/definition",
                (Caller caller, string name, RedefineStudy change, StudyChanges changes, CancellationToken stop) =>
                    changes.RedefineAsync(caller, name, change, stop).ToResult(StudySummary.Of)
            )
            .WithSummary("Replace a study's rule, table or options");
        studies
            .MapPost(
                "/{name}/leave-out",
                (Caller caller, string name, ChoosePoint change, StudyChanges changes, CancellationToken stop) =>
                    changes.LeaveOutAsync(caller, name, change, stop).ToResult(StudySummary.Of)
            )
            .WithSummary("Leave out a point, or all those of a run");
        studies
            .MapPost(
                "/{name}/restore",
                (Caller caller, string name, ChoosePoint change, StudyChanges changes, CancellationToken stop) =>
                    changes.RestoreAsync(caller, name, change, stop).ToResult(StudySummary.Of)
            )
            .WithSummary("Take back in what was left out");
        studies
            .MapPost(
                "/{name}/close",
                (Caller caller, string name, Explanation why, StudyChanges changes, CancellationToken stop) =>
                    changes.CloseAsync(caller, name, why.Reason, stop).ToResult(StudySummary.Of)
            )
            .WithSummary("Keep the last fit, and stop following the runs");
        studies
            .MapPost(
                "/{name}/reopen",
                (Caller caller, string name, Explanation why, StudyChanges changes, CancellationToken stop) =>
                    changes.ReopenAsync(caller, name, why.Reason, stop).ToResult(StudySummary.Of)
            )
            .WithSummary("Follow the runs again");
        studies
            .MapPost(
                "/{name}/publications",
                (Caller caller, string name, PublishStudy request, StudyPublisher publisher, CancellationToken stop) =>
                    publisher.PublishAsync(caller, name, request, stop).ToResult()
            )
            .WithSummary("Publish a fit's temperature models into a library version");
    }

    private static async Task<Results<FileContentHttpResult, ProblemHttpResult>> TableAsync(
        Caller caller,
        string name,
        StudyReader reader,
        ContentStore contents,
        CancellationToken stop
    )
    {
        var study = await reader.FindAsync(caller, name, Permission.Read, stop);
        return study.Value?.Definition.Table is { } table
            ? TypedResults.File(await contents.BytesAsync(table.Hash, stop), null, table.Name)
            : (study.Refusal ?? Refusal.NotFound("The study has no table.")).ToProblem();
    }
}
