using System.Collections.Concurrent;
using Retention.Cli.Terminal;
using Retention.Contracts.Streams;
using Retention.Formats;
using Retention.Reports.Pdf;
using Retention.Science;
using Retention.Science.Analysis;
using Retention.Science.Methods;
using Retention.Science.Peaks;
using Retention.Science.Sequences;
using Retention.Science.Signals;
using Retention.Science.Studies;

namespace Retention.Cli.Local.Output;

/// <summary>
/// Reports made without a server. Each input is hashed as it is read, so the hash is that of the very bytes that were
/// analysed.
/// </summary>
internal sealed class LocalReports
{
    private readonly ConcurrentDictionary<string, string> hashes = [];

    private static (string, string?)[] Algorithms =>
        [("Algorithms", $"integrator {PeakIntegrator.Version}, evaluator {RunEvaluator.Version}")];

    /// <summary>The inputs that all runs of the call share, such as the ladder, by their role.</summary>
    public IReadOnlyList<(string Role, string? Path)> Shared { get; set; } = [];

    public static OutputOption Option() =>
        new("--report", "Write a report with plots, tables, versions and the inputs' hashes.", ".pdf");

    public static byte[] Study(
        SourceFile table,
        StudyResult result,
        StudyOptions options,
        IReadOnlyList<string> warnings
    ) =>
        StudyPdf.Write(
            Path.GetFileName(table.Name),
            result,
            options,
            warnings,
            new Provenance(DateTimeOffset.UtcNow)
            {
                Sources = [new("Table", Path.GetFileName(table.Name), HashOf(table))],
                Versions = [("Algorithms", $"studies {StudyKind.Version}")],
            }
        );

    public void Note(string path, SourceFile file) => hashes.TryAdd(path, HashOf(file));

    public byte[] Run(RunReport run, Channel? channel, Method method, bool withSpectra) =>
        RunPdf.Write(
            run,
            channel?.Trace,
            method,
            new Provenance(DateTimeOffset.UtcNow)
            {
                // A file's time often has no zone, so it is printed as the file states it.
                Facts =
                [
                    ("Operator", channel?.Injection.Operator),
                    (
                        "Acquired",
                        Moment.Describe(
                            channel?.Injection.AcquiredAt,
                            channel?.Injection.TimeBasis,
                            channel?.Injection.AcquiredText
                        )
                    ),
                ],
                Sources = Sources([(RunPdf.RawFile, run.File)]),
                Versions = Algorithms,
            },
            withSpectra
        );

    public byte[] Sequence(
        string table,
        IReadOnlyList<string> runs,
        SequenceResult sequence,
        Method method,
        Func<int, Trace?> traceOf
    ) =>
        SequencePdf.Write(
            Path.GetFileName(table),
            sequence,
            method,
            new Provenance(DateTimeOffset.UtcNow)
            {
                Sources = Sources([
                    ("Table", table),
                    .. runs.Select((path, i) => ($"Injection {i + 1}", (string?)path)),
                ]),
                Versions = Algorithms,
            },
            traceOf
        );

    /// <exception cref="InputException">The sequence has no sample to certify.</exception>
    public static byte[] Certificates(
        string table,
        SequenceResult sequence,
        Method method,
        Func<int, Trace?> traceOf
    ) =>
        CertificatePdf.Write(
            Path.GetFileName(table),
            sequence,
            sequence.Samples is [_, ..] samples
                ? samples
                : throw new InputException("the sequence has no sample to certify."),
            method,
            new Provenance(DateTimeOffset.UtcNow) { Versions = Algorithms },
            traceOf
        );

    private static string HashOf(SourceFile file) => Sha.Of(file.Content.Span);

    private List<ReportSource> Sources(IEnumerable<(string Role, string? Path)> own) =>
        [
            .. own.Concat(Shared)
                .Where(input => input.Path is not null && hashes.ContainsKey(input.Path))
                .Select(input => new ReportSource(
                    input.Role,
                    Path.GetFileName(Path.TrimEndingDirectorySeparator(input.Path!)),
                    hashes[input.Path!]
                )),
        ];
}
