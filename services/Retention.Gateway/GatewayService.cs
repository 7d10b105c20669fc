using Microsoft.AspNetCore.Http.Features;
using Retention.Gateway.Api;
using Retention.Gateway.Authentication;
using Retention.Gateway.Demo;
using Retention.Gateway.Operations.Accounts;
using Retention.Gateway.Pages;
using Retention.Gateway.Web;
using Retention.Hosting;

namespace Retention.Gateway;

/// <summary>The service that users reach over HTTP: accounts, the API and the pages.</summary>
/// <param name="recoverAdministrator">Whether to give the first administrator its rights back, and a new token.</param>
public sealed class GatewayService(bool recoverAdministrator = false) : Service("gateway")
{
    public const string Api = "/api/v1";

    internal const string ApiReference = "/api/reference";

    // An ordinary trace is smaller, and so need not pass through a temporary file.
    private const int MaxBufferedFormBytes = 1 << 20;

    internal static IReadOnlyList<DemoPart> DemoParts =>
        [
            // First, since it waits for its runs, which would otherwise queue behind all others.
            new CertificateDemo(),
            new FirstRuns(),
            new InstrumentsDemo(),
            new SequenceDemo(),
            new SpectraDemo(),
            new StudiesDemo(),
            new OvenDemo(),
        ];

    internal IReadOnlyList<EndpointGroup> Groups { get; } =
    [
        new AccessEndpoints(),
        new AccountsEndpoints(),
        new AuditEndpoints(),
        new BatchesEndpoints(),
        new CatalogueEndpoints(),
        new ChangesEndpoints(),
        new FleetEndpoints(),
        new InstrumentsEndpoints(),
        new OpenApiEndpoints(),
        new OpenIdConnectEndpoints(),
        new PagesEndpoints(),
        new ProxyEndpoints(),
        new ReportsEndpoints(),
        new RunsEndpoints(),
        new SequencesEndpoints(),
        new SequenceDraftsEndpoints(),
        new SignInEndpoints(),
        new SitesEndpoints(),
        new StudiesEndpoints(),
    ];

    public override bool NeedsBroker => false;

    public override bool CallsGrains => true;

    public override void AddServices(WebApplicationBuilder builder)
    {
        builder.Services.AddProblemDetails();
        builder.Services.ConfigureHttpJsonOptions(json => ClientJson.Configure(json.SerializerOptions));
        builder.Services.Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);
        // Room for the largest file that can be read, with its report beside it.
        builder.Services.Configure<FormOptions>(form => form.MultipartBodyLengthLimit = Uploads.MaxRequestBytes);
        builder.Services.Configure<FormOptions>(form => form.MemoryBufferThreshold = MaxBufferedFormBytes);
        foreach (var group in Groups)
            group.AddServices(builder);
    }

    public override async Task PrepareAsync(WebApplication app, CancellationToken cancellationToken)
    {
        foreach (var group in Groups)
            group.Use(app);
        app.Use(Problems.CatchOutageAsync);
        app.UseWhen(http => http.Request.Path.StartsWithSegments(Api), api => api.Use(Problems.CatchAsync));
        app.UseRouting().UseAuthentication().UseAuthorization();
        var api = app.MapGroup(Api);
        foreach (var group in Groups)
            group.Map(api, app);
        await app
            .Services.GetRequiredService<FirstAdministrator>()
            .EnsureAsync(recoverAdministrator, cancellationToken);
    }

    public override async Task StartedAsync(WebApplication app, CancellationToken cancellationToken)
    {
        if (!app.Services.GetRequiredService<PlatformSettings>().Demo)
            return;
        foreach (var part in DemoParts)
            await part.LoadAsync(app.Services, cancellationToken);
    }
}
