using Microsoft.AspNetCore.Http.HttpResults;
using Retention.Contracts.Audit;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Audit;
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
            .AddSingleton<Auditing>();

    public override void Map(RouteGroupBuilder api, IEndpointRouteBuilder root)
    {
        var audit = api.MapGroup("/audit").WithTags("Audit trail");
        audit
            .MapGet(
                "/events",
                (
                    Caller caller,
                    [AsParameters] TrailFilter filter,
                    string? after,
                    int? limit,
                    Auditing auditing,
                    CancellationToken cancellationToken
                ) => auditing.SearchAsync(caller, filter, after, limit, cancellationToken).ToResult()
            )
            .Requires(Permission.Read)
            .WithSummary("Search the trail, the latest entry first");
        audit
            .MapPost(
                "/verification",
                (Caller caller, VerifyRequest request, Auditing auditing, CancellationToken cancellationToken) =>
                    auditing.VerifyAsync(caller, request, cancellationToken).ToResult()
            )
            .Requires(Permission.Audit)
            .WithSummary("Verify the records of your sites, or of one instrument");
        audit
            .MapGet("/export", ExportAsync)
            .Requires(Permission.Audit)
            .WithSummary("Download an archive that can be verified with no server");
        audit
            .MapPost("/checkpoints", (Auditing auditing, CancellationToken cancellationToken) =>
                auditing.CheckpointAsync(cancellationToken).ToResult()
            )
            .Requires(Permission.Audit)
            .WithSummary("Take a checkpoint now");
        audit
            .MapGet("/key", (Auditing auditing, CancellationToken cancellationToken) =>
                auditing.KeyAsync(cancellationToken).ToResult()
            )
            .Requires(Permission.Audit)
            .WithSummary("Read the public key that signs checkpoints and exports");
        audit
            .MapPost(
                "/key",
                (Caller caller, RotateKey request, Auditing auditing, CancellationToken cancellationToken) =>
                    auditing.RotateAsync(caller, request, cancellationToken).ToResult()
            )
            .Requires(Permission.Administer)
            .WithSummary("Rotate the signing key");
    }

    private static async Task<Results<FileStreamHttpResult, ProblemHttpResult>> ExportAsync(
        Caller caller,
        string? instrument,
        Auditing auditing,
        CancellationToken cancellationToken
    )
    {
        var archive = await auditing.ExportAsync(caller, instrument, cancellationToken);
        return archive.IsRefused
            ? archive.Refusal.ToProblem()
            : TypedResults.Stream(archive.Value.Content, "application/zip", archive.Value.Name);
    }
}
