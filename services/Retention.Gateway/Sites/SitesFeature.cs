using Retention.Contracts.Api;
using Retention.Gateway.Access;

namespace Retention.Gateway.Sites;

internal sealed class SitesFeature : Feature
{
    public override void AddServices(WebApplicationBuilder builder) => builder.Services.AddSingleton<SiteRegister>();

    public override void Map(RouteGroupBuilder api, IEndpointRouteBuilder root)
    {
        var sites = api.MapGroup("/sites").WithTags("Sites");
        sites
            .MapGet("", async (Caller caller, SiteRegister register, CancellationToken stop) =>
                new SiteList(await register.ListAsync(caller, Permission.Read, stop))
            )
            .Requires(Permission.Read)
            .WithSummary("List the caller's sites");
        sites
            .MapPost("", (Caller caller, AddSite request, SiteRegister register, CancellationToken stop) =>
                register.AddAsync(caller, request.Name, stop).ToResult(name => new AddSite(name))
            )
            .Requires(Permission.Administer)
            .WithSummary("Add a site");
        api.MapPost(
                "/instruments",
                (Caller caller, RegisterInstrument request, SiteRegister register, CancellationToken stop) =>
                    register
                        .InstrumentAsync(caller, request, Permission.Administer, stop)
                        .ToResult(instrument => new RegisterInstrument(instrument.Name, instrument.Site))
            )
            .WithTags("Instruments")
            .Requires(Permission.Administer)
            .WithSummary("Register an instrument");
    }
}
