using System.Reflection;
using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.Extensions.Configuration;
using Retention.Gateway.Authentication;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Pages.Parts;
using Retention.Gateway.Pages.Plots;
using Retention.Gateway.Web;
using Retention.ReadModels.Runs;

namespace Retention.Gateway.Pages;

/// <summary>
/// Serves each <see cref="PageBase"/> at its <c>@page</c> routes, under the policy that its attributes state.
/// </summary>
internal sealed class PagesEndpoints : EndpointGroup
{
    private string policy = "";

    public override void AddServices(WebApplicationBuilder builder)
    {
        builder.Services.AddRazorComponents();
        builder.Services.AddAntiforgery(options => options.Cookie.Name = "retention-form");
        builder.Services.AddSingleton<LiveChanges>().AddSingleton<RunTraces>().AddSingleton<TraceOutlines>();
        builder.Services.AddSingleton<ReviewQueue>().AddSingleton<Choices>();
        // Signing through OpenID Connect redirects a form to the provider, and browsers apply form-action to that
        // redirect.
        var provider = OpenIdConnectEndpoints.IsConfigured(builder.Configuration)
            ? " " + builder.Configuration.GetValue<Uri>("OIDC_AUTHORITY")!.GetLeftPart(UriPartial.Authority)
            : "";
        policy =
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; font-src 'self'; "
            + "connect-src 'self'; "
            + $"base-uri 'none'; frame-ancestors 'none'; form-action 'self'{provider}";
    }

    public override void Use(WebApplication app) => app.Use(ShowRefusalsAsync);

    public override void Map(RouteGroupBuilder api, IEndpointRouteBuilder root)
    {
        var pages = root.MapGroup("").ExcludeFromDescription();
        foreach (var page in typeof(PageBase).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(PageBase))))
            MapPage(pages, page);
        pages.MapGet(StaticFiles.Route, StaticFiles.Serve).AllowAnonymous();
        pages.MapGet("/sign-in/session", ReadSession).AllowAnonymous();
        pages.MapGet(LiveChanges.Path, StreamChangesAsync).Requires(Permission.Read);
        pages.MapGet("/audit/export", Audit.RecordForms.RedirectToExport).Requires(Permission.Audit);
        pages.MapGet("/runs/{id}/trace", ReadTraceAsync).Requires(Permission.Read);
    }

    // A page that has been open for long asks this before it sends a form. The token fits whoever is signed in.
    private static Ok<Session> ReadSession(HttpContext http, IAntiforgery antiforgery) =>
        TypedResults.Ok(new Session(http.GetCaller()?.Account.Name, antiforgery.GetAndStoreTokens(http).RequestToken));

    private static Task StreamChangesAsync(HttpContext http, LiveChanges changes) => changes.StreamAsync(http);

    private static Task<IResult> ReadTraceAsync(
        Caller caller,
        string id,
        int? revision,
        double? from,
        double? to,
        RunTraces traces,
        CancellationToken cancellationToken
    ) => traces.ServeAsync(caller, id, revision, from, to, cancellationToken);

    private void MapPage(RouteGroupBuilder pages, Type page)
    {
        object[] metadata = [.. page.GetCustomAttributes().Where(attribute => attribute is not RenderModeAttribute)];
        foreach (var route in page.GetCustomAttributes<RouteAttribute>())
            pages.MapMethods(route.Template, [HttpMethods.Get, HttpMethods.Post], ShowPageAsync).WithMetadata(metadata);

        Task ShowPageAsync(HttpContext http) => ShowAsync(page, http);
    }

    // Gives a browser a page in place of a 403 or 404 with no body.
    private async Task ShowRefusalsAsync(HttpContext http, RequestDelegate next)
    {
        http.Response.Headers.XContentTypeOptions = "nosniff";
        await next(http);
        var isRefused = http.Response.StatusCode is StatusCodes.Status403Forbidden or StatusCodes.Status404NotFound;
        if (!isRefused || http.Response.HasStarted)
            return;
        if (http.Request.Headers.Accept.ToString().Contains("text/html", StringComparison.Ordinal))
            await ShowAsync(typeof(NoPage), http);
    }

    private async Task ShowAsync(Type page, HttpContext http)
    {
        var headers = http.Response.Headers;
        headers.ContentSecurityPolicy = policy;
        headers["Referrer-Policy"] = "same-origin";
        try
        {
            await new RazorComponentResult(page) { PreventStreamingRendering = true }.ExecuteAsync(http);
        }
        catch (Exception fault)
            when (page != typeof(NoPage) && !http.Response.HasStarted && !http.RequestAborted.IsCancellationRequested)
        {
            // A request has one renderer, and a fault leaves it unusable.
            await using var scope = http.RequestServices.CreateAsyncScope();
            http.RequestServices = scope.ServiceProvider;
            http.Items[typeof(NoPage)] = fault;
            await ShowAsync(typeof(NoPage), http);
        }
    }

    private sealed record Session(string? Account, string? Token);
}
