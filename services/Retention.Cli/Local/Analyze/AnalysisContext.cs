using System.CommandLine;
using Retention.Cli.Terminal;
using Retention.Formats;
using Retention.Formats.Libraries;
using Retention.Formats.Methods;
using Retention.Formats.Sequences;
using Retention.Science;
using Retention.Science.Analysis;
using Retention.Science.Identification;
using Retention.Science.Indices;
using Retention.Science.Methods;
using Retention.Science.Sequences;

namespace Retention.Cli.Local.Analyze;

/// <summary>A file's result, with the channel that it came from; a peak table has none.</summary>
internal sealed record AnalyzedRun(RunReport Report, Channel? Channel);

/// <summary>
/// What the files of one call share. The ladder and the libraries are prepared while the first samples are integrated.
/// </summary>
internal sealed class AnalysisContext
{
    private readonly Action<string, SourceFile>? onOpen;
    private readonly Recording? blank;
    private readonly bool holdsOwnLadder;
    private readonly Task<Ladder?> ladder;
    private readonly Task<Library[]> libraries;

    public AnalysisContext(MethodOptions options, ParseResult call, Action<string, SourceFile>? onOpen = null)
    {
        this.onOpen = onOpen;
        Method = options.Read(call);
        blank = options.BlankName(call) is { } background ? Read(background) : null;
        var ladderPath = options.LadderName(call);
        holdsOwnLadder = ladderPath is null && (Method.Indexing.Spiked || Method.Indexing.DescribesLadder());
        var libraryPaths = options.LibraryNames(call);
        ladder = ladderPath is null ? Task.FromResult<Ladder?>(null) : Begin<Ladder?>(() => Assign(ladderPath));
        libraries = Task.WhenAll(libraryPaths.Select(path => Begin(() => ReadLibrary(path))));
    }

    public Method Method { get; }

    /// <summary>
    /// Whether the peaks' spectra are to be written, and so must be read even if nothing is named by them.
    /// </summary>
    public bool WritesSpectra { get; init; }

    public Ladder? Ladder => ladder.GetAwaiter().GetResult();

    public IReadOnlyList<Library> Libraries => libraries.GetAwaiter().GetResult();

    /// <summary>Waits for the ladder and the libraries, and shows what was doubtful in the libraries.</summary>
    /// <exception cref="InputException">One of them is refused, and with it the whole call.</exception>
    public void Confirm()
    {
        _ = Ladder;
        foreach (var library in Libraries)
        {
            foreach (var warning in library.Warnings)
                Print.Warning($"{library.Name}: {warning}");
        }
    }

    public (Measurement Measurement, Channel? Channel) Measure(string path, Method method)
    {
        using var mapped = MappedFile.Open(path);
        var recording = Recording.ReadWith(Noted(path, mapped.File), Method);
        return Naming(path, () =>
            (Measurer.Measure(recording, method, blank, NeedsSpectra), ChannelOf(recording, method))
        );
    }

    public Channel? ChannelOf(SequenceRow row, string table) =>
        ChannelOf(Read(SequenceTable.PathOf(row, table)), row.MethodFor(Method));

    /// <summary>
    /// The file's runs: one, or one for each of its tables of peaks unless the method picks a channel.
    /// </summary>
    public List<AnalyzedRun> Analyze(string path)
    {
        using var mapped = MappedFile.Open(path);
        var recording = Recording.ReadWith(Noted(path, mapped.File), Method);
        if (Method.Channel is not null || recording.Parts.Count == 0)
            return [Naming(path, () => Analyze(path, recording))];
        return [.. recording.Parts.Select(run => Naming(path, () => Analyze(path, run)))];
    }

    public SequenceResult AnalyzeSequence(string path, CancellationToken cancellationToken)
    {
        var table = SequenceTable.Read(Open(path), Method);
        var measured = ParallelFiles.Run(
            table.Rows.Count,
            i => Measure(SequenceTable.PathOf(table.Rows[i], path), table.Rows[i].MethodFor(Method)).Measurement,
            Confirm,
            cancellationToken
        );
        var result = SequenceEvaluator.Evaluate(table.Rows, measured, Method, Ladder, Libraries);
        return result with { Warnings = [.. table.Warnings, .. CopiesAmong(result), .. result.Warnings] };
    }

    // Copies of one file would have a perfect repeatability. A server knows them by their hash, and refuses them.
    private static IEnumerable<string> CopiesAmong(SequenceResult result) =>
        result
            .Injections.Where(one => one is { Row.Exclusion: null, Result.Peaks.Count: > 1 })
            .GroupBy(one => string.Join(' ', one.Result!.Peaks.Select(peak => (peak.TimeMin, peak.Area, peak.Height))))
            .Where(same => same.Count() > 1)
            .Select(same =>
                $"{string.Join(", ", same.Select(one => one.Row.File))} have exactly the same peaks, so they look like "
                + "copies of one injection."
            );

    // A thread of its own, because the pool's threads may all be waiting for this very result.
    private static Task<T> Begin<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private AnalyzedRun Analyze(string path, Recording recording)
    {
        var measurement = Measurer.Measure(recording, Method, blank, NeedsSpectra);
        var result = RunEvaluator.Evaluate(measurement, Method, Ladder, Libraries);
        var channel = ChannelOf(recording, Method);
        var sample = channel?.Injection.Sample ?? ChannelChoice.Part(recording, Method.Channel).Sample;
        return new(new RunReport(path, result) { Sample = sample }, channel);
    }

    private static Channel? ChannelOf(Recording recording, Method method) =>
        ChannelChoice.Select(recording, method.Channel);

    private static T Naming<T>(string path, Func<T> work)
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

    private SourceFile Open(string path) => Noted(path, SourceFile.Open(path));

    private SourceFile Noted(string path, SourceFile file)
    {
        onOpen?.Invoke(path, file);
        return file;
    }

    private bool NeedsSpectra() => WritesSpectra || holdsOwnLadder || Libraries.Any(library => library.HasSpectra());

    private Library ReadLibrary(string path)
    {
        if (onOpen is null && Method.ReadAs.Count == 0)
            return LibraryFile.Open(path);
        // A report cites the hash of the very bytes that were read.
        using var mapped = MappedFile.Open(path);
        return LibraryFile.Read(Noted(path, mapped.File) with { ReadAs = Method.ReadAs });
    }

    private Recording Read(string path) => Recording.ReadWith(Open(path), Method);

    private Ladder Assign(string path) => Naming(path, () =>
        {
            var recording = Read(path);
            var method = Method.ForLadder();
            var measurement = Measurer.Measure(
                recording,
                method with
                {
                    Channel = ChannelChoice.ForLadder(recording, method.Channel),
                }
            );
            var assigned = Ladder.Assign(measurement, method);
            return assigned with
            {
                Warnings =
                [
                    .. (recording.Parts.Count > 0 ? measurement.Warnings : recording.Warnings).Select(warning =>
                        $"In the ladder: {warning}"
                    ),
                    .. assigned.Warnings,
                ],
            };
        });
}
