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
    private readonly OutputOption certificates = new(
        "--certificates",
        "With --sequence, write a draft certificate for each sample, against the method's specification.",
        ".pdf"
    );
    private readonly Option<bool> spectra = new("--spectra")
    {
        Description = "In GC-MS, draw the named peaks' spectra in a run's report, and give every peak's in JSON.",
    };

    public void AddTo(Command command) => command.AddAll(results, plot, report, certificates, spectra);

    /// <summary>Null where nothing is to be written, so that such a call loads no writer.</summary>
    public Exports? Read(ParseResult call)
    {
        var table = call.GetValue(results);
        var picture = call.GetValue(plot);
        var pdf = call.GetValue(report);
        var withSpectra = call.GetValue(spectra);
        var drafts = call.GetValue(certificates);
        if ((table ?? picture ?? pdf ?? drafts) is null && !withSpectra)
            return null;
        if (drafts is not null && pdf is not null && OutputFile.Resolved(drafts) == OutputFile.Resolved(pdf))
            throw new WrongCallException("--report and --certificates name the same file. Give each its own.");
        return new Exports(table, picture, pdf, withSpectra) { Certificates = drafts };
    }
}
