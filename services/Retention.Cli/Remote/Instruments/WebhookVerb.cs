using System.CommandLine;
using Retention.Cli.Terminal;
using Retention.Contracts.Api;

namespace Retention.Cli.Remote.Instruments;

internal sealed class WebhookVerb : Command
{
    public WebhookVerb()
        : base(
            "webhook",
            "Send alerts to a chat channel or another system.\n"
                + "Example: retention webhook set https://chat.example/hooks/lab"
        )
    {
        var url = new Argument<string>("URL") { Description = "Where each alert is posted." };
        var reason = ApiVerb.Reason(required: false);
        var site = new Option<string>("--site")
        {
            Description = "This site's own webhook, and not the one for all sites.",
            HelpName = "NAME",
        };
        string PathOf(ParseResult call, string route = "webhook") =>
            ApiClient.Query(route, ("site", call.GetValue(site)));
        Add(
            new SimpleVerb<WebhookView>(
                "set",
                "Set the address. Replacing one needs a reason.",
                "retention webhook set https://chat.example/hooks/lab",
                (call, api, cancellationToken) =>
                    api.PostAsync<WebhookView>(
                        PathOf(call),
                        new SetWebhook(call.GetRequiredValue(url), call.GetValue(reason)),
                        cancellationToken
                    ),
                Show
            )
            {
                url,
                site,
                reason,
            }
        );
        Add(
            new SimpleVerb<WebhookView>(
                "remove",
                "Send alerts nowhere.",
                "retention webhook remove --reason 'Channel closed'",
                (call, api, cancellationToken) =>
                    api.PostAsync<WebhookView>(
                        PathOf(call),
                        new SetWebhook(null, call.GetValue(reason)),
                        cancellationToken
                    ),
                Show
            )
            {
                site,
                reason,
            }
        );
        Add(
            new SimpleVerb<WebhookView>(
                "show",
                "Show where alerts go, and whether they arrive.",
                "retention webhook show",
                (call, api, cancellationToken) => api.GetAsync<WebhookView>(PathOf(call), cancellationToken),
                Show
            )
            {
                site,
            }
        );
        Add(
            new SimpleVerb<WebhookView>(
                "test",
                "Send a test message.",
                "retention webhook test",
                (call, api, cancellationToken) =>
                    api.PostAsync<WebhookView>(PathOf(call, "webhook/test"), new { }, cancellationToken),
                view =>
                    Print.Line(
                        $"A test message is on its way to {view.Host}. "
                            + "'retention webhook show' tells whether it arrived."
                    )
            )
            {
                site,
            }
        );
    }

    public static void Show(WebhookView view)
    {
        Print.Line(
            view.Host is null
                ? "There is no webhook."
                : $"Alerts go to {view.Host}. Messages waiting: {view.Waiting}. Last delivery (UTC): "
                    + $"{Moment.Format(view.LastDeliveredAt) ?? "none yet"}."
        );
        if (view.LastProblem is not null)
            Print.Line($"The last attempt failed. {view.LastProblem}");
        if (view.Dropped > 0)
            Print.Line($"Messages given up after three days: {view.Dropped}.");
        if (view.Secret is not null)
            Print.Line($"Messages are signed with this secret, which is shown only now: {view.Secret}");
    }
}
