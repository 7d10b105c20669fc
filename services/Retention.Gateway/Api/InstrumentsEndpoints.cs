using Retention.Contracts.Api;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Instruments;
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
        all.MapGet(
                "/instruments",
                (Caller caller, string? site, InstrumentReader reader, CancellationToken cancellationToken) =>
                    reader.ListAsync(caller, site, cancellationToken)
            )
            .Requires(Permission.Read)
            .WithSummary("List instruments with their standing");
        all.MapGet(
                "/alerts",
                (
                    Caller caller,
                    string? site,
                    string? instrument,
                    bool? all,
                    InstrumentReader reader,
                    CancellationToken cancellationToken
                ) => reader.AlertsAsync(caller, site, instrument, all == true, cancellationToken)
            )
            .Requires(Permission.Read)
            .WithSummary("List the open alerts; with all=true, also each instrument's latest closed ones");
        all.MapGet(
                "/comparison",
                (
                    Caller caller,
                    [AsParameters] ComparisonQuery query,
                    SiteComparison comparison,
                    CancellationToken cancellationToken
                ) => comparison.CompareAsync(caller, query, cancellationToken).ToResult()
            )
            .Requires(Permission.Read)
            .WithSummary("Compare instruments on a sample or compound: bias, repeatability and reproducibility");
        MapInstrument(all.MapGroup("/instruments/{name}"));

        var webhook = all.MapGroup("/webhook").Requires(Permission.Administer);
        webhook
            .MapGet("", (Caller caller, Webhooks webhooks, CancellationToken cancellationToken) =>
                webhooks.ViewAsync(caller, cancellationToken).ToResult()
            )
            .WithSummary("See where alerts go, and whether they arrive");
        webhook
            .MapPost("", (Caller caller, SetWebhook request, Webhooks webhooks, CancellationToken cancellationToken) =>
                webhooks.SetAsync(caller, request, cancellationToken).ToResult()
            )
            .WithSummary("Set the webhook for alerts or, with a null url, remove it");
        webhook
            .MapPost("/test", (Caller caller, Webhooks webhooks, CancellationToken cancellationToken) =>
                webhooks.TestAsync(caller, cancellationToken).ToResult()
            )
            .WithSummary("Queue a test message");
    }

    private static void MapInstrument(RouteGroupBuilder one)
    {
        one.MapGet("", (Caller caller, string name, InstrumentReader reader, CancellationToken cancellationToken) =>
                reader.DetailAsync(caller, name, cancellationToken).ToResult()
            )
            .Requires(Permission.Read)
            .WithSummary("Read an instrument's column, ladders, maintenance and alerts");
        one.MapGet(
                "/charts",
                (Caller caller, string name, InstrumentReader reader, CancellationToken cancellationToken) =>
                    reader.ChartsAsync(caller, name, cancellationToken).ToResult()
            )
            .Requires(Permission.Read)
            .WithSummary("Read an instrument's control charts");
        one.MapGet(
                "/history",
                (
                    Caller caller,
                    string name,
                    InstrumentReader reader,
                    History history,
                    CancellationToken cancellationToken
                ) =>
                    reader
                        .FindAsync(caller, name, Permission.Read, cancellationToken)
                        .ToHistory(history, cancellationToken)
            )
            .Requires(Permission.Read)
            .WithSummary("Read an instrument's audit trail");
        one.MapPost(
                "/column",
                (
                    Caller caller,
                    string name,
                    InstallColumn request,
                    InstrumentChanges changes,
                    CancellationToken cancellationToken
                ) => changes.InstallColumnAsync(caller, name, request, cancellationToken).ToResult()
            )
            .Requires(Permission.Change)
            .WithSummary("Record a new column or capillary");
        one.MapPost(
                "/maintenance",
                (
                    Caller caller,
                    string name,
                    RecordMaintenance request,
                    InstrumentChanges changes,
                    CancellationToken cancellationToken
                ) => changes.RecordMaintenanceAsync(caller, name, request, cancellationToken).ToResult()
            )
            .Requires(Permission.Change)
            .WithSummary("Record a rinse or other maintenance");
        one.MapPost(
                "/monitoring",
                (
                    Caller caller,
                    string name,
                    ChangeMonitoring request,
                    InstrumentChanges changes,
                    CancellationToken cancellationToken
                ) => changes.MonitorAsync(caller, name, request, cancellationToken).ToResult()
            )
            .Requires(Permission.Administer)
            .WithSummary("Change the check sample, or the limits for alerts");
        one.MapPost(
                "/alerts/{number:int}/acknowledge",
                (
                    Caller caller,
                    string name,
                    int number,
                    Explanation request,
                    InstrumentChanges changes,
                    CancellationToken cancellationToken
                ) => changes.AcknowledgeAsync(caller, name, number, request, cancellationToken).ToResult()
            )
            .Requires(Permission.Change | Permission.Review)
            .WithSummary("Acknowledge an alert");
    }
}
