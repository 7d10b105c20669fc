using System.Collections.Concurrent;
using System.Text.Json;
using Retention.Cli.Terminal;
using Retention.Formats;
using Retention.Formats.Andi;
using Retention.Formats.Libraries;
using Retention.Formats.Results;
using Retention.Reports.Plots;
using Retention.Science;
using Retention.Science.Analysis;
using Retention.Science.Methods;
using Retention.Science.Sequences;
using Retention.Science.Signals;

namespace Retention.Cli.Local.Output;

/// <summary>
/// The files that one call writes. A table holds all runs. A plot, a report or an ANDI file holds one, so that with
/// several inputs each gets its own: <c>plot.png</c> becomes <c>plot-sample.png</c>. If one file cannot be written, the
/// other files and the printed results still are.
/// </summary>
internal sealed class Exports(string? results, string? plot, string? report, bool withSpectra)
{
    private readonly ConcurrentQueue<string> written = [],
        errors = [];
    private readonly TableFormat? format = results is null ? null : TableWriter.FormatOf(results);
    private readonly LocalReports reports = new();
    private string[] suffixes = [];
    private bool isSequence;

    /// <summary>The file for a sequence's certificates; null if none are asked for.</summary>
    public string? Certificates { get; init; }

    public bool NeedsTraces => plot is not null || Andi is not null;

    public bool NeedsSpectra => withSpectra || Msp is not null;

    private string? Msp => results?.EndsWith(".msp", StringComparison.OrdinalIgnoreCase) == true ? results : null;

    private string? Andi => format is null && Msp is null ? results : null;

    private string? EachReport => isSequence ? null : report;

    /// <summary>Sees each input as it is opened.</summary>
    public void Note(string path, SourceFile file)
    {
        if (report is not null)
            reports.Note(path, file);
    }

    /// <summary>Names the files, and refuses the call if one of them would replace a run or another input.</summary>
    public void Plan(
        IReadOnlyList<string> runs,
        IReadOnlyList<(string Role, string? Path)> shared,
        string? table = null
    )
    {
        reports.Shared = shared;
        isSequence = table is not null;
        var stems = runs.Select(path => Path.GetFileNameWithoutExtension(Path.TrimEndingDirectorySeparator(path)))
            .ToList();
        var areDistinct = stems.Distinct(StringComparer.OrdinalIgnoreCase).Count() == stems.Count;
        suffixes =
            stems.Count == 1 ? [""] : [.. stems.Select((stem, i) => areDistinct ? $"-{stem}" : $"-{i + 1}-{stem}")];
        var each = new[] { plot, Andi, EachReport }
            .OfType<string>()
            .SelectMany(path => suffixes.Select((_, run) => PathFor(path, run)));
        string?[] once = [Andi is null ? results : null, isSequence ? report : null, Certificates];
        OutputFile.Spare([.. each, .. once], [table, .. runs, .. shared.Select(input => input.Path)]);
    }

    /// <summary>Writes the files of the run at this position. Any thread may call.</summary>
    /// <remarks>The runs of a file that holds several are told apart by <paramref name="part"/>, from 1.</remarks>
    public void WriteRun(int position, RunReport run, Channel? channel, Method method, int? part = null)
    {
        if (Andi is not null)
        {
            Write(PathFor(Andi, position, part), () =>
                AndiWriter.Write(
                    channel
                        ?? throw new InputException(
                            "a table of peaks has no trace to write as ANDI. Write it as .csv or .xlsx.",
                            run.File
                        ),
                    run.Peaks
                )
            );
        }
        if (plot is not null)
            Write(PathFor(plot, position, part), () =>
                TracePlot.Render(TitleOf(run), channel?.Trace, run, Figure.FormatOf(plot)!.Value)
            );
        if (EachReport is not null)
            Write(PathFor(EachReport, position, part), () => reports.Run(run, channel, method, withSpectra));
    }

    /// <summary>One MSP file holds the spectra of all runs.</summary>
    public void WriteSpectra(IReadOnlyList<RunReport> runs, Method method)
    {
        if (Msp is not null && runs.Count > 0)
            Write(Msp, () => MspWriter.Write(runs.Select(run => (run, method.Conditions.Phase))));
    }

    /// <summary>A sequence has one report for all its runs, and one file for all its certificates.</summary>
    /// <param name="traceOf">Reads an injection's trace, by its place from 1.</param>
    public void WriteSequence(
        string table,
        IReadOnlyList<string> runs,
        SequenceResult sequence,
        Method method,
        Func<int, Trace?> traceOf
    )
    {
        if (report is not null)
            Write(report, () => reports.Sequence(table, runs, sequence, method, traceOf));
        if (Certificates is not null)
            Write(Certificates, () => LocalReports.Certificates(table, sequence, method, traceOf));
    }

    /// <summary>Writes the table, says what was written, and gives the call's exit code.</summary>
    /// <param name="exit">The exit code so far.</param>
    /// <param name="runs">How many runs have a result. With none, an earlier table is left as it is.</param>
    /// <param name="document">What <c>--json</c> prints.</param>
    /// <param name="tables">The same, as tables.</param>
    public int Finish(int exit, int runs, object document, Func<TableFormat, IReadOnlyList<ResultTable>> tables)
    {
        if (format is { } kind && runs > 0)
            Write(results!, () =>
                kind == TableFormat.Json
                    ? JsonSerializer.SerializeToUtf8Bytes(document, ResultJson.Options)
                    : TableWriter.Write(kind, tables(kind))
            );
        foreach (var path in written.Order(StringComparer.Ordinal))
            Print.Note($"Wrote {path}");
        foreach (var error in errors.Order(StringComparer.Ordinal))
            Print.Error(error);
        return errors.IsEmpty ? exit : Exit.Refused;
    }

    private static string TitleOf(RunReport run) =>
        Path.GetFileName(Path.TrimEndingDirectorySeparator(run.File)) is var file && run.Sample is { } sample
            ? $"{sample} ({file})"
            : file;

    private string PathFor(string path, int run, int? part = null) =>
        Path.ChangeExtension(path, null) + suffixes[run] + (part is null ? "" : $"-{part}") + Path.GetExtension(path);

    private void Write(string path, Func<byte[]> content)
    {
        try
        {
            OutputFile.Write(path, content());
            written.Enqueue(path);
        }
        catch (InputException refusal)
        {
            errors.Enqueue(refusal.In(path).Message);
        }
    }
}
