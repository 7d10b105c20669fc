using Retention.Cli.Terminal;
using Retention.Science.Profiles;
using Retention.Science.Specifications;

namespace Retention.Cli.Local.Sequences;

/// <summary>Prints profiles, and samples against their specification, for a person.</summary>
internal static class SpecificationText
{
    public static void ShowProfile(string heading, PeakProfile? profile)
    {
        if (profile is null)
            return;
        Print.Line($"\n{heading}");
        if (profile.Problem is { } problem)
        {
            Print.Line(problem);
            return;
        }
        Print.Table(
            profile.Listed(),
            new("Name", entry => entry.Label()),
            new("Time (min)", entry => entry.TimeMin, "F3"),
            new("Relative retention", entry => entry.RelativeRetention, "F3"),
            new("Relative response", entry => entry.RelativeResponse, "0.###"),
            new(profile.DescribeUnit(), entry => entry.Printed, IsNumber: true),
            new("Group", entry => entry.Group),
            new("Flags", entry => string.Join(", ", entry.Flags))
        );
    }

    public static void ShowSample(SampleVerdict sample)
    {
        var name = sample.Sample.ReplaceLineEndings(" ");
        Print.Line(
            $"\nSpecification of {name} (injection {string.Join(", ", sample.Injections)}): {sample.Describe()}"
        );
        Print.Table(
            sample.Checks,
            new("Test", check => check.Test),
            new("Specification", check => check.DescribeRange(), IsNumber: true),
            new("Result", check => check.Printed, IsNumber: true),
            new("Unit", check => check.Unit),
            new("Verdict", check => Conformity.Label(check.Verdict))
        );
        foreach (var remark in sample.Checks.SelectMany(check => check.Remarks).Distinct())
            Print.Line(remark);
    }

    /// <summary>Why a sample does not pass; null if it does.</summary>
    public static string? Error(SampleVerdict sample)
    {
        var tests = string.Join(
            "; ",
            sample.Checks.Where(one => one.Verdict == sample.Verdict).Select(one => one.Test)
        );
        return sample.Verdict switch
        {
            Conformity.Passes => null,
            Conformity.Fails => $"{sample.Sample} fails the specification: {tests}.",
            Conformity.InDoubt => $"{sample.Sample} is not shown to meet the specification. In doubt: {tests}.",
            _ => $"{sample.Sample} is not shown to meet the specification. No result: {tests}.",
        };
    }
}
