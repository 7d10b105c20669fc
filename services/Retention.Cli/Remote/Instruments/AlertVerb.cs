using System.CommandLine;
using Retention.Cli.Terminal;
using Retention.Contracts.Api;

namespace Retention.Cli.Remote.Instruments;

internal sealed class AlertVerb : Command
{
    public AlertVerb()
        : base("alert", "List and acknowledge instruments' alerts.\nExample: retention alert list")
    {
        var site = new Option<string>("--site") { Description = "Only at this site.", HelpName = "NAME" };
        var only = new Option<string>("--instrument") { Description = "Only this instrument's.", HelpName = "NAME" };
        var all = new Option<bool>("--all") { Description = "Also each instrument's latest closed ones." };
        Add(
            new SimpleVerb<AlertList>(
                "list",
                "List the open alerts, the latest first.",
                "retention alert list --site Basel",
                (call, api, cancellationToken) =>
                    api.GetAsync<AlertList>(
                        ApiClient.Query(
                            "alerts",
                            ("site", call.GetValue(site)),
                            ("instrument", call.GetValue(only)),
                            ("all", call.GetValue(all))
                        ),
                        cancellationToken
                    ),
                InstrumentText.Alerts
            )
            {
                site,
                only,
                all,
            }
        );

        var instrument = new Argument<string>("INSTRUMENT") { Description = "The instrument's name." };
        var number = new Argument<int>("NUMBER")
        {
            Description = "The alert's number, as 'retention alert list' shows it.",
        };
        var reason = ApiVerb.Reason();
        Add(
            new SimpleVerb<InstrumentDetail>(
                "acknowledge",
                "Say that you have seen an alert, and what follows from it.",
                "retention alert acknowledge GC-1 3 --reason 'New column ordered'",
                (call, api, cancellationToken) =>
                    api.PostAsync<InstrumentDetail>(
                        $"instruments/{ApiClient.Segment(call.GetRequiredValue(instrument))}"
                            + $"/alerts/{call.GetValue(number)}/acknowledge",
                        new Explanation(call.GetValue(reason)),
                        cancellationToken
                    ),
                _ => Print.Line("Acknowledged. An alert closes once its cause has gone.")
            )
            {
                instrument,
                number,
                reason,
            }
        );
    }
}
