using Retention.Contracts.Instruments;
using Retention.Contracts.Runs;
using Retention.Contracts.Sequences;
using Retention.Contracts.Studies;
using Retention.Reports.Pdf;

namespace Retention.Gateway.Operations.Reports;

/// <summary>Builds a report's provenance section from the stored run, sequence or study.</summary>
internal static class Provenances
{
    private const string RunScope =
        "A run's signature covers this revision of the run. "
        + "The amounts that a sequence computes from it are not part of it.";

    private const string SequenceScope =
        "A signature covers this revision as a whole: its table, method, lines, verdicts and amounts, "
        + "and the revision and labels of each run.";

    private const string RunsOnlyScope =
        "The signatures of single runs cover those runs' own results. The amounts, lines and verdicts of this report "
        + "were not part of them.";

    public static Provenance Of(this Provenance printing, Run run, Revision revision, Standing standing)
    {
        var order = revision.Order;
        var recipe = revision.Order.Recipe;
        var labels = run.ContextOf(revision).Labels;
        string?[] notices =
        [
            standing.Unsigned,
            .. RunFlags
                .Own(run, revision)
                .Where(flag => flag.Name != RunFlags.TimeFromReceipt)
                .Select(flag => flag.Explanation),
        ];
        var inSequence = standing.Sequence is null ? null : $"This revision is part of {standing.Sequence}.";
        ReportSource?[] sources =
        [
            SourceOf(RunPdf.RawFile, run, revision) with
            {
                Name = run.File.Name,
            },
            recipe.Blank is { } blank ? new("Blank", blank.Name, blank.Hash) : null,
            revision.Outcome.Calibration is { } ladder
                ? new("Ladder's members", $"{ladder.File}, revision {ladder.Revision}", ladder.Ladder)
                : null,
            recipe.BasedOn is { } method ? new("Method", method.ToString(), method.Hash) : null,
            .. recipe.Libraries.Select(library => new ReportSource("Library", library.ToString(), library.Hash)),
        ];
        return printing with
        {
            Notices = [.. notices.OfType<string>()],
            Later = standing.Later,
            Standing = standing.Mark,
            SignatureScope = revision.Signatures.Count > 0 ? RunScope : inSequence,
            Facts =
            [
                ("Instrument", $"{run.Instrument}, at {run.Site}"),
                ("Operator", labels.Operator),
                ("Acquired", labels.DescribeTime() ?? run.Acquisition?.AcquiredText),
                ("Received", Provenance.Spell(run.CreatedAt)),
                ("Submitted by", ActorLabel.Of(run.SubmittedBy)),
                ("Revision", $"{revision.Number}, {Provenance.Spell(revision.FinishedAt)}"),
                ("Asked for by", ActorLabel.Of(order.Actor)),
                ("Reason", order.Reason),
            ],
            Sources = [.. sources.OfType<ReportSource>()],
            Versions =
            [
                ("Algorithms", AlgorithmsOf([revision])),
                ("Run", run.Id),
                ("Result's SHA-256", revision.Outcome.Result),
            ],
        };
    }

