using System.CommandLine;
using Retention.Cli.Terminal;
using Retention.Contracts.Api;

namespace Retention.Cli.Remote.Accounts;

internal sealed class OpenVerb()
    : ApiVerb("open", "Print a link that signs a browser in as you, once.", "retention open")
{
    public static async Task<Uri> LinkAsync(ApiClient api, CancellationToken cancellationToken) =>
        new(api.Server, (await api.PostAsync<SignInLink>("me/sign-in-link", new { }, cancellationToken)).Path);

    protected override async Task<int> RunAsync(ParseResult call, ApiClient api, CancellationToken cancellationToken) =>
        Show(call, new { Url = await LinkAsync(api, cancellationToken) }, link => Print.Line(link.Url.AbsoluteUri));
}
