using Microsoft.AspNetCore.Http.HttpResults;
using Retention.Contracts.Api;
using Retention.Contracts.Catalogue;
using Retention.Contracts.Streams;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Catalogue;
using Retention.Gateway.Web;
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
            .MapGet("", ListAsync<TItem, TContent>)
            .Requires(Permission.Read | Permission.Submit)
            .WithSummary("List them with their versions");
        items
            .MapPost("", SaveAsync<TItem, TContent>)
            .TakesFiles()
            .Requires(Permission.Change)
            .WithSummary($"Save a {TItem.Kind}, or a further version of one");
        items
            .MapGet("/{name}", ReadAsync<TItem, TContent>)
            .Requires(Permission.Read | Permission.Submit)
            .WithSummary($"Read a {TItem.Kind}'s latest version, or the given one");
        items
            .MapGet("/{name}/history", ReadHistoryAsync<TItem, TContent>)
            .Requires(Permission.Read)
            .WithSummary($"Read who changed a {TItem.Kind}, and how");
    }

    private static Task<ItemList> ListAsync<TItem, TContent>(
        CatalogueService<TItem, TContent> catalogue,
        CancellationToken cancellationToken
    )
        where TItem : CatalogueItem, IStream<TItem>
        where TContent : class => catalogue.ListAsync(cancellationToken);

    private static Task<Results<Ok<ItemView>, ProblemHttpResult>> SaveAsync<TItem, TContent>(
        Caller caller,
        SaveItem<TContent> request,
        CatalogueService<TItem, TContent> catalogue,
        CancellationToken cancellationToken
    )
        where TItem : CatalogueItem, IStream<TItem>
        where TContent : class => catalogue.SaveAsync(caller, request, cancellationToken).ToResult(ItemView.Of);

    private static Task<Results<Ok<ItemContent<TContent>>, ProblemHttpResult>> ReadAsync<TItem, TContent>(
        string name,
        int? version,
        CatalogueService<TItem, TContent> catalogue,
        CancellationToken cancellationToken
    )
        where TItem : CatalogueItem, IStream<TItem>
        where TContent : class => catalogue.ReadAsync(name, version, cancellationToken).ToResult();

    private static Task<Results<Ok<HistoryPage>, ProblemHttpResult>> ReadHistoryAsync<TItem, TContent>(
        string name,
        CatalogueService<TItem, TContent> catalogue,
        History history,
        CancellationToken cancellationToken
    )
        where TItem : CatalogueItem, IStream<TItem>
        where TContent : class =>
        catalogue
            .ReadAsync(name, null, cancellationToken)
            .Then<ItemContent<TContent>, HistoryPage>(async _ => new HistoryPage(
                await history.OfAsync<TItem>(Names.IdOf(name), cancellationToken)
            ))
            .ToResult();
}
