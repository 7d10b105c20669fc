using System.CommandLine;
using Retention.Cli.Local.Output;
using Retention.Cli.Terminal;
using Retention.Formats;
using Retention.Formats.Methods;
using Retention.Formats.OvenModels;
using Retention.Reports.OvenModels;
using Retention.Reports.Plots;
using Retention.Science;
using Retention.Science.Methods;
using Retention.Science.OvenModels;

namespace Retention.Cli.Local.Models;

/// <summary>A model with the method under which it is to predict.</summary>
internal sealed record ModelCase(OvenModel Model, Method Method, GcConditions Conditions, string MethodPath);

/// <summary>What <c>model predict</c> and <c>model optimise</c> share: the model, the method and the plots.</summary>
internal sealed class ModelInputs
{
    private readonly Argument<string> model = new("MODEL") { Description = "A file from 'retention model fit'." };

    private readonly Option<string> method = new("--method")
    {
        Description = "The method that states the column, the carrier and the oven.",
        HelpName = "FILE",
        Required = true,
    };

    private readonly Option<string> plot = new("--plot")
    {
        Description = "Draw the predicted chromatogram, as .png or .svg.",
        HelpName = "FILE",
    };

    private readonly Option<string> map = new("--map")
    {
        Description = "Draw the least resolution against the rate of a single ramp, as .png or .svg.",
        HelpName = "FILE",
    };

    public ModelInputs(Command command)
    {
        command.Add(model);
        command.AddAll(method, plot, map);
    }

    /// <summary>Does something with a file's content, so that a refusal names the file.</summary>
    public static T Naming<T>(string path, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException refusal)
        {
            throw refusal.In(path);
        }
    }

    /// <summary>Reads the model and the method, having made sure that no output would replace an input.</summary>
    public ModelCase Read(ParseResult call, string? otherInput, string? otherOutput)
    {
        foreach (var option in new[] { plot, map })
        {
            if (call.GetValue(option) is { } path && Figure.FormatOf(path) is null)
                throw new WrongCallException($"{option.Name} writes .png or .svg, not '{path}'.");
        }
        var modelPath = call.GetRequiredValue(model);
        var methodPath = call.GetRequiredValue(method);
        string?[] outputs = [call.GetValue(plot), call.GetValue(map), otherOutput];
        if (outputs.OfType<string>().CountBy(OutputFile.Resolved).Any(same => same.Value > 1))
            throw new WrongCallException("Two outputs have the same name. Give each its own.");
        OutputFile.Spare(outputs, [modelPath, methodPath, otherInput]);
        var fitted = OvenModelFile.Read(SourceFile.Open(modelPath));
        var stated = MethodFile.Read(SourceFile.Open(methodPath), Print.Warning);
        var conditions = Naming(methodPath, () => fitted.ConditionsOf(stated));
        return new ModelCase(fitted, stated, conditions, methodPath);
    }

    public void DrawChromatogram(ParseResult call, OvenPrediction prediction)
    {
        if (call.GetValue(plot) is { } path)
            OutputFile.Write(path, OvenPlot.Chromatogram(prediction, Figure.FormatOf(path)!.Value));
    }

    public void DrawMap(ParseResult call, ModelCase given, double maxRateKPerMin, double? goal)
    {
        if (call.GetValue(map) is not { } path)
            return;
        var points = ProgrammeOptimiser.MapRates(given.Model, given.Conditions, maxRateKPerMin);
        if (points.Count == 0)
            Print.Warning($"{path} is not drawn: a map needs two compounds, and a method with a ramp.");
        else
            OutputFile.Write(path, OvenPlot.RateMap(points, goal, Figure.FormatOf(path)!.Value));
    }
}
