using Retention.Contracts.Accounts;
using Retention.Contracts.Runs;
using Retention.Contracts.Sequences;
using Retention.Formats.Results;
using Retention.Reports.Pdf;
using Retention.Science;

namespace Retention.Gateway.Operations.Reports;

/// <summary>
/// Whether a revision is signed, and what has happened since: what every printed form of it must say.
/// </summary>
/// <param name="Later">What is no part of the revision.</param>
internal sealed record Standing(int Revision, IReadOnlyList<Signature> Signatures, IReadOnlyList<string> Later)
{
    public bool IsVoid { get; init; }

    /// <summary>The suitability limits that the sequence missed, as they stood for this revision.</summary>
    public IReadOnlyList<string> Failures { get; init; } = [];

    /// <summary>The signed sequence that holds an unsigned run's revision, as a phrase; null if none does.</summary>
    public string? Sequence { get; init; }

    /// <summary>The furthest meaning signed, or "not signed"; "void" comes before either.</summary>
    public string Mark
    {
        get
        {
            var signed = Furthest(Signatures) ?? (Sequence is null ? "not signed" : "signed in its sequence");
            return IsVoid ? $"void; {signed}" : signed;
        }
    }

    /// <summary>What to say above figures that no signature covers; null if one does.</summary>
    public string? Unsigned => Signatures.Count == 0 && Sequence is null ? "These figures are not signed." : null;

    /// <param name="sequences">The sequences that hold the run.</param>
    public static Standing Of(Run run, Revision revision, IEnumerable<Sequence> sequences)
    {
        List<string> later = [];
        if (run.IsVoid)
            later.Add("This run is void.");
        if (revision.Number != run.CurrentNumber)
            later.Add($"This is not the current result: revision {run.CurrentNumber} is.");
        if (run.IsPending)
            later.Add("A later revision is being computed.");
        later.AddRange(RunFlags.Later(run, revision).Select(flag => flag.Explanation));
        var covering =
            from sequence in sequences
            let signed = sequence.Covering(run, revision)
            where signed is not null && revision.Signatures.Count == 0
            select $"revision {signed.Number} of the sequence {sequence.DeclarationOf(signed).Name}, "
                + $"{Furthest(signed.Signatures)} by {signed.Signatures.MaxBy(one => one.Meaning)!.Name}";
        return new(revision.Number, revision.Signatures, later)
        {
            IsVoid = run.IsVoid,
            Failures = run.ContextOf(revision).SuitabilityFailures,
            Sequence = covering.FirstOrDefault(),
        };
    }

    public static Standing Of(SequenceDetail detail) =>
        new(detail.Revision!.Value, detail.Signatures, detail.Later)
        {
            Failures = detail.Revisions[detail.Revision.Value - 1].Failures ?? [],
        };

    public static List<ReportSignature> Print(IEnumerable<Signature> signatures) =>
        [
            .. signatures.Select(one => new ReportSignature(
                ResultJson.Spell(one.Meaning),
                one.Name,
                one.Actor + PasswordReset.Mark(one.PasswordReset),
                one.At
            )),
        ];

    /// <summary>The tables with the standing in every row, since a row is often copied without its sheet.</summary>
    public IReadOnlyList<ResultTable> AddTo(IEnumerable<ResultTable> tables)
    {
        var failed = Failures.Count == 0 ? null : $"failed: {string.Join(' ', Failures)}";
        var later = Later.Count == 0 ? null : string.Join(' ', Later);
        return
        [
            .. tables.Select(table =>
                table with
                {
                    Headings = [.. table.Headings, "sequenceSuitability", "revision", "standing", "later"],
                    Rows =
                    [
                        .. table.Rows.Select(row =>
                            (IReadOnlyList<object?>)[.. row, failed, (double)Revision, Mark, later]
                        ),
                    ],
                }
            ),
        ];
    }

    private static string? Furthest(IReadOnlyList<Signature> signatures) =>
        signatures.Count == 0 ? null : ResultJson.Spell(signatures.Max(one => one.Meaning));
}
