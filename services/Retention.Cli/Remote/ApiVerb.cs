using System.CommandLine;
using Retention.Cli.Terminal;

namespace Retention.Cli.Remote;

/// <summary>A verb that is a client of the API.</summary>
internal abstract class ApiVerb(string name, string description, string example) : Verb(name, description, example)
{
    /// <summary>The option by which a change says why it is made.</summary>
    public static Option<string> Reason(bool required = true) =>
        new("--reason")
        {
            Description = "Why. It is kept in the audit trail.",
            HelpName = "TEXT",
            Required = required,
        };

    protected sealed override async Task<int> RunAsync(ParseResult call, CancellationToken cancellationToken)
    {
        using var api = ApiClient.Connect();
        return await RunAsync(call, api, cancellationToken);
    }

    protected abstract Task<int> RunAsync(ParseResult call, ApiClient api, CancellationToken cancellationToken);
}

/// <summary>
/// A verb that only asks and prints the answer. Its arguments and options are added as to any command.
/// </summary>
internal sealed class SimpleVerb<T>(
    string name,
    string description,
    string example,
    Func<ParseResult, ApiClient, CancellationToken, Task<T>> ask,
    Action<T> print
) : ApiVerb(name, description, example)
{
    protected override async Task<int> RunAsync(ParseResult call, ApiClient api, CancellationToken cancellationToken) =>
        Show(call, await ask(call, api, cancellationToken), print);
}
