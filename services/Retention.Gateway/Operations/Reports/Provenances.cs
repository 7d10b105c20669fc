using Retention.Contracts.Accounts;
using Retention.Contracts.Api;
using Retention.Contracts.Runs;
using Retention.Contracts.Sequences;
using Retention.Contracts.Studies;
using Retention.Reports.Pdf;
using Retention.Science;

namespace Retention.Gateway.Operations.Reports;

/// <summary>Builds a report's provenance section from the stored run, sequence or study.</summary>
internal static class Provenances
{
    public static Provenance Of(this Provenance printing, Run run, Revision revision)
    {
        var order = revision.Order;
        var recipe = revision.Order.Recipe;
        string?[] notices =
        [
            run.IsVoid ? "This run is void." : null,
            revision.Number == run.CurrentNumber
                ? null
                : $"This is not the current result: revision {run.CurrentNumber} is.",
            run.IsPending ? "A later revision is being computed." : null,
            .. RunSummary
                .Of(run)
                .Flags.Where(flag => flag.Name != "time-from-receipt")
                .Select(flag => flag.Explanation),
        ];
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
            Facts =
            [
                ("Instrument", $"{run.Instrument}, at {run.Site}"),
                ("Operator", run.Labels.Operator),
                ("Acquired", Provenance.Spell(run.Labels.AcquiredAt) ?? run.Acquisition?.AcquiredText),
                ("Received", Provenance.Spell(run.CreatedAt)),
                ("Submitted by", ActorLabel.Of(run.SubmittedBy)),
                ("Revision", $"{revision.Number} of {run.Revisions.Count}, {Provenance.Spell(revision.FinishedAt)}"),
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
        SequenceResultView view,
        Dictionary<string, Run> runs
    )
    {
        var stored = sequence.Revisions[view.Revision - 1];
        var used = view
            .Inputs.Select(input =>
                (Run: runs[input.RunId], Revision: runs[input.RunId].RevisionNumbered(input.Revision ?? 0))
            )
            .ToList();
        var isLatest = view.Revision == sequence.Revisions.Count;
        var isCurrent = isLatest && sequence.Reflects(used.Select(one => one.Run));
        return printing with
        {
            Notices = isCurrent
                ? []
                :
                [
                    isLatest
                        ? "A later revision is being computed."
                        : $"This is not the latest result: revision {sequence.Revisions.Count} is.",
                ],
            Facts =
            [
                ("Instrument", $"{sequence.Instrument}, at {sequence.Site}"),
                ("Declared", Provenance.Spell(sequence.CreatedAt)),
                ("Declared by", ActorLabel.Of(sequence.DeclaredBy)),
                ("Revision", $"{view.Revision} of {sequence.Revisions.Count}, {Provenance.Spell(stored.At)}"),
            ],
            Sources = [.. used.Select((one, i) => SourceOf($"Injection {i + 1}", one.Run, one.Revision))],
            Versions =
            [
                ("Algorithms", AlgorithmsOf(used.Select(one => one.Revision).OfType<Revision>())),
                ("Method", isCurrent ? sequence.Plan.BasedOn?.ToString() : null),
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

    private static ReportSource SourceOf(string role, Run run, Revision? revision) =>
        new(role, revision is null ? run.File.Name : $"{run.File.Name}, revision {revision.Number}", run.File.Hash)
        {
            Signatures =
            [
                .. (revision?.Signatures ?? []).Select(one => new ReportSignature(
                    ResultJson.Spell(one.Meaning),
                    one.Name,
                    one.Actor + PasswordReset.Mark(one.PasswordReset),
                    one.At
                )),
            ],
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
