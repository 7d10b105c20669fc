using Retention.Science.Methods;
using Retention.Science.Quantitation;
using Retention.Science.Sequences;

namespace Retention.Science.Specifications;

/// <summary>Judges the samples of one set of conditions against the method's specification.</summary>
internal sealed class SpecificationJudge
{
    private const int UsualDigits = 4;
    private const int MaxDigits = 15;

    private readonly Method method;
    private readonly AbsentCompounds absent;
    private readonly AmountFindings amounts;

    private SpecificationJudge(List<InjectionResult> injections, Method method, IEnumerable<CalibrationLine> lines)
    {
        this.method = method;
        absent = new(injections, method);
        amounts = new(injections, method, lines, absent);
    }

    /// <summary>A verdict for each sample that has an injection that counts; none without a specification.</summary>
    public static List<SampleVerdict> Judge(
        List<InjectionResult> injections,
        Method method,
        IEnumerable<CalibrationLine> lines
    )
    {
        if (method.Specification is null)
            return [];
        var judge = new SpecificationJudge(injections, method, lines);
        return
        [
            .. injections
                .Where(one => one.Row.Role == InjectionRole.Sample)
                .GroupBy(one => (one.Row.Sample, Unnamed: one.Row.Sample is null ? one.Injection : 0))
                .Where(same => same.Any(one => !one.Row.IsExcluded))
                .Select(same => judge.Sample([.. same])),
        ];
    }

    private SampleVerdict Sample(List<InjectionResult> all)
    {
        var used = all.FindAll(one => !one.Row.IsExcluded);
        return new()
        {
            Sample = used[0].Row.Sample ?? used[0].Row.File,
            Injections = used.ConvertAll(one => one.Injection),
            Excluded = [.. all.Where(one => one.Row.IsExcluded).Select(one => one.Injection)],
            IsSystemSuitable = used.Min(one => one.Result?.Suitability?.Passed),
            Checks = [.. method.Specification!.Limits.Select(limit => Check(limit, used))],
        };
    }

    private Finding Find(SpecificationLimit limit, InjectionResult injection)
    {
        if (injection.Result is not { } run)
            return Finding.Missing($"Injection {injection.Injection} has no result.");
        return limit.IsOfProfile ? new ProfileFindings(run, method, absent).Of(limit) : amounts.Of(limit, injection);
    }

    private SpecificationCheck Check(SpecificationLimit limit, List<InjectionResult> injections)
    {
        var findings = injections.ConvertAll(one => Find(limit, one));
        var mean = Finding.Sum(findings).Times(1.0 / findings.Count);
        var check = new SpecificationCheck
        {
            Test = limit.Test,
            Unit = UnitOf(limit),
            Least = limit.Least,
            Most = limit.Most,
            Decimals = limit.DecimalsIn(method),
            Verdict = Conformity.NoResult,
            Remarks = mean.Doubts,
        };
        if (mean.IsMissing)
            return check;

        var verdict = Compare(mean, check);
        List<string> remarks = [.. mean.Doubts];
        if (verdict == Conformity.InDoubt || (verdict == Conformity.Fails && mean.IsExtrapolated))
            remarks.AddRange(mean.Widening);
        // A mean must not hide an injection that is out of specification.
        if (verdict == Conformity.Passes)
            remarks.AddRange(
                injections
                    .Zip(findings)
                    .Where(pair => Compare(pair.Second, check) == Conformity.Fails)
                    .Select(pair =>
                        $"Injection {pair.First.Injection} alone is outside the limit: {Print(pair.Second, check)}."
                    )
            );
        var isMeasured = findings.TrueForAll(finding => finding.Words is null);
        return check with
        {
            Value = isMeasured ? mean.Low : null,
            Printed = isMeasured
                ? Print(mean, check)
                : string.Join("; ", findings.Select(finding => Print(finding, check)).Distinct()),
            Verdict = verdict == Conformity.Passes && remarks.Count > 0 ? Conformity.InDoubt : verdict,
            Remarks = remarks,
        };
    }

    private string? UnitOf(SpecificationLimit limit)
    {
        if (limit.IsOfProfile)
            return new Profiles.PeakProfile { Basis = method.ProfileInUse!.Basis }.DescribeUnit();
        return limit.Measure == SpecifiedMeasure.LabelClaim ? "% of the label claim" : method.Quantitation.ReportedUnit;
    }

    private static string Compare(Finding finding, SpecificationCheck limits)
    {
        var low = Rounding.Apply(finding.Low, limits.Decimals);
        var high = Rounding.Apply(finding.High, limits.Decimals);
        if (low > limits.Most || high < limits.Least)
            return Conformity.Fails;
        var surelyAbove = finding.IsExtrapolated ? 0 : low;
        return high > limits.Most || surelyAbove < limits.Least ? Conformity.InDoubt : Conformity.Passes;
    }

    // An unrounded value gets as many digits as put it on the right side of its limits: 30.002 is not printed 30.00.
    private static string Print(Finding finding, SpecificationCheck limits)
    {
        if (finding.Words is { } words)
            return words;
        var value = finding.Low;
        if (limits.Decimals is { } stated)
            return Rounding.Text(value, stated);
        string VerdictAt(int? decimals) => Compare(Finding.Of(value), limits with { Decimals = decimals });
        var digits = UsualDigits;
        while (digits < MaxDigits && VerdictAt(Rounding.DecimalsFor(value, digits)) != VerdictAt(null))
            digits++;
        return Rounding.Text(value, Rounding.DecimalsFor(value, digits));
    }
}
