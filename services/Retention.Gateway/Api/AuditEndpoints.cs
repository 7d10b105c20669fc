using Microsoft.AspNetCore.Http.HttpResults;
using Retention.Contracts.Audit;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Audit;
using Retention.Gateway.Web;
using Retention.ReadModels.Audit;
using Retention.Verification;

namespace Retention.Gateway.Api;

internal sealed class AuditEndpoints : EndpointGroup
{
    public override void AddServices(WebApplicationBuilder builder) =>
        builder
            .Services.AddSingleton<TrailSearch>()
            .AddSingleton<StoreAudit>()
            .AddSingleton<AuditClient>()
            .AddSingleton<StreamSelector>()
            .AddSingleton<AuditScopes>()
            .AddSingleton<AuditActivityLog>()
            .AddSingleton<TrailDownloader>()
            .AddSingleton<LossReview>()
            .AddSingleton<Auditing>();

    public override void Map(RouteGroupBuilder api, IEndpointRouteBuilder root)
    {
        var audit = api.MapGroup("/audit").WithTags("Audit trail");
        audit
            .MapGet("/events", SearchAsync)
            .Requires(Permission.Read)
            .WithSummary("Search the trail, the latest entry first");
        audit
            .MapGet("/events.csv", DownloadTrailAsync)
            .Requires(Permission.Read)
            .WithSummary("Download every entry that a search finds");
        audit
            .MapPost("/verification", VerifyAsync)
            .Requires(Permission.Audit)
            .WithSummary("Verify the records of your sites, or of one instrument, run, sequence or period");
        audit
            .MapGet("/export", ExportAsync)
            .Requires(Permission.Audit)
            .WithSummary("Download an archive that can be verified with no server");
        audit
            .MapPost("/checkpoints", TakeCheckpointAsync)
            .Requires(Permission.Audit)
            .WithSummary("Take a checkpoint now");
        audit
            .MapGet("/key", ReadKeyAsync)
            .Requires(Permission.Audit)
            .WithSummary("Read the public key that signs checkpoints and exports");
        audit.MapPost("/key", RotateKeyAsync).Requires(Permission.Administer).WithSummary("Rotate the signing key");
        audit
            .MapGet("/losses", ListLossesAsync)
            .Requires(Permission.Audit)
            .WithSummary("List the entries that failovers and restores have lost; for an auditor of all sites");
        audit
            .MapPost("/losses/acceptance", AcceptLossAsync)
            .Requires(Permission.Administer)
            .WithSummary("Accept a loss, with a reason that every later verification shows");
    }

    private static Task<Results<Ok<LossList>, ProblemHttpResult>> ListLossesAsync(
        Caller caller,
        LossReview losses,
        CancellationToken cancellationToken
    ) => losses.ListAsync(caller, cancellationToken).ToResult();

    private static Task<Results<Ok<LossList>, ProblemHttpResult>> AcceptLossAsync(
        Caller caller,
        AcceptLoss request,
        LossReview losses,
        CancellationToken cancellationToken
    ) => losses.AcceptAsync(caller, request, cancellationToken).ToResult();

    private static Task<Results<Ok<TrailPage>, ProblemHttpResult>> SearchAsync(
        Caller caller,
        [AsParameters] TrailFilter filter,
        string? after,
        int? limit,
        Auditing auditing,
        CancellationToken cancellationToken
    ) => auditing.SearchAsync(caller, filter, after, limit, cancellationToken).ToResult();

    private static Task<Results<Ok<Contracts.Audit.Verification>, ProblemHttpResult>> VerifyAsync(
        Caller caller,
        VerifyRequest request,
        Auditing auditing,
        CancellationToken cancellationToken
    ) => auditing.VerifyAsync(caller, request, cancellationToken).ToResult();

    private static Task<Results<Ok<CheckpointView>, ProblemHttpResult>> TakeCheckpointAsync(
        Auditing auditing,
        CancellationToken cancellationToken
    ) => auditing.CheckpointAsync(cancellationToken).ToResult();

    private static Task<Results<Ok<KeyView>, ProblemHttpResult>> ReadKeyAsync(
        Auditing auditing,
        CancellationToken cancellationToken
    ) => auditing.KeyAsync(cancellationToken).ToResult();

    private static Task<Results<Ok<KeyView>, ProblemHttpResult>> RotateKeyAsync(
        Caller caller,
        RotateKey request,
        Auditing auditing,
        CancellationToken cancellationToken
    ) => auditing.RotateAsync(caller, request, cancellationToken).ToResult();

    private static async Task<Results<FileStreamHttpResult, ProblemHttpResult>> ExportAsync(
        Caller caller,
        string? instrument,
        string? run,
        string? sequence,
        DateTimeOffset? from,
        DateTimeOffset? to,
        Auditing auditing,
        CancellationToken cancellationToken
    )
    {
        var archive = await auditing.ExportAsync(caller, new(instrument, run, sequence, from, to), cancellationToken);
        return archive.IsRefused
            ? archive.Refusal.ToProblem()
            : TypedResults.Stream(archive.Value.Content, "application/zip", archive.Value.Name);
    }

    private static async Task<Results<FileStreamHttpResult, ProblemHttpResult>> DownloadTrailAsync(
        Caller caller,
        [AsParameters] TrailFilter filter,
        TrailDownloader downloader,
        CancellationToken cancellationToken
    )
    {
        var table = await downloader.DownloadAsync(caller, filter, cancellationToken);
        return table.IsRefused
            ? table.Refusal.ToProblem()
            : TypedResults.Stream(table.Value.Content, Downloads.MediaTypeOf(table.Value.Name), table.Value.Name);
    }
}
