using Marten;
using Retention.Contracts.Catalogue;
using Retention.Contracts.Instruments;
using Retention.Contracts.Streams;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Sites;
using Retention.ReadModels.Catalogue;
using Retention.Store.Events;

namespace Retention.Gateway.Pages;

/// <summary>One entry of a list to choose from.</summary>
public sealed record Choice(string Value, string Label)
{
    public Choice(string name)
        : this(name, name) { }
}

/// <summary>What a form's lists offer a caller.</summary>
internal sealed class Choices(EventStore eventStore, SiteRegister sites, CatalogueStore catalogue)
{
    public static IReadOnlyList<Choice> Of(params IEnumerable<Enum> choices) =>
        [.. choices.Select(choice => new Choice(DisplayFormat.Entry(choice)!, DisplayLabels.Of(choice)))];

    public static IReadOnlyList<Choice> Of<T>()
        where T : struct, Enum => Of(Enum.GetValues<T>().Cast<Enum>());

    public async Task<IReadOnlyList<Choice>> SitesAsync(
        Caller caller,
        Permission anyOf,
        CancellationToken cancellationToken
    ) => [.. (await sites.ListAsync(caller, anyOf, cancellationToken)).Select(name => new Choice(name))];

    public async Task<IReadOnlyList<Choice>> InstrumentsAsync(
        Caller caller,
        Permission anyOf,
        CancellationToken cancellationToken
    ) =>
        [
            .. (await PlacesAsync(cancellationToken))
                .Where(instrument => caller.May(anyOf, instrument.Site))
                .Select(instrument => new Choice(instrument.Name)),
        ];

    /// <summary>The instruments of all sites.</summary>
    public async Task<IReadOnlyList<Placed>> PlacesAsync(CancellationToken cancellationToken)
    {
        await using var query = eventStore.Query();
        return await query
            .Query<Instrument>()
            .OrderBy(instrument => instrument.Id)
            .Select(instrument => new Placed(instrument.Name, instrument.Site))
            .ToListAsync(cancellationToken);
    }

    public async Task<IReadOnlyList<Choice>> ItemsAsync<T>(CancellationToken cancellationToken)
        where T : CatalogueItem, IStream<T> =>
        [.. (await catalogue.ListAsync<T>(cancellationToken)).Select(item => new Choice(item.Name))];

    public sealed record Placed(string Name, string? Site);
}
