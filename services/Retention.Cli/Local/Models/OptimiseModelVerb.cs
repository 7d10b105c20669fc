using System.CommandLine;
using System.Text;
using Retention.Cli.Local.Output;
using Retention.Cli.Terminal;
using Retention.Formats.Methods;
using Retention.Science.OvenModels;

namespace Retention.Cli.Local.Models;

/// <summary>Finds the shortest programme that keeps a resolution, and writes the method with it.</summary>
internal sealed class OptimiseModelVerb : Verb
{
    private const int Percent = 100;

    private readonly ModelInputs inputs;
    private readonly Number resolution = new(
        "--resolution",
        "R",
        "What all neighbouring peaks must keep; 1.5 is baseline separation."
    )
    {
        Required = true,
    };
    private readonly Number maxRate = new(
        "--max-rate",
        "K_PER_MIN",
        "The fastest that the oven can heat, up to its last temperature."
    )
    {
        Required = true,
    };

    private readonly Option<string> output = new("--out")
    {
        Description = "The file for the method with the new programme.",
        HelpName = "FILE",
        Required = true,
    };

    public OptimiseModelVerb()
        : base(
            "optimise",
            "Find the programme whose last peak comes soonest while all neighbours keep a resolution.",
            "retention model optimise model.json --method slow.yaml --resolution 1.8 --max-rate 30 --out best.yaml"
        )
    {
        Aliases.Add("optimize");
        inputs = new ModelInputs(this);
        this.AddAll(resolution, maxRate, output);
    }

    protected override Task<int> RunAsync(ParseResult call, CancellationToken cancellationToken)
    {
        var goal = call.GetValue(resolution)!.Value;
        var rate = call.GetValue(maxRate)!.Value;
        if (goal <= 0)
            throw new WrongCallException($"--resolution must be above 0, not {goal}.");
        if (rate is < ProgrammeOptimiser.MinRateKPerMin or > ProgrammeOptimiser.MaxRateKPerMin)
            throw new WrongCallException(
                $"--max-rate must be between {ProgrammeOptimiser.MinRateKPerMin} and "
                    + $"{ProgrammeOptimiser.MaxRateKPerMin}, not {rate}."
            );
        var target = call.GetRequiredValue(output);
        var given = inputs.Read(call, otherInput: null, otherOutput: target);

        // The map comes first, since it is most wanted where no programme reaches the goal.
        inputs.DrawMap(call, given, rate, goal);
        var prediction = Search(given, goal, rate, cancellationToken);
        var proposal = MethodProposal.Of(given.Method, prediction);
        OutputFile.Write(target, Encoding.UTF8.GetBytes(MethodFile.Write(proposal.Method)));
        prediction = prediction with { Warnings = [.. prediction.Warnings, .. proposal.Warnings] };
        var code = Show(call, prediction, _ =>
        {
            ModelPrinter.Prediction(prediction);
            Print.Line($"Wrote {target}.");
        });
        ModelPrinter.Warnings(prediction.Warnings);
        inputs.DrawChromatogram(call, prediction);
        return Task.FromResult(code);
    }

    private static OvenPrediction Search(ModelCase given, double goal, double rate, CancellationToken cancellationToken)
    {
        using var progress = new Progress(Percent, "parts of the search");
        var shown = 0;
        void Advance(double share)
        {
            for (; shown < (int)(Percent * share); shown++)
                progress.Step();
        }

        return ModelInputs.Naming(given.MethodPath, () =>
            ProgrammeOptimiser.Optimise(given.Model, given.Conditions, goal, rate, Advance, cancellationToken)
        );
    }
}
