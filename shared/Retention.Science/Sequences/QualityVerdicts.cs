using Retention.Science.Analysis;
using Retention.Science.Methods;
using Retention.Science.Quantitation;
using Retention.Science.Suitability;

namespace Retention.Science.Sequences;

/// <summary>
/// Turns the checks of quality control into verdicts, warnings and flags on the amounts that depend on them.
/// </summary>
internal static class QualityVerdicts
{
    public static List<InjectionResult> Apply(
        List<InjectionResult> injections,
        Method method,
        IEnumerable<CalibrationLine> lines,
        List<SuitabilityVerdict> verdicts,
        List<string> warnings
    )
    {
        var groups = new QualityChecks(injections, method).Measure(lines);
        verdicts.AddRange(Verdicts(groups));
        warnings.AddRange(
            groups
                .SelectMany(group => group.Findings)
                .Where(finding => finding is { IsStated: false, Check.Passed: false })
                .Select(finding => Warning(finding.Check))
                .Distinct()
        );
        var byDependent = groups
            .SelectMany(group => group.Dependents, (group, injection) => (Group: group, Injection: injection))
            .ToLookup(pair => pair.Injection, pair => pair.Group);
        return injections.ConvertAll(one =>
            one.Result is null ? one : one with { Result = Mark(one.Result, [.. byDependent[one.Injection]]) }
        );
    }

    /// <summary>A warning for each limit of the method that no injection served to check.</summary>
    public static IEnumerable<string> Unchecked(SuitabilitySettings limits, List<SuitabilityVerdict> verdicts)
    {
        const string replicates = "injections with the role 'suitability'";
        (double? Limit, string Key, string Measure, string Needs)[] all =
        [
            (limits.MostResponseRsdPercent, "mostResponseRsdPercent", SuitabilityJudge.ResponseRsd, replicates),
            (limits.UpperContentLimitPercent, "upperContentLimitPercent", SuitabilityJudge.ResponseRsd, replicates),
            (limits.MostTimeRsdPercent, "mostTimeRsdPercent", SuitabilityJudge.TimeRsd, replicates),
            (limits.LeastRSquared, "leastRSquared", QualityChecks.RSquared, "a calibration line"),
            (
                limits.MostStandardErrorPercent,
                "mostStandardErrorPercent",
                QualityChecks.StandardRecovery,
                "a calibration line"
            ),
            (limits.MostControlErrorPercent, "mostControlErrorPercent", QualityChecks.ControlRecovery, "a control"),
            (limits.MostBlankPercent, "mostBlankPercent", QualityChecks.Blank, "a blank"),
            (
                limits.MostCarryOverPercent,
                "mostCarryOverPercent",
                QualityChecks.CarryOver,
                "a blank just after an injection with an analyte"
            ),
            (
                limits.MostInternalStandardErrorPercent,
                "mostInternalStandardErrorPercent",
                QualityChecks.InternalStandard,
                "an internal standard"
            ),
        ];
        var judged = verdicts.SelectMany(verdict => verdict.Checks).Select(check => check.Measure).ToHashSet();
        return all.Where(one => one.Limit is not null && !judged.Contains(one.Measure))
            .Select(one => $"The limit {one.Key} was not checked: it needs {one.Needs}.");
    }

    private static IEnumerable<SuitabilityVerdict> Verdicts(List<QualityGroup> groups)
    {
        var stated = groups
            .Select(group => new SuitabilityVerdict { Injections = group.Judged, Checks = [.. Stated(group)] })
            .Where(verdict => verdict.Checks.Count > 0)
            .ToLookup(verdict => verdict.Checks[0].Measure == QualityChecks.InternalStandard);
        // The lines of several analytes share their standards, and so their verdict.
        foreach (var same in stated[false].GroupBy(verdict => string.Join(',', verdict.Injections)))
            yield return same.First() with
            {
                Checks = [.. same.SelectMany(verdict => verdict.Checks)],
            };

        // The internal standard is checked in every injection: one verdict shows the misses, or else the worst.
        var checks = stated[true].SelectMany(verdict => verdict.Checks).ToList();
        if (checks.MaxBy(QualityChecks.Error) is not { } worst)
            yield break;
        yield return new()
        {
            Injections = [.. stated[true].SelectMany(verdict => verdict.Injections)],
            Checks = [.. checks.Where(check => !check.Passed).DefaultIfEmpty(worst)],
        };
    }

    private static IEnumerable<SuitabilityCheck> Stated(QualityGroup group) =>
        group.Findings.Where(finding => finding.IsStated).Select(finding => finding.Check);

    private static string Warning(SuitabilityCheck check) =>
        check.Value is null
            ? $"{check.Describe()} The amounts that depend on it are in doubt."
            : $"{check.Subject} is {Math.Round(check.Value.Value, check.Value < 1 ? 3 : 1)}. "
                + "The method states no limit, but the amounts that depend on it are in doubt.";

    private static RunResult Mark(RunResult run, List<QualityGroup> groups)
    {
        var missed = groups.SelectMany(group => group.Findings).Where(finding => !finding.Check.Passed).ToList();
        AnalyteAmount Flagged(AnalyteAmount amount) =>
            missed
                .Where(finding => finding.Analyte is null || finding.Analyte == amount.Name)
                .Aggregate(amount, (flagged, finding) =>
                    flagged.Flagged(finding.IsStated ? ResultFlags.Unsuitable : finding.Flag)
                );

        run = run with { Amounts = [.. run.Amounts.Select(Flagged)] };
        var stated = groups.FindAll(group => Stated(group).Any());
        if (stated.Count == 0)
            return run;
        var before = run.Suitability ?? new();
        return run with
        {
            Suitability = new()
            {
                Injections = [.. before.Injections.Union(stated.SelectMany(group => group.Judged)).Order()],
                Checks = [.. before.Checks.Union(stated.SelectMany(Stated))],
            },
        };
    }
}
