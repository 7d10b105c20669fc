using System.CommandLine;
using Retention.Cli.Terminal;
using Retention.Formats;
using Retention.Formats.Studies;
using Retention.Science;
using Retention.Science.Studies.Prediction;

namespace Retention.Cli.Local.Studies;

/// <summary>Predicts a separation from a table, with no server.</summary>
internal sealed class PredictVerb : Verb
{
    private readonly Argument<string> path = new("TABLE")
    {
        Description =
            "Compounds at three or more temperatures or concentrations, with index, k, "
            + "distribution_coefficient or time_min.",
    };

    private readonly PredictionFlags prediction;
    private readonly StudyFlags flags;

    public PredictVerb()
        : base(
            "predict",
            "Predict a run at another temperature or surfactant concentration, and find the best one.",
            "retention predict table.csv --temperature 32"
        )
    {
        Add(path);
        prediction = new(this);
        flags = new(this, withReference: false);
    }

    protected override Task<int> RunAsync(ParseResult call, CancellationToken cancellationToken)
    {
        var request = prediction.Read(call);
        var options = flags.Read(call, Predictor.Reads);
        var file = SourceFile.Open(call.GetRequiredValue(path));
        prediction.Spare(call, file.Name);
        var table = StudyTable.ReadForPrediction(file with { ReadAs = options.ReadAs });
        foreach (var warning in table.Warnings)
            Print.Warning($"{file.Name}: {warning}");
        try
        {
            return Task.FromResult(
                prediction.Show(
                    call,
                    Predictor.Predict(table.Observations, request, options),
                    file.Name,
                    WantsJson(call)
                )
            );
        }
        catch (InputException refusal)
        {
            throw refusal.In(file.Name);
        }
    }
}
