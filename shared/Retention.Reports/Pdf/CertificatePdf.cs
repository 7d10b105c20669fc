using Retention.Reports.Plots;
using Retention.Science;
using Retention.Science.Methods;
using Retention.Science.Sequences;
using Retention.Science.Signals;
using Retention.Science.Specifications;

namespace Retention.Reports.Pdf;

/// <summary>Certificates of analysis: for each sample a page with its specification, verdict and signatures.</summary>
public static class CertificatePdf
{
    // In points. The chromatogram takes the room that is left, and is dropped if that is too little.
    private const float MaxPlotHeight = 200;
    private const float MinPlotHeight = 90;

    // The sequence's report has them all.
    private const int MaxRemarksOfOthers = 4;

    /// <summary>The PDF, in which each certificate starts a page and numbers its own pages.</summary>
    /// <param name="name">The sequence's name.</param>
    /// <param name="samples">Those of the sequence's samples to certify.</param>
    /// <param name="traceOf">An injection's trace by its place, from 1; null where there is none to draw.</param>
    public static byte[] Write(
        string name,
        SequenceResult sequence,
        IEnumerable<SampleVerdict> samples,
        Method method,
        Provenance provenance,
        Func<int, Trace?> traceOf
    ) =>
        Pages.ToPdf(
            $"Certificates of analysis: {name}",
            provenance.PrintedAt,
            samples.Select(sample =>
                (
                    new Certificate(name, sequence, sample, method, provenance).Compose(traceOf(sample.Injections[0])),
                    Report.Footer(sample.Sample, provenance)
                )
            )
        );

    private sealed class Certificate(
        string name,
        SequenceResult sequence,
        SampleVerdict sample,
        Method method,
        Provenance provenance
    )
    {
        private readonly Pages pages = new();
        private readonly List<InjectionResult> injections =
        [
            .. sample.Injections.Select(place => sequence.Injections[place - 1]),
        ];

        public Pages Compose(Trace? trace)
        {
            var headline = CertificateHeadline.Of(sample, provenance, Warnings().Any());
            pages.Title("Certificate of analysis", sample.Sample);
            pages.Banner(headline.Text, headline.Colour);
            pages.Notices(provenance with { Notices = [.. SuitabilityFailures()] });
            pages.Facts(Facts());
            pages.Heading(injections.Count > 1 ? $"Results: the mean of {injections.Count} injections" : "Results");
            pages.Checks(sample);
            pages.Heading("Remarks");
            foreach (var remark in Remarks())
                pages.Text(remark, Pages.Body with { Size = 7.5f });
            pages.SignaturesOfWhole(provenance);
            pages.Gap();
            pages.Facts([
                Report.Software,
                .. provenance.Versions.Where(version => version.Label != "Method"),
                .. RawFiles(),
            ]);
            Chromatogram(trace);
            return pages;
        }

        private void Chromatogram(Trace? trace)
        {
            if (trace is null || injections[0].Result is not { } run)
                return;
            pages.Heading($"Chromatogram of injection {injections[0].Injection}");
            var height = Math.Min(MaxPlotHeight, MathF.Floor(pages.Room));
            if (height >= MinPlotHeight)
                pages.Plots(height, 1, [() => TracePlot.Create("", trace, run)]);
        }

        private IEnumerable<(string Label, string? Value)> Facts()
        {
            var suitability = sample.IsSystemSuitable switch
            {
                true => "Passed",
                false => "FAILED",
                null => "Not checked",
            };
            return
            [
                ("Specification", method.Specification?.Name),
                .. provenance.Versions.Where(version => version.Label == "Method"),
                ("Technique", ChoiceLabel.Of(method.Technique)),
                ("Name of sequence", name),
                .. provenance.Facts.Where(fact => fact.Label is "Instrument" or "Revision"),
                .. injections.Select(one => ($"Injection {one.Injection}", (string?)Describe(one))),
                ("System suitability", suitability),
            ];
        }

        private IEnumerable<(string Label, string? Value)> RawFiles() =>
            from place in sample.Injections
            from source in provenance.Sources
            where source.Role == $"Injection {place}"
            select ($"File {place}'s SHA-256", (string?)source.Hash);

        private string Describe(InjectionResult injection)
        {
            var row = injection.Row;
            var stated = row.IsClockTime
                ? $"{row.AcquiredAt:yyyy-MM-dd HH:mm:ss} (local time)"
                : Provenance.Spell(row.AcquiredAt);
            string?[] parts =
            [
                row.File,
                provenance.Acquisitions.GetValueOrDefault(injection.Injection) ?? stated,
                row.DescribeWeight(method.Quantitation) is { } weight ? $"weight {weight}" : null,
                row.DescribeVolume(method.Quantitation) is { } volume ? $"volume {volume}" : null,
                row.Dilution is { } dilution ? $"dilution {dilution:0.####}" : null,
            ];
            return string.Join(", ", parts.OfType<string>());
        }

        private IEnumerable<string> SuitabilityFailures() =>
            injections.SelectMany(one => one.Result?.Suitability?.Failures ?? []).Distinct();

        private IEnumerable<string> OwnWarnings() =>
            injections.SelectMany(one => one.Result?.Warnings ?? [one.Error!]).Distinct();

        // Failed checks that this sample does not depend on still belong to its day.
        private IEnumerable<string> SequenceWarnings() =>
            sequence
                .Suitability.SelectMany(verdict => verdict.Failures)
                .Except(SuitabilityFailures())
                .Concat(sequence.Warnings);

        private IEnumerable<string> Warnings() => OwnWarnings().Concat(SequenceWarnings());

        private List<string> Remarks()
        {
            var exclusions = sample.Excluded.Select(place =>
                $"Injection {place} of this sample is excluded: {sequence.Injections[place - 1].Row.Exclusion}"
            );
            var ownChanges = sample
                .Injections.SelectMany(place => provenance.ChangesByInjection[place])
                .Distinct()
                .ToList();
            // Warnings come first, since the headline points to them. A stored exclusion is also among the changes.
            var toldTwice = sequence
                .Injections.Where(one => one.Row.Exclusion is not null && provenance.Changes.Count > 0)
                .Select(one => one.DescribeExclusion()!);
            List<string> others = [.. SequenceWarnings().Except(toldTwice), .. provenance.Changes.Except(ownChanges)];
            List<string> remarks =
            [
                .. SpecificationSections.Remarks(sample),
                .. exclusions,
                .. ownChanges,
                .. OwnWarnings(),
                .. others.Take(MaxRemarksOfOthers).Select(remark => $"In the sequence: {remark}"),
            ];
            if (others.Count > MaxRemarksOfOthers)
                remarks.Add($"The sequence's report has {others.Count - MaxRemarksOfOthers} more changes or warnings.");
            return remarks;
        }
    }
}
