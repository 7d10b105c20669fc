using System.CommandLine;
using Retention.Cli.Terminal;
using Retention.Formats;
using Retention.Formats.OvenModels;
using Retention.Science.OvenModels;

namespace Retention.Cli.Local.Models;

/// <summary>Predicts a model's compounds under a method's conditions.</summary>
internal sealed class PredictModelVerb : Verb
{
    private readonly ModelInputs inputs;

    private readonly Option<string> ladder = new("--ladder")
    {
        Description =
            "compound,time_min: some of the model's compounds, measured under this method. "
            + "They correct the flow and the oven.",
        HelpName = "TABLE",
    };

    public PredictModelVerb()
        : base(
            "predict",
            "Predict times, widths, resolutions and indices under another programme, flow, gas or size of column.",
            "retention model predict model.json --method new.yaml --plot new.png"
        )
    {
        inputs = new ModelInputs(this);
        Add(ladder);
    }

    protected override Task<int> RunAsync(ParseResult call, CancellationToken cancellationToken)
    {
        var ladderPath = call.GetValue(ladder);
        var given = inputs.Read(call, otherInput: ladderPath, otherOutput: null);
        var standards = ladderPath is null
            ? null
            : OvenModelTable.ReadStandards(SourceFile.Open(ladderPath), Print.Warning);
        var prediction = ModelInputs.Naming(ladderPath ?? given.MethodPath, () =>
            OvenPredictor.Predict(given.Model, given.Conditions, standards)
        );
        var code = Show(call, prediction, ModelPrinter.Prediction);
        ModelPrinter.Warnings(prediction.Warnings);
        inputs.DrawChromatogram(call, prediction);
        inputs.DrawMap(call, given, ProgrammeOptimiser.UsualMaxRate(given.Conditions.Oven), goal: null);
        return Task.FromResult(code);
    }
}
