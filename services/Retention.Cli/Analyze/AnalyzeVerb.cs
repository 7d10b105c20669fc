using System.CommandLine;
using Retention.Cli.Sequences;
using Retention.Cli.Terminal;

namespace Retention.Cli.Analyze;

/// <summary>From files to indexed and named peaks, with no server.</summary>
internal sealed class AnalyzeVerb : Verb
{
    private readonly Argument<string[]> files = new("FILE")
    {
        Description = "Instruments' files or .D folders, or tables of peaks.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly Option<string> sequence = new("--sequence")
    {
        Description = "In place of FILE, a table of a day's injections (file, role, sample, level), for amounts and suitability.",
        HelpName = "TABLE",
    };

    private readonly MethodOptions options = new();

    public AnalyzeVerb()
        : base("analyze", "Integrate, index and name the peaks of one or more runs. It needs no server.",
            "retention analyze sample.cdf --ladder alkanes.cdf --first-carbon 8")
    {
        Add(files);
        Add(sequence);
        options.AddTo(this);
    }

    protected override Task<int> RunAsync(ParseResult call, CancellationToken cancellation)
    {
        var paths = call.GetValue(files) ?? [];
        if (Array.Find(paths, path => path.StartsWith("--", StringComparison.Ordinal) && !Path.Exists(path)) is { } unknown)
            throw new WrongCallException($"There is no option {unknown}.");
        var table = call.GetValue(sequence);
        if ((table is null) == (paths.Length == 0))
            throw new WrongCallException("Give one or more files, or else --sequence TABLE.");
        var bench = new Bench(options, call);
        if (table is not null)
            return Task.FromResult(SequencePrinter.Show(bench.AnalyzeSequence(table, cancellation), WantsJson(call)));
        // Only the report is kept, so a large batch holds one trace for each core.
        var outcomes = Batch.Run(paths, path => bench.Analyze(path).Report, Prepare, cancellation);
        List<RefusedFile> refused = [.. paths.Zip(outcomes).Where(pair => pair.Second.Value is null).Select(pair => new RefusedFile(pair.First, pair.Second.Error!))];
        return Task.FromResult(RunPrinter.Show([.. outcomes.Where(outcome => outcome.Value is not null).Select(outcome => outcome.Value!)], refused, WantsJson(call)));

        void Prepare()
        {
            if (WantsJson(call))
                RunPrinter.PrepareJson();
            bench.Confirm();
        }
    }
}
