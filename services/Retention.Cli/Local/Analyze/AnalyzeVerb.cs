using System.CommandLine;
using Retention.Cli.Local.Output;
using Retention.Cli.Local.Sequences;
using Retention.Cli.Terminal;
using Retention.Formats.Results;
using Retention.Formats.Sequences;
using Retention.Reports.Plots;
using Retention.Science.Analysis;
using Retention.Science.Sequences;
using Retention.Science.Signals;

namespace Retention.Cli.Local.Analyze;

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
        Description =
            "In place of FILE, a table of a day's injections (file, role, sample, level), for amounts and suitability.",
        HelpName = "TABLE",
    };

    private readonly MethodOptions options = new();
    private readonly ExportOptions outputs = new();

    public AnalyzeVerb()
        : base(
            "analyze",
            "Integrate, index and name the peaks of one or more runs. It needs no server.",
            "retention analyze sample.cdf --ladder alkanes.cdf --first-carbon 8"
        )
    {
        Add(files);
        Add(sequence);
        options.AddTo(this);
        outputs.AddTo(this);
    }

    protected override Task<int> RunAsync(ParseResult call, CancellationToken cancellationToken)
    {
        var paths = Wildcards.Expand(call.GetValue(files) ?? []);
        var table = call.GetValue(sequence);
        if ((table is null) == (paths.Length == 0))
            throw new WrongCallException("Give one or more files, or else --sequence TABLE.");
        var exports = outputs.Read(call);
        var context = new AnalysisContext(options, call, exports is null ? null : exports.Note)
        {
            WritesSpectra = exports?.NeedsSpectra == true,
        };
        if (exports?.Certificates is not null && (table is null || context.Method.Specification is null))
            throw new WrongCallException("--certificates needs --sequence, and a --method that has a specification.");
        if (table is null && context.Method.Specification is not null)
            Print.Warning("The method's specification is judged only with --sequence.");
        return Task.FromResult(
            table is null
                ? AnalyzeFiles(paths, context, exports, call, cancellationToken)
                : AnalyzeSequence(table, context, exports, call, cancellationToken)
        );
    }

    private int AnalyzeFiles(
        string[] paths,
        AnalysisContext context,
        Exports? exports,
        ParseResult call,
        CancellationToken cancellationToken
    )
    {
        exports?.Plan(paths, SharedInputs(call));
        List<RefusedFile> refused = [];
        List<RunReport> runs = [];
        // On a terminal, the runs would be mixed with the counter.
        using var printer =
            WantsJson(call) && exports is null && Console.IsOutputRedirected ? new JsonRunPrinter() : null;
        ParallelFiles.Run(paths.Length, Analyze, Take, context.Confirm, cancellationToken);
        printer?.Finish(refused);
        var exit = printer is null
            ? RunPrinter.Show(runs, refused, WantsJson(call))
            : RunPrinter.Conclude(runs, refused);
        exports?.WriteSpectra(runs, context.Method);
        return exports?.Finish(exit, runs.Count, new { Runs = runs, Refused = refused }, _ => RunTables.Of(runs))
            ?? exit;

        void Take(int position, Attempt<List<RunReport>> outcome)
        {
            if (outcome.Value is null)
                refused.Add(new RefusedFile(paths[position], outcome.Error!));
            foreach (var run in outcome.Value ?? [])
            {
                printer?.Add(run);
                if (printer is null || run.Suitability?.Passed == false)
                    runs.Add(run);
            }
        }

        // Only the report is kept, so a large batch holds one trace for each core.
        List<RunReport> Analyze(int position)
        {
            var ofFile = context.Analyze(paths[position]);
            for (var part = 0; part < ofFile.Count; part++)
                exports?.WriteRun(
                    position,
                    ofFile[part].Report,
                    ofFile[part].Channel,
                    context.Method,
                    ofFile.Count > 1 ? part + 1 : null
                );
            return ofFile.ConvertAll(run => run.Report);
        }
    }

    private int AnalyzeSequence(
        string table,
        AnalysisContext context,
        Exports? exports,
        ParseResult call,
        CancellationToken cancellationToken
    )
    {
        var sequence = context.AnalyzeSequence(table, cancellationToken);
        if (exports is null)
            return SequencePrinter.Show(sequence, WantsJson(call));
        List<string> paths = [.. sequence.Injections.Select(one => SequenceTable.PathOf(one.Row, table))];
        exports.Plan(paths, SharedInputs(call), table);
        Trace? TraceOf(int place) =>
            sequence.Injections[place - 1] is { Result: not null } one
            && context.ChannelOf(one.Row, table) is { } channel
                ? TracePlot.Thinned(channel.Trace)
                : null;
        exports.WriteSequence(table, paths, sequence, context.Method, TraceOf);
        var runs = SequencePrinter.Runs(sequence);
        // Amounts need the whole sequence, and its traces were not kept meanwhile.
        foreach (var run in runs.Where(_ => exports.NeedsTraces))
            exports.WriteRun(
                run.Injection - 1,
                run,
                context.ChannelOf(sequence.Injections[run.Injection - 1].Row, table),
                context.Method
            );
        exports.WriteSpectra(runs, context.Method);
        return exports.Finish(
            SequencePrinter.Show(sequence, WantsJson(call)),
            runs.Count,
            SequencePrinter.Document(sequence),
            format => SequenceTables.Of(runs, sequence, context.Method, format)
        );
    }

    private (string Role, string? Path)[] SharedInputs(ParseResult call) =>
        [
            ("Method", options.MethodName(call)),
            ("Ladder", options.LadderName(call)),
            ("Blank", options.BlankName(call)),
            .. options.LibraryNames(call).Select(path => ("Library", (string?)path)),
        ];
}
