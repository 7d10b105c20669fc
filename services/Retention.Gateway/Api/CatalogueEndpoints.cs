using Retention.Contracts.Api;
using Retention.Contracts.Catalogue;
using Retention.Contracts.Streams;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Catalogue;
using Retention.Science.Identification;
using Retention.Science.Methods;
using Retention.Store.Events;

namespace Retention.Gateway.Api;

internal sealed class CatalogueEndpoints : EndpointGroup
{
    public override void AddServices(WebApplicationBuilder builder) =>
        builder.Services.AddSingleton(typeof(CatalogueService<,>));

    public override void Map(RouteGroupBuilder api, IEndpointRouteBuilder root)
    {
        Map<SavedMethod, Method>(api.MapGroup("/methods").WithTags("Methods"));
        Map<SavedLibrary, Library>(api.MapGroup("/libraries").WithTags("Libraries"));
    }

    private static void Map<TItem, TContent>(RouteGroupBuilder items)
        where TItem : CatalogueItem, IStream<TItem>
        where TContent : class
    {
        items
            .MapGet("", (CatalogueService<TItem, TContent> catalogue, CancellationToken cancellationToken) =>
                catalogue.ListAsync(cancellationToken)
            )
            .Requires(Permission.Read | Permission.Submit)
            .WithSummary("List them with their versions");
        items
            .MapPost(
                "",
                (
                    Caller caller,
                    SaveItem<TContent> request,
                    CatalogueService<TItem, TContent> catalogue,
                    CancellationToken cancellationToken
                ) => catalogue.SaveAsync(caller, request, cancellationToken).ToResult(ItemView.Of)
            )
            .TakesFiles()
            .Requires(Permission.Change)
            .WithSummary($"Save a {TItem.Kind}, or a further version of one");
        items
            .MapGet(
                "/{name}",
                (
                    string name,
                    int? version,
                    CatalogueService<TItem, TContent> catalogue,
                    CancellationToken cancellationToken
                ) => catalogue.ReadAsync(name, version, cancellationToken).ToResult()
            )
            .Requires(Permission.Read | Permission.Submit)
            .WithSummary($"Read a {TItem.Kind}'s latest version, or the given one");
        items
            .MapGet(
                "/{name}/history",
                (
                    string name,
                    CatalogueService<TItem, TContent> catalogue,
                    History history,
                    CancellationToken cancellationToken
                ) =>
                    catalogue
                        .ReadAsync(name, null, cancellationToken)
                        .Then<ItemContent<TContent>, HistoryPage>(async _ => new HistoryPage(
                            await history.OfAsync<TItem>(Names.IdOf(name), cancellationToken)
                        ))
                        .ToResult()
            )
            .Requires(Permission.Read)
            .WithSummary($"Read who changed a {TItem.Kind}, and how");
    }
}
