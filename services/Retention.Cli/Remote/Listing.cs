using Retention.Cli.Terminal;

namespace Retention.Cli.Remote;

/// <summary>The start of a list that the API gives in pages.</summary>
internal sealed record Listing<T>(IReadOnlyList<T> Items, bool HasMore)
{
    /// <summary>The line under its table, if the list is empty or goes on.</summary>
    public void PrintEnd(string none)
    {
        if (Items.Count == 0 || HasMore)
            Print.Line(HasMore ? "There are more: raise --limit to see them." : none);
    }
}

internal static class Listing
{
    private const int MaxPageSize = 1000;

    /// <summary>Reads page after page, until it has enough.</summary>
    /// <param name="open">Gives a page's items, and what names the next page.</param>
    public static async Task<Listing<T>> ListAsync<TPage, T>(
        this ApiClient api,
        string path,
        (string Name, object? Value)[] filter,
        int most,
        Func<TPage, (IReadOnlyList<T>, string?)> open,
        CancellationToken cancellationToken
    )
    {
        var items = new List<T>();
        string? after = null;
        do
        {
            var query = ApiClient.Query(
                path,
                [.. filter, ("after", after), ("limit", Math.Min(MaxPageSize, most - items.Count))]
            );
            (var page, after) = open(await api.GetAsync<TPage>(query, cancellationToken));
            items.AddRange(page);
        } while (after is not null && items.Count < most);
        // Some routes have pages of a fixed size.
        return new([.. items.Take(most)], after is not null || items.Count > most);
    }
}
