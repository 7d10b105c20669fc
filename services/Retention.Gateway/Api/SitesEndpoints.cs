using Microsoft.AspNetCore.Http.HttpResults;
using Retention.Contracts.Api;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Sites;
using Retention.Gateway.Web;

namespace Retention.Gateway.Api;

internal sealed class SitesEndpoints : EndpointGroup
{
    public override void AddServices(WebApplicationBuilder builder) =>
        builder.Services.AddSingleton<SiteRegister>().AddSingleton<SiteSettings>();

    public override void Map(RouteGroupBuilder api, IEndpointRouteBuilder root)
    {
        var sites = api.MapGroup("/sites").WithTags("Sites");
        sites.MapGet("", ListAsync).Requires(Permission.Read).WithSummary("List the caller's sites");
        sites.MapPost("", AddAsync).Requires(Permission.Administer).WithSummary("Add a site");
        var one = sites.MapGroup("/{name}").Requires(Permission.Administer);
        one.MapGet("", ReadAsync).WithSummary("Read a site's time zone, and where its alerts go");
        one.MapPost("/time-zone", SetTimeZoneAsync).WithSummary("Set the time zone of a site's instruments");
        one.MapPost("/mail", SetMailAsync).WithSummary("Replace the e-mail addresses for a site's alerts");
        one.MapPost("/mail/test", TestMailAsync).WithSummary("Queue a test e-mail");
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
    ) => register.AddAsync(caller, request, cancellationToken).ToResult(site => new AddSite(site.Site!, site.TimeZone));

    private static Task<Results<Ok<SiteView>, ProblemHttpResult>> ReadAsync(
        Caller caller,
        string name,
        SiteSettings settings,
        CancellationToken cancellationToken
    ) => settings.ViewAsync(caller, name, cancellationToken).ToResult();

    private static Task<Results<Ok<SiteView>, ProblemHttpResult>> SetTimeZoneAsync(
        Caller caller,
        string name,
        SetTimeZone request,
        SiteSettings settings,
        CancellationToken cancellationToken
    ) => settings.SetTimeZoneAsync(caller, name, request, cancellationToken).ToResult();

    private static Task<Results<Ok<SiteView>, ProblemHttpResult>> SetMailAsync(
        Caller caller,
        string name,
        SetMailAddresses request,
        SiteSettings settings,
        CancellationToken cancellationToken
    ) => settings.SetMailAsync(caller, name, request, cancellationToken).ToResult();

    private static Task<Results<Ok<SiteView>, ProblemHttpResult>> TestMailAsync(
        Caller caller,
        string name,
        SiteSettings settings,
        CancellationToken cancellationToken
    ) => settings.TestMailAsync(caller, name, cancellationToken).ToResult();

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
