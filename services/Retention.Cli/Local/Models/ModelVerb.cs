using System.CommandLine;

namespace Retention.Cli.Local.Models;

/// <summary>The verbs of oven models, none of which needs a server.</summary>
internal sealed class ModelVerb : Command
{
    public ModelVerb()
        : base(
            "model",
            "Predict any GC oven programme from two runs, and find the shortest one.\nExample: "
                + "retention model fit times.csv --out model.json"
        )
    {
        Add(new FitModelVerb());
        Add(new PredictModelVerb());
        Add(new OptimiseModelVerb());
    }
}
