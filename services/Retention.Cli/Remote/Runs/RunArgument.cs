using System.CommandLine;
using Retention.Contracts.Api;

namespace Retention.Cli.Remote.Runs;

/// <summary>The argument that names one run.</summary>
internal sealed class RunArgument : Argument<string>
{
    public const string Example = "3f9a01bc5d7e24680ace";

    public RunArgument()
        : base("RUN") => Description = "The run's id, as 'retention runs' lists it.";

    /// <summary>The run, once nothing is pending on it.</summary>
    public static async Task<RunDetail> SettledAsync(ApiClient api, string id, CancellationToken cancellationToken)
    {
        while (true)
        {
            if (
                await api.GetAsync<RunDetail>($"runs/{ApiClient.Segment(id)}?wait=true", cancellationToken) is
                { Run.IsPending: false } detail
            )
                return detail;
        }
    }

    public string PathIn(ParseResult call) => $"runs/{ApiClient.Segment(call.GetValue(this))}";
}
