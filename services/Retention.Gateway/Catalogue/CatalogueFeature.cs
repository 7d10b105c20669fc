using Retention.Contracts.Api;
using Retention.Contracts.Catalogue;
using Retention.Contracts.Streams;
using Retention.Gateway.Access;
using Retention.Science.Identification;
using Retention.Science.Methods;
using Retention.Store.ReadModels;

namespace Retention.Gateway.Catalogue;

internal sealed class CatalogueFeature : Feature
{
    public override void AddServices(WebApplicationBuilder builder) => builder.Services.AddSingleton(typeof(Shelf<,>));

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
            .MapGet("", (Shelf<TItem, TContent> shelf, CancellationToken stop) => shelf.ListAsync(stop))
            .Requires(Permission.Read | Permission.Submit)
            .WithSummary("List them with their versions");
        items
            .MapPost(
                "",
                (Caller caller, SaveItem<TContent> request, Shelf<TItem, TContent> shelf, CancellationToken stop) =>
                    shelf.SaveAsync(caller, request, stop).ToResult(ItemView.Of)
            )
            .TakesFiles()
            .Requires(Permission.Change)
            .WithSummary($"Save a {TItem.Kind}, or a further version of one");
        items
            .MapGet("/{name}", (string name, int? version, Shelf<TItem, TContent> shelf, CancellationToken stop) =>
                shelf.ReadAsync(name, version, stop).ToResult()
            )
            .Requires(Permission.Read | Permission.Submit)
            .WithSummary($"Read a {TItem.Kind}'s latest version, or the given one");
        items
            .MapGet(
                "/{name}/history",
                (string name, Shelf<TItem, TContent> shelf, History history, CancellationToken stop) =>
                    shelf
                        .ReadAsync(name, null, stop)
                        .Then<ItemContent<TContent>, HistoryPage>(async _ => new HistoryPage(
                            await history.OfAsync<TItem>(Names.IdOf(name), stop)
                        ))
                        .ToResult()
            )
            .Requires(Permission.Read)
            .WithSummary($"Read who changed a {TItem.Kind}, and how");
    }
}
