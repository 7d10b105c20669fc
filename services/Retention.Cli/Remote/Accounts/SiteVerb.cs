using System.CommandLine;
using Retention.Cli.Terminal;
using Retention.Contracts.Api;

namespace Retention.Cli.Remote.Accounts;

internal sealed class SiteVerb : Command
{
    public SiteVerb()
        : base("site", "List and add sites.\nExample: retention site add Basel")
    {
        var name = new Argument<string>("NAME") { Description = "The site's name." };
        Add(
            new SimpleVerb<SiteList>(
                "list",
                "List your sites.",
                "retention site list",
                (_, api, cancellationToken) => api.GetAsync<SiteList>("sites", cancellationToken),
                list => Print.Line(string.Join('\n', list.Sites))
            )
        );
        Add(
            new SimpleVerb<AddSite>(
                "add",
                "Add a site.",
                "retention site add Basel",
                (call, api, cancellationToken) =>
                    api.PostAsync<AddSite>("sites", new AddSite(call.GetRequiredValue(name)), cancellationToken),
                site => Print.Line($"The site {site.Name} is ready for instruments.")
            )
            {
                name,
            }
        );
    }
}