    public static Provenance Of(
        this Provenance printing,
        Sequence sequence,
        SequenceDetail detail,
        Dictionary<string, Run> runs
    )
    {
        var stored = sequence.RevisionNumbered(detail.Revision!.Value)!;
        var standing = Standing.Of(detail);
        var used = stored
            .Inputs.Select(input =>
                (Run: runs[input.RunId], Revision: runs[input.RunId].RevisionNumbered(input.Revision ?? 0))
            )
            .ToList();
        // A run that is signed after the sequence adds nothing to what was signed.
        var until = stored.Signatures is [var first, ..] ? first.At : (DateTimeOffset?)null;
        var sources = used.Select((one, i) => SourceOf($"Injection {i + 1}", one.Run, one.Revision, until)).ToList();
        var runsOnly = sources.Exists(source => source.Signatures!.Count > 0) ? RunsOnlyScope : null;
        var hasOtherSettings = detail.Notes.Any(note => note.Kind == SequenceNote.OtherSettings);
        string?[] notices =
        [
            standing.Unsigned,
            hasOtherSettings
                ? "Some injections were not processed with the method below: see Changes and exclusions."
                : null,
        ];
        return printing with
        {
            Notices = [.. notices.OfType<string>()],
            Later = standing.Later,
            Standing = standing.Mark,
            Signatures = Standing.Print(stored.Signatures),
            SignatureScope = stored.Signatures.Count > 0 ? SequenceScope : runsOnly,
            Changes = [.. detail.Notes.Select(note => note.ToString())],
            ChangesByInjection = ByInjection(detail.Notes),
            IsApproved = stored.IsApproved,
            HasOtherSettings = hasOtherSettings,
            HasChangedMethod = detail.HasChangedMethod(),
            Acquisitions = detail
                .Injections.Select((one, i) => (Place: i + 1, Text: AcquisitionOf(one.Labels)))
                .Where(one => one.Text.Length > 0)
                .ToDictionary(),
            Facts =
            [
                ("Instrument", $"{sequence.Instrument}, at {sequence.Site}"),
                ("Declared", Provenance.Spell(sequence.CreatedAt)),
                ("Declared by", ActorLabel.Of(sequence.DeclaredBy)),
                ("Revision", $"{stored.Number}, {Provenance.Spell(stored.At)}"),
            ],
            Sources = sources,
            Versions =
            [
                ("Algorithms", AlgorithmsOf(used.Select(one => one.Revision).OfType<Revision>())),
                ("Method", detail.DescribeMethod()),
                ("Sequence", sequence.Id),
                ("Result's SHA-256", stored.Result),
            ],
        };
    }

    public static Provenance Of(this Provenance printing, Study study, FitView fit, Dictionary<string, Run> runs)
    {
        var latest = study.Fit!;
        var used = fit
            .Runs.Select(run => (Run: runs[run.Id], Revision: runs[run.Id].RevisionNumbered(run.Revision)!))
            .ToList();
        ReportSource[] table = fit.Definition.Table is { } file ? [new("Table", file.Name, file.Hash)] : [];
        return printing with
        {
            Notices = NoticesOf(study, fit),
            Facts = [("Site", study.Site), ("Fit", $"{fit.Fit} of {latest.Fit}, {Provenance.Spell(fit.At)}")],
            Sources = [.. table, .. used.Select(one => SourceOf("Run", one.Run, one.Revision))],
            Versions =
            [
                ("Runs' algorithms", AlgorithmsOf(used.Select(one => one.Revision))),
                ("Algorithms", fit.Fit == latest.Fit ? $"studies {latest.Algorithm}" : null),
                ("Result's SHA-256", fit.Fit == latest.Fit ? latest.Result : null),
            ],
        };
    }

    private static ILookup<int, string> ByInjection(IEnumerable<SequenceNote> notes) =>
        (
            from note in notes
            let text = note.ToString()
            from place in note.Injections
            select (Place: place, Text: text)
        ).ToLookup(one => one.Place, one => one.Text);

    private static string AcquisitionOf(RunLabels labels)
    {
        string?[] parts =
        [
            labels.ShownTime() is { } time ? SiteClock.Format(time) : null,
            labels.Operator is { } person ? $"by {person}" : null,
        ];
        return string.Join(' ', parts.OfType<string>());
    }

    /// <param name="until">The time after which signatures are left out; null leaves none out.</param>
    private static ReportSource SourceOf(string role, Run run, Revision? revision, DateTimeOffset? until = null) =>
        new(role, revision is null ? run.File.Name : $"{run.File.Name}, revision {revision.Number}", run.File.Hash)
        {
            Signatures = Standing.Print((revision?.Signatures ?? []).Where(one => until is null || one.At <= until)),
        };

    private static string AlgorithmsOf(IEnumerable<Revision> revisions) =>
        string.Join(
            "; ",
            revisions
                .Select(revision =>
                    $"integrator {revision.Integration.Algorithm}, evaluator {revision.Outcome.Algorithm}"
                )
                .Distinct()
        );

    private static string[] NoticesOf(Study study, FitView fit)
    {
        var latest = study.Fit!;
        if (fit.Fit < latest.Fit)
            return [$"This is not the latest fit: fit {latest.Fit} is."];
        if (study.Fault is { } fault)
            return [$"Later changes could not be fitted: {fault.Cause}"];
        return study.AwaitsFit ? ["A later fit is being computed."] : [];
    }
}
