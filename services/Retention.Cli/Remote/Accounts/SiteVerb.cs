using System.CommandLine;
using Retention.Cli.Remote.Instruments;
using Retention.Cli.Terminal;
using Retention.Contracts.Api;

namespace Retention.Cli.Remote.Accounts;

internal sealed class SiteVerb : Command
{
    private const string AddExample = "retention site add Basel --time-zone Europe/Zurich";
    private const string ZoneHelp = "The IANA zone that its instruments' computers are set to, such as Asia/Tokyo.";

    private readonly Argument<string> name = new("NAME") { Description = "The site's name." };
    private readonly Option<string> reason = ApiVerb.Reason(required: false);

    public SiteVerb()
        : base("site", $"Look after sites: their time zones, and who gets their alerts.\nExample: {AddExample}")
    {
        Add(
            new SimpleVerb<SiteList>(
                "list",
                "List your sites.",
                "retention site list",
                (_, api, cancellationToken) => api.GetAsync<SiteList>("sites", cancellationToken),
                list => Print.Line(string.Join('\n', list.Sites))
            )
        );
        Add(AddVerb());
        Add(
            new SimpleVerb<SiteView>(
                "show",
                "Show a site's time zone, where its alerts go, and whether they arrive.",
                "retention site show Basel",
                (call, api, cancellationToken) => api.GetAsync<SiteView>(PathOf(call), cancellationToken),
                Show
            )
            {
                name,
            }
        );
        Add(TimeZoneVerb());
        Add(MailVerb());
        Add(
            new SimpleVerb<SiteView>(
                "test-mail",
                "Send a test e-mail to a site's addresses.",
                "retention site test-mail Basel",
                (call, api, cancellationToken) =>
                    api.PostAsync<SiteView>($"{PathOf(call)}/mail/test", new { }, cancellationToken),
                _ => Print.Line("A test e-mail is on its way. 'retention site show' tells whether it was sent.")
            )
            {
                name,
            }
        );
    }

    private static void Show(SiteView site)
    {
        PrintZone(site.Name, site.TimeZone);
        WebhookVerb.Show(site.Webhook);
        if (site.Mail.Count == 0)
        {
            Print.Line("There is no e-mail address for alerts.");
            return;
        }
        Print.Line();
        Print.Table<MailRecipient>(
            site.Mail,
            new("E-mail for alerts", one => one.Address),
            new("Waiting", one => one.Waiting, "0"),
            new("Given up", one => one.Dropped, "0"),
            new("Last sent", one => Moment.Format(one.LastDeliveredAt, site.TimeZone)),
            new("Last problem", one => one.LastProblem)
        );
    }

    private static void PrintZone(string site, string? zone) =>
        Print.Line(
            zone is null
                ? $"{site} has no time zone, so its instruments' clocks are taken for UTC. "
                    + "'retention site time-zone' sets it."
                : $"{site} is in {zone}, where it is {Moment.Format(DateTimeOffset.UtcNow, zone)}."
        );

    private SimpleVerb<AddSite> AddVerb()
    {
        var zone = new Option<string>("--time-zone") { Description = ZoneHelp, HelpName = "ZONE" };
        return new(
            "add",
            "Add a site.",
            AddExample,
            (call, api, cancellationToken) =>
                api.PostAsync<AddSite>(
                    "sites",
                    new AddSite(call.GetRequiredValue(name), call.GetValue(zone)),
                    cancellationToken
                ),
            site =>
            {
                Print.Line($"The site {site.Name} is ready for instruments.");
                PrintZone(site.Name, site.TimeZone);
            }
        )
        {
            name,
            zone,
        };
    }

    private SimpleVerb<SiteView> TimeZoneVerb()
    {
        var zone = new Argument<string>("ZONE") { Description = ZoneHelp };
        return new(
            "time-zone",
            "Set a site's time zone. Stored runs keep their times. Replacing a zone needs a reason.",
            "retention site time-zone local Asia/Tokyo",
            (call, api, cancellationToken) =>
                api.PostAsync<SiteView>(
                    $"{PathOf(call)}/time-zone",
                    new SetTimeZone(call.GetRequiredValue(zone), call.GetValue(reason)),
                    cancellationToken
                ),
            site => PrintZone(site.Name, site.TimeZone)
        )
        {
            name,
            zone,
            reason,
        };
    }

    private SimpleVerb<SiteView> MailVerb()
    {
        var addresses = new Argument<string[]>("ADDRESS")
        {
            Description = "All who should get its alerts; none to send no e-mail.",
            Arity = ArgumentArity.ZeroOrMore,
        };
        return new(
            "mail",
            "Replace the e-mail addresses for a site's alerts. Taking one away needs a reason.",
            "retention site mail Basel qc@lab.example",
            (call, api, cancellationToken) =>
                api.PostAsync<SiteView>(
                    $"{PathOf(call)}/mail",
                    new SetMailAddresses(call.GetValue(addresses) ?? [], call.GetValue(reason)),
                    cancellationToken
                ),
            Show
        )
        {
            name,
            addresses,
            reason,
        };
    }

    private string PathOf(ParseResult call) => $"sites/{ApiClient.Segment(call.GetRequiredValue(name))}";
}
