using System.CommandLine;
using Retention.Cli.Local.Output;
using Retention.Cli.Terminal;
using Retention.Formats.Results;
using Retention.Formats.Studies;
using Retention.Reports.Plots;
using Retention.Reports.Studies;
using Retention.Science.Studies;

namespace Retention.Cli.Local.Studies;

/// <summary>The options that say where a study's fits go.</summary>
internal sealed class StudyOutput
{
    private readonly Option<bool> points = new("--points")
    {
        Description = "List every point too, with its residual and where it came from.",
    };
    private readonly OutputOption plot = new("--plot", "Draw each fit with its points.", ".png", ".svg");
    private readonly OutputOption table = new(
        "--out",
        "Save the results; a workbook and JSON hold the points too.",
        ".csv",
        ".xlsx",
        ".json"
    );

    public StudyOutput(Command verb) => verb.AddAll(points, plot, table);

    public bool WantsPoints(ParseResult call) => call.GetValue(points);

    public void Spare(ParseResult call, string input) =>
        OutputFile.Spare([call.GetValue(plot), call.GetValue(table)], [input]);

    public void Save(ParseResult call, StudyResult result)
    {
        if (result.Fits.Count == 0)
        {
            if ((call.GetValue(table) ?? call.GetValue(plot)) is not null)
                Print.Warning("nothing was fitted, so no file is written");
            return;
        }
        if (call.GetValue(table) is { } sheet)
            OutputFile.Write(sheet, StudySheets.Write(result, TableWriter.FormatOf(sheet)!.Value));
        if (call.GetValue(plot) is not { } picture)
            return;
        OutputFile.Write(picture, StudyPlot.Render(result, Figure.FormatOf(picture)!.Value));
        if (result.Fits.Count > StudyPlot.MostPanels)
            Print.Warning($"{picture} shows the first {StudyPlot.MostPanels} of {result.Fits.Count} groups");
    }
}
