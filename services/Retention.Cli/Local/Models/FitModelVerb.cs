using System.CommandLine;
using Retention.Cli.Local.Output;
using Retention.Cli.Terminal;
using Retention.Formats;
using Retention.Formats.OvenModels;
using Retention.Science.OvenModels;

namespace Retention.Cli.Local.Models;

/// <summary>Fits an oven model to a table, or to runs with their methods.</summary>
internal sealed class FitModelVerb : Verb
{
    private readonly Argument<string[]> inputs = new("TABLE|RUN")
    {
        Description =
            "One table: compound,method,time_min, or compound,temperature_c,k, "
            + "or compound,characteristic_c,theta_k,heat_capacity_j_mol_k. "
            + "Or two or more runs: instruments' files, peak tables, or what 'analyze --json' printed.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> output = new("--out")
    {
        Description = "The model's file.",
        HelpName = "MODEL",
        Required = true,
    };

    private readonly Option<string[]> methods = new("--method")
    {
        Description =
            "With runs: one for each, in their order. With a table of k or of parameters: "
            + "the one that states their column.",
        HelpName = "FILE",
    };

    private readonly Option<string[]> ladders = new("--ladder")
    {
        Description = "With runs that do not hold their homologues: the ladder's run for each, in their order.",
        HelpName = "FILE",
    };

    private readonly Option<string[]> libraries = new("--library")
    {
        Description = "With runs: name their peaks from this library. May be repeated.",
        HelpName = "FILE",
    };

    public FitModelVerb()
        : base(
            "fit",
            "Fit each compound's thermodynamic parameters to runs under two or more programmes.",
            "retention model fit slow.cdf fast.cdf --method slow.yaml --method fast.yaml --out model.json"
        )
    {
        Add(inputs);
        this.AddAll(output, methods, ladders, libraries);
    }

    protected override Task<int> RunAsync(ParseResult call, CancellationToken cancellationToken)
    {
        var target = call.GetRequiredValue(output);
        SourceFile Open(string path)
        {
            OutputFile.Spare([target], [path]);
            return SourceFile.Open(path);
        }

        var paths = Wildcards.Expand(call.GetRequiredValue(inputs));
        var model = paths is [var table] ? FitTable(call, table, Open) : FitRuns(call, paths, Open, cancellationToken);
        OutputFile.Write(target, OvenModelFile.Write(model));
        var code = Show(call, model, _ => ModelPrinter.Model(model, target));
        ModelPrinter.Warnings(model.Warnings);
        return Task.FromResult(code);
    }

    private OvenModel FitTable(ParseResult call, string table, Func<string, SourceFile> open)
    {
        var stated = call.GetValue(methods) ?? [];
        if (stated.Length > 1 || call.GetValue(ladders) is [_, ..] || call.GetValue(libraries) is [_, ..])
            throw new WrongCallException(
                "One file is read as a table, which takes one --method at most. To fit runs, give two or more."
            );
        return OvenModelTable.Fit(open(table), stated.FirstOrDefault(), open);
    }

    private OvenModel FitRuns(
        ParseResult call,
        string[] runs,
        Func<string, SourceFile> open,
        CancellationToken cancellationToken
    )
    {
        var methodPaths = call.GetValue(methods) ?? [];
        var ladderPaths = call.GetValue(ladders) ?? [];
        if (methodPaths.Length != runs.Length)
            throw new WrongCallException(
                "Give --method once for each run, in their order: "
                    + $"there are {runs.Length} runs and {methodPaths.Length} methods."
            );
        if (ladderPaths.Length > 0 && ladderPaths.Length != runs.Length)
            throw new WrongCallException(
                "Give --ladder once for each run, or not at all: "
                    + $"there are {runs.Length} runs and {ladderPaths.Length} ladders."
            );

        var reader = new RunTimesReader(open, call.GetValue(libraries) ?? []);
        using var progress = new Progress(runs.Length, "runs");
        for (var i = 0; i < runs.Length; i++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            reader.Add(runs[i], methodPaths[i], ladderPaths.ElementAtOrDefault(i));
            progress.Step();
        }
        return reader.Fit();
    }
}
