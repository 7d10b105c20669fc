using System.CommandLine;
using Retention.Cli.Local.Output;
using Retention.Cli.Terminal;
using Retention.Formats.Results;
using Retention.Formats.Studies;
using Retention.Reports.Plots;
using Retention.Reports.Studies;
using Retention.Science;
using Retention.Science.Studies.Prediction;

namespace Retention.Cli.Local.Studies;

/// <summary>The options that say what to predict, and where the answer goes.</summary>
internal sealed class PredictionFlags
{
    private readonly Number temperature = new("--temperature", "°C", "Predict at this temperature.");
    private readonly Number surfactant = new("--surfactant", "MM", "Predict at this concentration, in mM.");
    private readonly Choice<Technique> technique = new(
        "--technique",
        "Needed only for cze, where resolution follows from mobilities."
    );
    private readonly Choice<TemperatureCurve> curve = new(
        "--curve",
        "The model of index against temperature. Default: a line, unless the index bends."
    );
    private readonly Option<bool> validate = new("--validate")
    {
        Description = "Leave out each inner condition in turn, and report how well it is predicted.",
    };
    private readonly OutputOption plot = new(
        "--plot",
        "Draw the closest pair's separation across the range.",
        ".png",
        ".svg"
    );
    private readonly OutputOption table = new("--out", "Save the predicted peaks.", ".csv", ".xlsx", ".json");

    public PredictionFlags(Command verb) =>
        verb.AddAll(temperature, surfactant, technique, curve, validate, plot, table);

    public PredictionRequest Read(ParseResult call) =>
        call.GetValue(temperature) is not null && call.GetValue(surfactant) is not null
            ? throw new WrongCallException(
                "Give --temperature or --surfactant, not both: the models vary one at a time."
            )
            : new()
            {
                TemperatureC = call.GetValue(temperature),
                SurfactantMM = call.GetValue(surfactant),
                Technique = call.GetValue(technique),
                Curve = call.GetValue(curve),
                Validate = call.GetValue(validate),
            };

    public void Spare(ParseResult call, string input) =>
        OutputFile.Spare([call.GetValue(plot), call.GetValue(table)], [input]);

    /// <summary>Prints and saves the result, and gives the exit code.</summary>
    public int Show(ParseResult call, PredictionResult result, string subject, bool asJson)
    {
        if (asJson)
            Print.Json(result);
        else
            PredictionPrinter.Tables(result);
        foreach (var mixture in result.Results)
        {
            foreach (var warning in mixture.Warnings)
                Print.Warning(mixture.Labels.Count > 0 ? $"{mixture.Describe()}: {warning}" : warning);
        }
        StudyPrinter.Refusals(result.Refusals, subject);
        if (call.GetValue(table) is { } sheet && result.Results.Count > 0)
            OutputFile.Write(sheet, StudySheets.Write(result, TableWriter.FormatOf(sheet)!.Value));
        if (call.GetValue(plot) is { } path)
        {
            if (StudyPlot.Render(result, Figure.FormatOf(path)!.Value) is { } picture)
                OutputFile.Write(path, picture);
            else
                Print.Warning($"there is no pair to separate, so {path} is not written");
        }
        return result.Refusals.Count == 0 ? Exit.Success : Exit.Refused;
    }
}
