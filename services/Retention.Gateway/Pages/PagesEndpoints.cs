using System.Reflection;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.Extensions.Configuration;
using Retention.Gateway.Authentication;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Pages.Parts;
using Retention.Gateway.Pages.Plots;
using Retention.ReadModels.Runs;

namespace Retention.Gateway.Pages;

/// <summary>Serves each <see cref="PageBase"/> at its <c>@page</c> routes, under the policy that its attributes state.</summary>
internal sealed class PagesEndpoints : EndpointGroup
{
    private string policy = "";

    public override void AddServices(WebApplicationBuilder builder)
    {
        builder.Services.AddRazorComponents();
        builder.Services.AddAntiforgery(options => options.Cookie.Name = "retention-form");
        builder.Services.AddSingleton<LiveChanges>().AddSingleton<RunTraces>().AddSingleton<TraceOutlines>();
        builder.Services.AddSingleton<ReviewQueue>().AddSingleton<Choices>();
        // To sign through a provider, a form's answer leads there, and browsers hold that redirect to the policy too.
        var provider = OpenIdConnectEndpoints.IsConfigured(builder.Configuration)
            ? " " + builder.Configuration.GetValue<Uri>("OIDC_AUTHORITY")!.GetLeftPart(UriPartial.Authority)
            : "";
        policy =
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; font-src 'self'; connect-src 'self'; "
            + $"base-uri 'none'; frame-ancestors 'none'; form-action 'self'{provider}";
    }

    public override void Use(WebApplication app) =>
        app.Use(
            async (http, next) =>
            {
                http.Response.Headers.XContentTypeOptions = "nosniff";
                await next(http);
                if (
                    http.Response
                        is {
                            HasStarted: false,
                            StatusCode: StatusCodes.Status403Forbidden or StatusCodes.Status404NotFound
                        }
                    && http.Request.Headers.Accept.ToString().Contains("text/html", StringComparison.Ordinal)
                )
                {
                    await ShowAsync(typeof(NoPage), http);
                }
            }
        );

    public override void Map(RouteGroupBuilder api, IEndpointRouteBuilder root)
    {
        var pages = root.MapGroup("").ExcludeFromDescription();
        foreach (var screen in typeof(PageBase).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(PageBase))))
        {
            foreach (var route in screen.GetCustomAttributes<RouteAttribute>())
            {
                pages
                    .MapMethods(route.Template, [HttpMethods.Get, HttpMethods.Post], http => ShowAsync(screen, http))
                    .WithMetadata([
                        .. screen.GetCustomAttributes().Where(attribute => attribute is not RenderModeAttribute),
                    ]);
            }
        }
        pages.MapGet(StaticFiles.Route, StaticFiles.Serve).AllowAnonymous();
        pages
            .MapGet(LiveChanges.Path, (HttpContext http, LiveChanges changes) => changes.StreamAsync(http))
            .Requires(Permission.Read);
        pages
            .MapGet(
                "/runs/{id}/trace",
                (
                    Caller caller,
                    string id,
                    int? revision,
                    double? from,
                    double? to,
                    RunTraces traces,
                    CancellationToken cancellationToken
                ) => traces.ServeAsync(caller, id, revision, from, to, cancellationToken)
            )
            .Requires(Permission.Read);
    }

    private async Task ShowAsync(Type screen, HttpContext http)
    {
        var headers = http.Response.Headers;
        (headers.ContentSecurityPolicy, headers["Referrer-Policy"]) = (policy, "same-origin");
        try
        {
            await new RazorComponentResult(screen) { PreventStreamingRendering = true }.ExecuteAsync(http);
        }
        catch (Exception fault)
            when (screen != typeof(NoPage) && !http.Response.HasStarted && !http.RequestAborted.IsCancellationRequested)
        {
            // A request has one renderer, and a fault leaves it unusable.
            await using var scope = http.RequestServices.CreateAsyncScope();
            (http.RequestServices, http.Items[typeof(NoPage)]) = (scope.ServiceProvider, fault);
            await ShowAsync(typeof(NoPage), http);
        }
    }
}
