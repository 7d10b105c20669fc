using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Http.Metadata;
using Retention.Contracts.Api;
using Retention.Contracts.Streams;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Web;
using Retention.Hosting.Operation;

namespace Retention.Gateway.Api;

/// <summary>The platform's status route, its gauges, and its protection against overload.</summary>
internal sealed class FleetEndpoints : EndpointGroup
{
    public override void AddServices(WebApplicationBuilder builder) =>
        builder
            .Services.AddSingleton<Overload>()
            .AddHostedService(services => services.GetRequiredService<Overload>())
            .AddHostedService<FleetGauges>();

    public override void Map(RouteGroupBuilder api, IEndpointRouteBuilder root)
    {
        api.MapGet("/status", ReadStatusAsync)
            .WithTags("Operation")
            .Requires(Permission.Administer)
            .WithSummary("See what is waiting, the broker's queues and the silos");

        // Around the handlers that take files: after the credentials are checked, and before the body is read.
        ((IEndpointConventionBuilder)api).Finally(route =>
        {
            if (route.RequestDelegate is not { } handler || !route.Metadata.OfType<IRequestSizeLimitMetadata>().Any())
                return;
            var addsRun =
                (route as RouteEndpointBuilder)?.RoutePattern.RawText?.TrimEnd('/') == $"{GatewayService.Api}/runs";
            var overload = root.ServiceProvider.GetRequiredService<Overload>();
            route.RequestDelegate = http => AdmitAsync(http, overload, addsRun, handler);
        });
    }

    private static async Task AdmitAsync(HttpContext http, Overload overload, bool addsRun, RequestDelegate handler)
    {
        if (await overload.AdmitAsync(http, addsRun) is { } refusal)
        {
            await TypedResults.Problem(refusal.Detail, statusCode: refusal.Status).ExecuteAsync(http);
            return;
        }
        await Uploads.BufferAsync(http);
        await handler(http);
    }

    private static Task<Results<Ok<PlatformStatus>, ProblemHttpResult>> ReadStatusAsync(
        Caller caller,
        StatusReader reader,
        CancellationToken cancellationToken
    ) => StatusAsync(caller, reader, cancellationToken).ToResult();

    // The counts cover all sites, so the caller must administer all sites.
    private static async Task<OperationResult<PlatformStatus>> StatusAsync(
        Caller caller,
        StatusReader reader,
        CancellationToken cancellationToken
    ) => caller.Check(Permission.Administer, null) is { } refusal ? refusal : await reader.ReadAsync(cancellationToken);
}
