using Marten;
using Retention.Contracts.Catalogue;
using Retention.Contracts.Instruments;
using Retention.Contracts.Streams;
using Retention.Gateway.Access;
using Retention.Gateway.Sites;
using Retention.Store.Journaling;
using Retention.Store.Results;

namespace Retention.Gateway.Pages;

/// <summary>One entry of a list to choose from.</summary>
public sealed record Choice(string Value, string Label)
{
    public Choice(string name)
        : this(name, name) { }
}

/// <summary>What a form's lists offer a caller.</summary>
internal sealed class Choices(Journal journal, SiteRegister sites, CatalogueStore catalogue)
{
    public static IReadOnlyList<Choice> Of(params IEnumerable<Enum> choices) =>
        [.. choices.Select(choice => new Choice(Show.Entry(choice)!, Words.Of(choice)))];

    public static IReadOnlyList<Choice> Of<T>()
        where T : struct, Enum => Of(Enum.GetValues<T>().Cast<Enum>());

    public async Task<IReadOnlyList<Choice>> SitesAsync(
        Caller caller,
        Permission anyOf,
        CancellationToken cancellation
    ) => [.. (await sites.ListAsync(caller, anyOf, cancellation)).Select(name => new Choice(name))];

    public async Task<IReadOnlyList<Choice>> InstrumentsAsync(
        Caller caller,
        Permission anyOf,
        CancellationToken cancellation
    ) =>
        [
            .. (await PlacesAsync(cancellation))
                .Where(instrument => caller.May(anyOf, instrument.Site))
                .Select(instrument => new Choice(instrument.Name)),
        ];

    /// <summary>The instruments of all sites.</summary>
    public async Task<IReadOnlyList<Placed>> PlacesAsync(CancellationToken cancellation)
    {
        await using var query = journal.Query();
        return await query
            .Query<Instrument>()
            .OrderBy(instrument => instrument.Id)
            .Select(instrument => new Placed(instrument.Name, instrument.Site))
            .ToListAsync(cancellation);
    }

    public async Task<IReadOnlyList<Choice>> ItemsAsync<T>(CancellationToken cancellation)
        where T : CatalogueItem, IStream<T> =>
        [.. (await catalogue.ListAsync<T>(cancellation)).Select(item => new Choice(item.Name))];

    public sealed record Placed(string Name, string? Site);
}
