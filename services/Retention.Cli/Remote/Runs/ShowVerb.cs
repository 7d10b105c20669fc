using System.CommandLine;
using Retention.Cli.Terminal;

namespace Retention.Cli.Remote.Runs;

internal sealed class ShowVerb : ApiVerb
{
    private readonly RunArgument run = new();
    private readonly Option<int?> revision = new("--revision")
    {
        Description = "This revision, in place of the current one.",
        HelpName = "N",
    };

    public ShowVerb()
        : base(
            "show",
            "Print a run's result and its signatures, once nothing is pending on it.",
            $"retention show {RunArgument.Example}"
        )
    {
        Add(run);
        Add(revision);
    }

    protected override async Task<int> RunAsync(ParseResult call, ApiClient api, CancellationToken cancellationToken)
    {
        var found = await RunArgument.SettledAsync(api, call.GetRequiredValue(run), cancellationToken);
        if (found.Run is { Revision: not null, Problem: { } problem })
            Print.Warning($"The revision last asked for could not be made: {problem}");
        return StoredRun.Show(
            [await StoredRun.ReadAsync(api, found, found.Run.File, call.GetValue(revision), cancellationToken)],
            [],
            WantsJson(call)
        );
    }
}
