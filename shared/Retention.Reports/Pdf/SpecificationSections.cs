using Retention.Science.Profiles;
using Retention.Science.Specifications;

namespace Retention.Reports.Pdf;

/// <summary>Profiles and verdicts on samples, as reports and certificates show them.</summary>
internal static class SpecificationSections
{
    public static void Checks(this Pages pages, SampleVerdict sample) =>
        pages.Table(
            sample.Checks,
            new("Test", check => check.Test),
            new("Specification", check => check.DescribeRange(), IsNumber: true),
            new("Result", check => check.Printed ?? "none", IsNumber: true),
            new("Unit", check => check.Unit),
            new("Verdict", check => VerdictOf(check, sample)) { Alarms = check => check.Verdict != Conformity.Passes }
        );

    /// <summary>Each doubt once, after the tests that it concerns.</summary>
    public static IEnumerable<string> Remarks(SampleVerdict sample) =>
        from check in sample.Checks
        from remark in check.Remarks
        group check.Test by remark into same
        let concernsAll = same.Count() > 1 && same.Count() == sample.Checks.Count
        select $"{(concernsAll ? "All tests" : string.Join("; ", same))}: {same.Key}";

    public static void Samples(this Pages pages, IReadOnlyList<SampleVerdict> samples, string? specification)
    {
        pages.Heading(specification is null ? "Specification" : $"Specification: {specification}");
        pages.Table(
            [.. samples.SelectMany(sample => sample.Checks, (sample, check) => (Sample: sample, Check: check))],
            new Field<(SampleVerdict Sample, SpecificationCheck Check)>("Sample", row => row.Sample.Sample),
            new("Injections", row => string.Join(", ", row.Sample.Injections)),
            new("Test", row => row.Check.Test),
            new("Specification", row => row.Check.DescribeRange(), IsNumber: true),
            new("Result", row => row.Check.Printed ?? "none", IsNumber: true),
            new("Unit", row => row.Check.Unit),
            new("Verdict", row => VerdictOf(row.Check, row.Sample))
            {
                Alarms = row => row.Check.Verdict != Conformity.Passes,
            }
        );
        foreach (var sample in samples)
        {
            foreach (var remark in Remarks(sample))
                pages.Text($"{sample.Sample}. {remark}", Pages.Small);
        }
    }

    public static void Profile(this Pages pages, string heading, PeakProfile? profile)
    {
        if (profile is null)
            return;
        pages.Heading(heading);
        if (profile.Problem is { } problem)
            pages.Text(problem);
        var entries = profile.Listed();
        pages.Table(
            entries,
            new("Name", entry => entry.Label()),
            new("Time (min)", entry => entry.TimeMin, "F3"),
            new("Relative retention", entry => entry.RelativeRetention, "F3"),
            new("Relative response", entry => entry.RelativeResponse, "0.###"),
            new(profile.DescribeUnit(), entry => entry.Printed, IsNumber: true),
            new("Group", entry => entry.Group),
            new("Flags", entry => Report.Flags(entry.Flags))
        );
        pages.Explain(entries.SelectMany(entry => entry.Flags));
    }

    private static string VerdictOf(SpecificationCheck check, SampleVerdict sample)
    {
        if (check.Verdict != Conformity.Passes)
            return Conformity.Label(check.Verdict).ToUpperInvariant();
        return sample.IsSystemSuitable == false ? "within limits; system not suitable" : "within limits";
    }
}
