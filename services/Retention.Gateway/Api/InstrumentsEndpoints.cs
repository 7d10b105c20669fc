using Microsoft.AspNetCore.Http.HttpResults;
using Retention.Contracts.Api;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Instruments;
using Retention.Gateway.Web;
using Retention.Store.Events;

namespace Retention.Gateway.Api;

internal sealed class InstrumentsEndpoints : EndpointGroup
{
    public override void AddServices(WebApplicationBuilder builder) =>
        builder
            .Services.AddSingleton<InstrumentReader>()
            .AddSingleton<InstrumentChanges>()
            .AddSingleton<SiteComparison>()
            .AddSingleton<Webhooks>();

    public override void Map(RouteGroupBuilder api, IEndpointRouteBuilder root)
    {
        var all = api.MapGroup("").WithTags("Instruments");
        all.MapGet("/instruments", ListAsync)
            .Requires(Permission.Read)
            .WithSummary("List instruments with their standing");
        all.MapGet("/alerts", ListAlertsAsync)
            .Requires(Permission.Read)
            .WithSummary("List the open alerts; with all=true, also each instrument's latest closed ones");
        all.MapGet("/comparison", CompareAsync)
            .Requires(Permission.Read)
            .WithSummary("Compare instruments on a sample or compound: bias, repeatability and reproducibility");
        MapInstrument(all.MapGroup("/instruments/{name}"));

        var webhook = all.MapGroup("/webhook").Requires(Permission.Administer);
        webhook.MapGet("", ReadWebhookAsync).WithSummary("See where alerts go, and whether they arrive");
        webhook
            .MapPost("", SetWebhookAsync)
            .WithSummary("Set the webhook of one site or of all. A null url removes it");
        webhook.MapPost("/test", TestWebhookAsync).WithSummary("Queue a test message");
    }

    private static void MapInstrument(RouteGroupBuilder one)
    {
        one.MapGet("", ReadAsync)
            .Requires(Permission.Read)
            .WithSummary("Read an instrument's column, ladders, maintenance and alerts");
        one.MapGet("/charts", ReadChartsAsync)
            .Requires(Permission.Read)
            .WithSummary("Read an instrument's control charts");
        one.MapGet("/history", ReadHistoryAsync)
            .Requires(Permission.Read)
            .WithSummary("Read an instrument's audit trail");
        one.MapPost("/column", InstallColumnAsync)
            .Requires(Permission.Change)
            .WithSummary("Record a new column or capillary");
        one.MapPost("/maintenance", RecordMaintenanceAsync)
            .Requires(Permission.Change)
            .WithSummary("Record a rinse or other maintenance");
        one.MapPost("/monitoring", ChangeMonitoringAsync)
            .Requires(Permission.Administer)
            .WithSummary("Change the check sample, or the limits for alerts");
        one.MapPost("/alerts/{number:int}/acknowledge", AcknowledgeAlertAsync)
            .Requires(Permission.Change | Permission.Review)
            .WithSummary("Acknowledge an alert");
    }

    private static Task<InstrumentList> ListAsync(
        Caller caller,
        string? site,
        InstrumentReader reader,
        CancellationToken cancellationToken
    ) => reader.ListAsync(caller, site, cancellationToken);

    private static Task<AlertList> ListAlertsAsync(
        Caller caller,
        string? site,
        string? instrument,
        bool? all,
        InstrumentReader reader,
        CancellationToken cancellationToken
    ) => reader.AlertsAsync(caller, site, instrument, all == true, cancellationToken);

    private static Task<Results<Ok<Comparison>, ProblemHttpResult>> CompareAsync(
        Caller caller,
        [AsParameters] ComparisonQuery query,
        SiteComparison comparison,
        CancellationToken cancellationToken
    ) => comparison.CompareAsync(caller, query, cancellationToken).ToResult();

    private static Task<Results<Ok<WebhookView>, ProblemHttpResult>> ReadWebhookAsync(
        Caller caller,
        string? site,
        Webhooks webhooks,
        CancellationToken cancellationToken
    ) => webhooks.ViewAsync(caller, site, cancellationToken).ToResult();

    private static Task<Results<Ok<WebhookView>, ProblemHttpResult>> SetWebhookAsync(
        Caller caller,
        string? site,
        SetWebhook request,
        Webhooks webhooks,
        CancellationToken cancellationToken
    ) => webhooks.SetAsync(caller, site, request, cancellationToken).ToResult();

    private static Task<Results<Ok<WebhookView>, ProblemHttpResult>> TestWebhookAsync(
        Caller caller,
        string? site,
        Webhooks webhooks,
        CancellationToken cancellationToken
    ) => webhooks.TestAsync(caller, site, cancellationToken).ToResult();

    private static Task<Results<Ok<InstrumentDetail>, ProblemHttpResult>> ReadAsync(
        Caller caller,
        string name,
        InstrumentReader reader,
        CancellationToken cancellationToken
    ) => reader.DetailAsync(caller, name, cancellationToken).ToResult();

    private static Task<Results<Ok<ChartList>, ProblemHttpResult>> ReadChartsAsync(
        Caller caller,
        string name,
        InstrumentReader reader,
        CancellationToken cancellationToken
    ) => reader.ChartsAsync(caller, name, cancellationToken).ToResult();

    private static Task<Results<Ok<HistoryPage>, ProblemHttpResult>> ReadHistoryAsync(
        Caller caller,
        string name,
        InstrumentReader reader,
        History history,
        CancellationToken cancellationToken
    ) => reader.FindAsync(caller, name, Permission.Read, cancellationToken).ToHistory(history, cancellationToken);

    private static Task<Results<Ok<InstrumentDetail>, ProblemHttpResult>> InstallColumnAsync(
        Caller caller,
        string name,
        InstallColumn request,
        InstrumentChanges changes,
        CancellationToken cancellationToken
    ) => changes.InstallColumnAsync(caller, name, request, cancellationToken).ToResult();

    private static Task<Results<Ok<InstrumentDetail>, ProblemHttpResult>> RecordMaintenanceAsync(
        Caller caller,
        string name,
        RecordMaintenance request,
        InstrumentChanges changes,
        CancellationToken cancellationToken
    ) => changes.RecordMaintenanceAsync(caller, name, request, cancellationToken).ToResult();

    private static Task<Results<Ok<InstrumentDetail>, ProblemHttpResult>> ChangeMonitoringAsync(
        Caller caller,
        string name,
        ChangeMonitoring request,
        InstrumentChanges changes,
        CancellationToken cancellationToken
    ) => changes.MonitorAsync(caller, name, request, cancellationToken).ToResult();

    private static Task<Results<Ok<InstrumentDetail>, ProblemHttpResult>> AcknowledgeAlertAsync(
        Caller caller,
        string name,
        int number,
        Explanation request,
        InstrumentChanges changes,
        CancellationToken cancellationToken
    ) => changes.AcknowledgeAsync(caller, name, number, request, cancellationToken).ToResult();
}
