using Microsoft.AspNetCore.Http.HttpResults;
using Retention.Contracts.Api;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Sites;
using Retention.Gateway.Web;

namespace Retention.Gateway.Api;

internal sealed class SitesEndpoints : EndpointGroup
{
    public override void AddServices(WebApplicationBuilder builder) => builder.Services.AddSingleton<SiteRegister>();

    public override void Map(RouteGroupBuilder api, IEndpointRouteBuilder root)
    {
        var sites = api.MapGroup("/sites").WithTags("Sites");
        sites.MapGet("", ListAsync).Requires(Permission.Read).WithSummary("List the caller's sites");
        sites.MapPost("", AddAsync).Requires(Permission.Administer).WithSummary("Add a site");
        api.MapPost("/instruments", RegisterInstrumentAsync)
            .WithTags("Instruments")
            .Requires(Permission.Administer)
            .WithSummary("Register an instrument");
    }

    private static async Task<SiteList> ListAsync(
        Caller caller,
        SiteRegister register,
        CancellationToken cancellationToken
    ) => new SiteList(await register.ListAsync(caller, Permission.Read, cancellationToken));

    private static Task<Results<Ok<AddSite>, ProblemHttpResult>> AddAsync(
        Caller caller,
        AddSite request,
        SiteRegister register,
        CancellationToken cancellationToken
    ) => register.AddAsync(caller, request.Name, cancellationToken).ToResult(name => new AddSite(name));

    private static Task<Results<Ok<RegisterInstrument>, ProblemHttpResult>> RegisterInstrumentAsync(
        Caller caller,
        RegisterInstrument request,
        SiteRegister register,
        CancellationToken cancellationToken
    ) =>
        register
            .InstrumentAsync(caller, request, Permission.Administer, cancellationToken)
            .ToResult(instrument => new RegisterInstrument(instrument.Name, instrument.Site));
}
