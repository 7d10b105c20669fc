using System.CommandLine;
using Retention.Cli.Remote.Runs;
using Retention.Cli.Terminal;
using Retention.Contracts.Api;
using Retention.Formats;

namespace Retention.Cli.Remote.Catalogue;

/// <summary>
/// The verbs that methods and libraries share, since the platform keeps both by name in immutable versions.
/// </summary>
internal static class CatalogueVerbs
{
    public static IEnumerable<Command> For<T>(
        CatalogueClient<T> catalogue,
        string exampleFile,
        Func<SourceFile, T> read,
        Action<T> print,
        ReadAsOption? readAs = null
    )
    {
        var (noun, route) = catalogue;
        var name = new Argument<string>("NAME") { Description = $"The {noun}'s name in the platform." };
        var file = new Argument<string>("FILE") { Description = $"The {noun}'s file, as 'analyze --{noun}' takes it." };
        var versioned = new Argument<string>("NAME")
        {
            Description = "The latest version, or another as NAME@VERSION.",
        };
        var reason = ApiVerb.Reason(required: false);
        var site = new Option<string>("--site")
        {
            Description = $"The site that owns a new {noun}.",
            HelpName = "NAME",
        };
        var save = new SimpleVerb<ItemView>(
            "save",
            $"Keep a {noun} in the platform. Each further version needs a reason.",
            $"retention {noun} save terpenes {exampleFile}",
            async (call, api, cancellationToken) =>
            {
                var content = read(
                    SourceFile.Open(call.GetRequiredValue(file)) with
                    {
                        ReadAs = readAs?.Read(call) ?? [],
                    }
                );
                var latest = (await catalogue.FindAsync(api, call.GetRequiredValue(name), cancellationToken))?.Version
                    ?? 0;
                return await api.PostAsync<ItemView>(
                    route,
                    new SaveItem<T>(
                        call.GetRequiredValue(name),
                        content,
                        latest,
                        call.GetValue(reason),
                        call.GetValue(site)
                    ),
                    cancellationToken
                );
            },
            item => Print.Line($"{item.Name} is at version {item.Version}.")
        )
        {
            name,
            file,
            reason,
            site,
        };
        if (readAs is not null)
            save.Add(readAs);
        yield return save;
        yield return new SimpleVerb<ItemList>(
            "list",
            $"List the platform's {route}.",
            $"retention {noun} list",
            (_, api, cancellationToken) => api.GetAsync<ItemList>(route, cancellationToken),
            PrintAll
        );
        yield return new SimpleVerb<ItemContent<T>>(
            "show",
            $"Print a {noun} that the platform keeps.",
            $"retention {noun} show terpenes@2",
            (call, api, cancellationToken) =>
                catalogue.ReadAsync(api, CatalogueClient.Parse(call.GetRequiredValue(versioned)), cancellationToken),
            item => print(item.Content)
        )
        {
            versioned,
        };
        yield return new SimpleVerb<HistoryPage>(
            "history",
            $"Print who changed a {noun}, how and why.",
            $"retention {noun} history terpenes",
            (call, api, cancellationToken) =>
                api.GetAsync<HistoryPage>(
                    $"{route}/{ApiClient.Segment(call.GetValue(name))}/history",
                    cancellationToken
                ),
            HistoryVerb.PrintAll
        )
        {
            name,
        };
    }

    private static void PrintAll(ItemList list)
    {
        Print.Table<ItemView>(
            list.Items,
            new("Name", item => item.Name),
            new("Version", item => item.Version, "0"),
            new("Site", item => item.Site),
            new("Saved (UTC)", item => Moment.Format(item.Versions[^1].At)),
            new("By", item => item.Versions[^1].Actor)
        );
        if (list.Items.Count == 0)
            Print.Line("None is saved yet.");
    }
}
