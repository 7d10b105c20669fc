using System.CommandLine;
using Retention.Cli.Terminal;

namespace Retention.Cli.Local.Output;

/// <summary>The options that send the results of <c>analyze</c> to files.</summary>
internal sealed class ExportOptions
{
    private readonly OutputOption results = new(
        "--out",
        "Write the peaks, or as .cdf the trace with its peaks.",
        ".csv",
        ".xlsx",
        ".json",
        ".cdf"
    );
    private readonly OutputOption plot = new(
        "--plot",
        "Draw the trace with baselines and labelled peaks.",
        ".png",
        ".svg"
    );
    private readonly OutputOption report = LocalReports.Option();

    public void AddTo(Command command) => command.AddAll(results, plot, report);

    /// <summary>Null where nothing is to be written, so that such a call loads no writer.</summary>
    public Exports? Read(ParseResult call) =>
        (call.GetValue(results), call.GetValue(plot), call.GetValue(report))
            is
                (var table, var picture, var pdf)
                and not
                (null, null, null)
            ? new Exports(table, picture, pdf)
            : null;
}
