using System.CommandLine;
using Retention.Cli.Remote;
using Retention.Cli.Remote.Accounts;
using Retention.Cli.Terminal;
using Retention.Gateway;
using Retention.Hosting;
using Retention.Hosting.Database;
using Retention.Store.Content;

namespace Retention.Cli.Server;

internal sealed class ServeVerb : Verb
{
    private const string UsualUrl = "http://127.0.0.1:5080";

    private readonly Option<string> data = new("--data")
    {
        Description = "The folder for the database, keys and first token. Default: one in your own data folder.",
        HelpName = "DIR",
    };
    private readonly Option<string> urls = new("--urls")
    {
        Description = $"Where to listen; {UsualUrl} if not given.",
        HelpName = "URL",
    };
    private readonly Option<bool> demo = new("--demo")
    {
        Description = "Load example runs: the papers' tables and simulated traces.",
    };
    private readonly Option<string[]> roles = new("--role")
    {
        Description = "Run only these services, as part of a fleet. It needs a database and a broker.",
        HelpName = "NAME",
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly DatabaseOption database = new("A PostgreSQL in place of the private one");
    private readonly Option<string> broker = new("--broker")
    {
        Description = "RabbitMQ's amqp:// address, or set RETENTION_BROKER.",
        HelpName = "URL",
    };
    private readonly Option<bool> recover = new("--recover-admin")
    {
        Description = "Give the account 'admin' its rights back, and a new admin.token.",
    };
    private readonly Option<bool> listRoles = new("--list-roles")
    {
        Description = "Print the names that --role takes, and do nothing else.",
    };

    public ServeVerb()
        : base("serve", "Run the platform: its services, API and pages.", "retention serve --demo")
    {
        this.AddAll(data, urls, demo, roles, listRoles, database, broker, recover);
        roles.CompletionSources.Add(_ => Roles.All().Select(service => service.Role));
    }

    protected override async Task<int> RunAsync(ParseResult call, CancellationToken cancellationToken)
    {
        var all = Roles.All(call.GetValue(recover));
        if (call.GetValue(listRoles))
            return Show(call, new { Roles = all.Select(service => service.Role) }, list =>
                Print.Line(string.Join('\n', list.Roles))
            );
        var services = Choose(all, call.GetValue(roles) ?? []);
        var hasGateway = services.Any(service => service is GatewayService);
        var settings = new PlatformSettings
        {
            DataFolder = call.GetValue(data) ?? DataFolder.Default,
            // The other services listen only to be asked for their health.
            Urls = CheckUrls(call.GetValue(urls) ?? (hasGateway ? UsualUrl : "http://127.0.0.1:0")),
            Database = database.Read(call),
            Broker = ParseBroker(call.GetValue(broker) ?? Variable.Read("RETENTION_BROKER")),
            S3 = S3Settings.Read(Variable.Read),
            Demo = call.GetValue(demo),
        };
        if (services.Length < all.Length && !settings.IsFleet)
            throw new WrongCallException("With --role, give the --database and the --broker that the fleet shares.");
        try
        {
            await PlatformHost.RunAsync(
                settings,
                services,
                addresses => GreetAsync(call, settings, addresses, hasGateway, cancellationToken),
                cancellationToken
            );
        }
        finally
        {
            LocalServer.Withdraw();
        }
        return Exit.Success;
    }

    private static Service[] Choose(Service[] all, string[] names) =>
        names.Except(all.Select(service => service.Role)).FirstOrDefault() is { } unknown
            ? throw new WrongCallException(
                $"--role takes {string.Join(", ", all.Select(service => service.Role))}, not '{unknown}'."
            )
            : [.. all.Where(service => names.Length == 0 || names.Contains(service.Role))];

    private static string CheckUrls(string text) =>
        text.Split(';')
            .All(url =>
                Uri.TryCreate(url.Replace('*', '0').Replace('+', '0'), UriKind.Absolute, out var parsed)
                && parsed is { Scheme: "http" or "https", PathAndQuery: "/" }
            )
            ? text
            : throw new WrongCallException($"--urls takes an address such as {UsualUrl}, not '{text}'.");

    private static Uri? ParseBroker(string? text)
    {
        if (text is null)
            return null;
        if (Uri.TryCreate(text, UriKind.Absolute, out var address) && address.Scheme is "amqp" or "amqps")
            return address;
        throw new WrongCallException("The broker's address must look like amqp://user:password@host:5672.");
    }

    private async Task GreetAsync(
        ParseResult call,
        PlatformSettings settings,
        IReadOnlyList<string> addresses,
        bool hasGateway,
        CancellationToken cancellationToken
    )
    {
        var self = LocalServer.At(addresses[0], settings.DataFolder);
        if (hasGateway)
            Announce(self);
        var link = hasGateway && settings.Demo ? await DemoLinkAsync(self, cancellationToken) : null;
        if (WantsJson(call))
        {
            Print.Json(
                new
                {
                    Urls = addresses,
                    self.Data,
                    SignIn = link,
                }
            );
            return;
        }
        Print.Line(
            $"Retention is ready at {string.Join(" and ", addresses)}, with its data in {self.Data}. Ctrl-C stops it."
        );
        if (hasGateway)
            Print.Line(
                link is null
                    ? "For a link that signs you in: retention open"
                    : $"Sign in, once, with this link ('retention open' gives another):\n\n    {link}\n"
            );
    }

    private static void Announce(LocalServer self)
    {
        try
        {
            self.Announce();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            Print.Warning(
                $"Other verbs will need RETENTION_SERVER and RETENTION_TOKEN to find this server: {fault.Message}"
            );
        }
    }

    // Only the demo prints a sign-in link, since a laboratory's log must hold no credentials.
    private static async Task<Uri?> DemoLinkAsync(LocalServer self, CancellationToken cancellationToken)
    {
        try
        {
            using var api = new ApiClient(self.Url, self.ReadToken() ?? "none");
            return await OpenVerb.LinkAsync(api, cancellationToken);
        }
        catch (ApiException)
        {
            return null;
        }
    }
}
