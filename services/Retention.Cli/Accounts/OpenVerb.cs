using System.CommandLine;
using Retention.Cli.Remote;
using Retention.Cli.Terminal;
using Retention.Contracts.Api;

namespace Retention.Cli.Accounts;

internal sealed class OpenVerb()
    : ApiVerb("open", "Print a link that signs a browser in as you, once.", "retention open")
{
    public static async Task<Uri> LinkAsync(ApiClient api, CancellationToken cancellation) =>
        new(api.Server, (await api.PostAsync<SignInLink>("me/sign-in-link", new { }, cancellation)).Path);

    protected override async Task<int> RunAsync(ParseResult call, ApiClient api, CancellationToken cancellation) =>
        Show(call, new { Url = await LinkAsync(api, cancellation) }, link => Print.Line(link.Url.AbsoluteUri));
}
