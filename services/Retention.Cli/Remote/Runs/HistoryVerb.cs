using System.CommandLine;
using Retention.Cli.Terminal;
using Retention.Contracts.Api;

namespace Retention.Cli.Remote.Runs;

internal sealed class HistoryVerb : ApiVerb
{
    private readonly RunArgument run = new();

    public HistoryVerb()
        : base(
            "history",
            "Print a run's audit trail: who did what, when and why.",
            $"retention history {RunArgument.Example}"
        ) => Add(run);

    public static void PrintAll(HistoryPage history)
    {
        foreach (var line in history.Events)
        {
            Print.Line(
                $"{line.Version, 3}  {Moment.Format(line.At)} UTC  {line.Actor, -25}  {OneLine(line.Description)}"
            );
            foreach (var detail in Details(line))
                Print.Line($"       {OneLine(detail)}");
        }
    }

    /// <summary>An entry's reason, and each value before and after.</summary>
    public static IEnumerable<string> Details(HistoryLine line) =>
        line
            .Changes.Select(change => change.ToString())
            .Prepend(line.Reason is null ? null : $"Reason: {line.Reason}")
            .OfType<string>();

    protected override async Task<int> RunAsync(ParseResult call, ApiClient api, CancellationToken cancellationToken) =>
        Show(call, await api.GetAsync<HistoryPage>($"{run.PathIn(call)}/history", cancellationToken), PrintAll);

    // A reason with line ends in it could otherwise pass for further entries.
    private static string OneLine(string text) => text.ReplaceLineEndings(" ");
}
