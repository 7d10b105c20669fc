using Microsoft.AspNetCore.Http.Features;
using Retention.Gateway.Accounts;
using Retention.Gateway.Demo;
using Retention.Hosting;

namespace Retention.Gateway;

/// <summary>The only HTTP door: accounts, the API and the pages.</summary>
/// <param name="recoverAdministrator">Whether to give the first administrator its rights back, and a new token.</param>
public sealed class GatewayService(bool recoverAdministrator = false) : Service("gateway")
{
    public const string Api = "/api/v1";

    private readonly IReadOnlyList<Feature> features = Feature.All<Feature>();

    public override bool NeedsBroker => false;

    public override bool CallsGrains => true;

    public override void AddServices(WebApplicationBuilder builder)
    {
        builder.Services.AddProblemDetails();
        builder.Services.ConfigureHttpJsonOptions(json => ClientJson.Configure(json.SerializerOptions));
        builder.Services.Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);
        // Room for the largest file that can be read, with its report beside it.
        builder.Services.Configure<FormOptions>(form => form.MultipartBodyLengthLimit = Uploads.LargestRequest);
        // An ordinary trace need not pass through a temporary file.
        builder.Services.Configure<FormOptions>(form => form.MemoryBufferThreshold = 1 << 20);
        foreach (var feature in features)
            feature.AddServices(builder);
    }

    public override async Task PrepareAsync(WebApplication app, CancellationToken cancellation)
    {
        foreach (var feature in features)
            feature.Use(app);
        app.UseWhen(http => http.Request.Path.StartsWithSegments(Api), api => api.Use(Problems.CatchAsync));
        app.UseRouting().UseAuthentication().UseAuthorization();
        var api = app.MapGroup(Api);
        foreach (var feature in features)
            feature.Map(api, app);
        await app.Services.GetRequiredService<FirstAdministrator>().EnsureAsync(recoverAdministrator, cancellation);
    }

    public override async Task StartedAsync(WebApplication app, CancellationToken cancellation)
    {
        if (!app.Services.GetRequiredService<PlatformSettings>().Demo)
            return;
        foreach (var part in Feature.All<DemoPart>().OrderBy(part => part.Order))
            await part.LoadAsync(app.Services, cancellation);
    }
}
