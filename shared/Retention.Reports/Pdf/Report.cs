using Retention.Formats.Studies;
using Retention.Science;
using Retention.Science.Analysis;
using Retention.Science.Suitability;

namespace Retention.Reports.Pdf;

/// <summary>
/// The parts that reports share: how they open, how they close, and the sections between that more than one has.
/// </summary>
internal static class Report
{
    private static readonly Pen Loud = new(9.5f, IsBold: true, Pen.Alarm);

    public static (string Label, string? Value) Software { get; } =
        ("Software", $"Retention Platform {typeof(Report).Assembly.GetName().Version!.ToString(3)}");

    /// <summary>
    /// A whole report: title, notices and facts, then the body, then the sources, versions and signatures.
    /// </summary>
    public static byte[] Write(string kind, string title, Provenance provenance, Action<Pages> body)
    {
        var pages = new Pages();
        pages.Title(kind, title);
        pages.Notices(provenance);
        pages.Facts(provenance.Facts);
        if (provenance.Changes.Count > 0)
            pages.Heading("Changes and exclusions");
        foreach (var change in provenance.Changes)
        {
            pages.Text(change);
            pages.Gap(3);
        }
        body(pages);

        pages.Heading("Sources and versions");
        pages.Table(
            provenance.Sources,
            new("Source", source => source.Role),
            new("Name", source => source.Name),
            new("SHA-256", source => source.Hash) { IsWhole = true }
        );
        pages.Facts([Software, .. provenance.Versions]);
        Signatures(pages, provenance);
        return Pages.ToPdf($"{kind}: {title}", provenance.PrintedAt, (pages, Footer(title, provenance)));
    }

    public static void Title(this Pages pages, string kind, string title)
    {
        pages.Text(kind, new Pen(9, IsBold: true, Pen.Muted));
        pages.Text(title, new Pen(18, IsBold: true));
        pages.Gap();
    }

    public static void Notices(this Pages pages, Provenance provenance)
    {
        foreach (var notice in provenance.Notices.Concat(provenance.Later.Select(later => $"Later: {later}")))
        {
            pages.Text(notice, Loud);
            pages.Gap(4);
        }
    }

    public static string Footer(string title, Provenance provenance)
    {
        var printed =
            $"Printed {Provenance.Spell(provenance.PrintedAt)}{(provenance.PrintedBy is { } account ? $" by {account}" : "")}";
        var standing = provenance.Standing is null ? "" : $"{provenance.Standing}  ·  ";
        return $"{printed}  ·  {standing}{title}";
    }

    public static void Warnings(this Pages pages, IEnumerable<string> warnings)
    {
        pages.Heading("Warnings");
        foreach (var warning in warnings)
        {
            pages.Text(warning);
            pages.Gap(3);
        }
    }

    public static string Flags(IEnumerable<string> flags) => string.Join(", ", flags.Select(ChoiceLabel.OfFlag));

    public static void Explain(this Pages pages, IEnumerable<string> flags)
    {
        foreach (var flag in flags.Distinct())
            pages.Text($"{ChoiceLabel.OfFlag(flag)}: {ResultFlags.Explain(flag)}", Pages.Small);
    }

    public static void Verdict(this Pages pages, SuitabilityVerdict verdict)
    {
        var injections = verdict.Injections.Count > 0 ? $" in injections {string.Join(", ", verdict.Injections)}" : "";
        pages.Heading($"System suitability{injections}: {(verdict.Passed ? "passed" : "FAILED")}");
        pages.Table(
            verdict.Checks,
            new("Verdict", check => check.Passed ? "passed" : "FAILED"),
            new("Measure", check => check.Measure),
            new("Peak", check => check.Peak),
            new("Injection", check => check.Injection, "F0"),
            new("Value", check => Digits.Spell(check.Value), IsNumber: true),
            new("Least", check => Digits.Spell(check.Least), IsNumber: true),
            new("Most", check => Digits.Spell(check.Most), IsNumber: true)
        );
    }

    /// <summary>The notices of verdicts that failed, for the head of the report.</summary>
    public static Provenance Noting(this Provenance provenance, IEnumerable<SuitabilityVerdict?> verdicts) =>
        provenance with
        {
            Notices =
            [
                .. provenance.Notices,
                .. verdicts
                    .Where(verdict => verdict?.Passed == false)
                    .Select(verdict => $"The system is not suitable. {string.Join(' ', verdict!.Failures)}"),
            ],
        };

    public static string Headed(string heading, string? unit) => unit is null ? heading : $"{heading} ({unit})";

    /// <summary>The signatures on a result as a whole, or why it can have none.</summary>
    public static void SignaturesOfWhole(this Pages pages, Provenance provenance)
    {
        pages.Heading("Signatures");
        if (provenance.PrintedBy is null)
        {
            pages.Text(
                "None. This result was computed without a server, so it has no audit trail and no electronic signature."
            );
            return;
        }
        if (provenance.Signatures is { } whole)
        {
            pages.Table(
                whole,
                new("Meaning", signature => signature.Meaning),
                new("Name", signature => signature.Name),
                new("Account", signature => signature.Account),
                new("Signed", signature => Provenance.Spell(signature.At))
            );
            if (whole.Count == 0)
                pages.Text("Not signed.");
            Scope(pages, provenance);
        }
    }

    private static void Signatures(Pages pages, Provenance provenance)
    {
        pages.SignaturesOfWhole(provenance);
        if (provenance.PrintedBy is null)
            return;
        if (provenance.Signatures is not null)
            pages.Heading("Signatures of single runs");
        var signable = provenance.Sources.Where(source => source.Signatures is not null).ToList();
        var given = signable
            .SelectMany(source => source.Signatures!, (source, signature) => (source, signature))
            .ToList();
        pages.Table(
            given,
            new("On", row => signable.Count > 1 || row.source.Role != RunPdf.RawFile ? row.source.Name : null),
            new("Meaning", row => row.signature.Meaning),
            new("Name", row => row.signature.Name),
            new("Account", row => row.signature.Account),
            new("Signed", row => Provenance.Spell(row.signature.At))
        );
        if (provenance.Signatures is not null)
            return;
        var unsigned = signable.Count(source => source.Signatures!.Count == 0);
        if (given.Count == 0)
            pages.Text("Not signed.");
        else if (unsigned > 0)
            pages.Text($"Not signed: {unsigned} of the {signable.Count} runs.");
        Scope(pages, provenance);
    }

    private static void Scope(Pages pages, Provenance provenance)
    {
        if (provenance.SignatureScope is not { } scope)
            return;
        pages.Gap(3);
        pages.Text(scope, Pages.Small);
    }
}
