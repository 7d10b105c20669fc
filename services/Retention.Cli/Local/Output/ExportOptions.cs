using System.CommandLine;
using Retention.Cli.Terminal;

namespace Retention.Cli.Local.Output;

/// <summary>The options that send the results of <c>analyze</c> to files.</summary>
internal sealed class ExportOptions
{
    private readonly OutputOption results = new(
        "--out",
        "Write the peaks; as .cdf the trace with its peaks, as .msp their mass spectra.",
        ".csv",
        ".xlsx",
        ".json",
        ".cdf",
        ".msp"
    );
    private readonly OutputOption plot = new(
        "--plot",
        "Draw the trace with baselines and labelled peaks.",
        ".png",
        ".svg"
    );
    private readonly OutputOption report = LocalReports.Option();
    private readonly Option<bool> spectra = new("--spectra")
    {
        Description = "In GC-MS, draw the named peaks' spectra in a run's report, and give every peak's in JSON.",
    };

    public void AddTo(Command command) => command.AddAll(results, plot, report, spectra);

    /// <summary>Null where nothing is to be written, so that such a call loads no writer.</summary>
    public Exports? Read(ParseResult call)
    {
        var table = call.GetValue(results);
        var picture = call.GetValue(plot);
        var pdf = call.GetValue(report);
        var withSpectra = call.GetValue(spectra);
        return (table ?? picture ?? pdf) is null && !withSpectra ? null : new Exports(table, picture, pdf, withSpectra);
    }
}
