using MathNet.Numerics.Statistics;
using Retention.Science.Analysis;
using Retention.Science.Methods;
using Retention.Science.Quantitation;
using Retention.Science.Suitability;

namespace Retention.Science.Sequences;

/// <summary>Measures the calibration, controls, blanks and internal standard of one set of conditions.</summary>
internal sealed class QualityChecks(List<InjectionResult> injections, Method method)
{
    public const string RSquared = "r²";
    public const string StandardRecovery = "standard's recovery (%)";
    public const string ControlRecovery = "control's recovery (%)";
    public const string Blank = "blank's response (% of the lowest standard)";
    public const string CarryOver = "carry-over (%)";
    public const string InternalStandard = "internal standard's response (%)";

    // Gross misses, which hold where the method states no limit. They are our own, and wider than an assay's limits.
    private const double GrossRSquared = 0.98;
    private const double GrossStandardErrorPercent = 20;
    private const double GrossControlErrorPercent = 15;
    private const double GrossBlankPercent = 20;
    private const double GrossInternalStandardErrorPercent = 50;

    // An unweighted line misses its lowest standards by a large share of very little. A gross miss also exceeds this
    // share of the highest standard.
    private const double GrossShareOfRange = 0.02;

    private readonly SuitabilitySettings limits = method.Suitability;
    private readonly QuantitationSettings settings = method.Quantitation;
    private readonly List<InjectionResult> measured = injections.FindAll(one =>
        one.Row is { IsExcluded: false, Role: not (InjectionRole.Ladder or InjectionRole.Blank) }
    );

    public List<QualityGroup> Measure(IEnumerable<CalibrationLine> lines) =>
        [.. OfLines(lines), .. OfControls(), .. OfBlanks(), .. OfInternalStandard()];

    private IEnumerable<QualityGroup> OfLines(IEnumerable<CalibrationLine> lines)
    {
        var users = measured
            .SelectMany(one => one.Result?.Amounts ?? [], (one, amount) => (one.Injection, Amount: amount))
            .Where(use => use.Amount.Standards.Count > 0)
            .ToLookup(
                use => (use.Amount.Name, use.Amount.Standards[0], use.Amount.Standards[^1]),
                use => use.Injection
            );
        foreach (var line in lines)
        {
            var standards = line.Points.Select(point => point.Injection).ToList();
            yield return new(standards, [.. OfLine(line)], [.. users[(line.Analyte, standards[0], standards[^1])]]);
        }

        // Standards that give no line at all miss every limit on it.
        if ((limits.LeastRSquared ?? limits.MostStandardErrorPercent) is null)
            yield break;
        var all = measured.Where(one => one.Row.Role == InjectionRole.Standard).Select(one => one.Injection).ToList();
        foreach (var analyte in all.Count > 0 ? settings.Analytes : [])
        {
            var lacking = measured.FindAll(one =>
                one.AmountOf(analyte)?.Flags.Contains(ResultFlags.NotCalibrated) == true
            );
            var check = new SuitabilityCheck { Measure = "calibration", Peak = analyte.Name };
            if (lacking.Count > 0)
                yield return new(
                    all,
                    [new(check, true, analyte.Name, ResultFlags.DoubtfulCalibration)],
                    lacking.ConvertAll(one => one.Injection)
                );
        }
    }

    private IEnumerable<QualityFinding> OfLine(CalibrationLine line)
    {
        QualityFinding Finding(SuitabilityCheck check, double? stated) =>
            new(check, stated is not null, line.Analyte, ResultFlags.DoubtfulCalibration);

        // A curve with as many coefficients as points fits any standards perfectly.
        var fit = line.Deviation is null ? null : line.RSquared;
        if ((fit ?? limits.LeastRSquared) is not null)
        {
            var least = limits.LeastRSquared ?? GrossRSquared;
            yield return Finding(
                new()
                {
                    Measure = RSquared,
                    Peak = line.Analyte,
                    Value = fit,
                    Least = least,
                },
                limits.LeastRSquared
            );
        }

        var stated = limits.MostStandardErrorPercent;
        bool IsSlight(CalibrationPoint point) =>
            Math.Abs(point.RecoveryPercent / 100 - 1 ?? double.PositiveInfinity) * point.Amount
            < GrossShareOfRange * line.HighestAmount;
        var checks = line
            .Points.Where(point => point.Amount > 0 && (stated is not null || !IsSlight(point)))
            .Select(point =>
                Share(
                    StandardRecovery,
                    line.Analyte,
                    point.Injection,
                    point.RecoveryPercent,
                    stated ?? GrossStandardErrorPercent
                )
            );
        if (checks.MaxBy(Error) is { } worst)
            yield return Finding(worst, stated);
    }

    private IEnumerable<QualityGroup> OfControls()
    {
        var stated = limits.MostControlErrorPercent;
        return Bracketing(InjectionRole.Control, control =>
            from analyte in settings.Analytes
            where control.Row.Known(analyte, settings) > 0
            let recovery = control.AmountOf(analyte)?.RecoveryPercent
            let check = Share(
                ControlRecovery,
                analyte.Name,
                control.Injection,
                recovery,
                stated ?? GrossControlErrorPercent
            )
            select new QualityFinding(check, stated is not null, analyte.Name, ResultFlags.ControlMissed)
        );
    }

    private IEnumerable<QualityGroup> OfBlanks()
    {
        var lowest = settings.Analytes.ToDictionary(
            analyte => analyte.Name,
            analyte =>
                measured
                    .Where(one => one.Row.Role == InjectionRole.Standard && one.Row.Known(analyte, settings) > 0)
                    .Min(one => Size(one, analyte.Name))
        );
        return Bracketing(InjectionRole.Blank, blank =>
            settings.Analytes.SelectMany(analyte => OfBlank(blank, analyte.Name, lowest[analyte.Name]))
        );
    }

    // Peaks' own sizes are compared, since a blank need not hold the internal standard.
    private IEnumerable<QualityFinding> OfBlank(InjectionResult blank, string analyte, double? lowestStandard)
    {
        var size = blank.Result is null ? null : Size(blank, analyte) ?? (double?)0;
        QualityFinding Finding(string measure, double? reference, double most, bool isStated)
        {
            var value = size == 0 ? 0 : 100 * size / reference;
            var check = new SuitabilityCheck
            {
                Measure = measure,
                Peak = analyte,
                Injection = blank.Injection,
                Value = value,
                Most = most,
            };
            return new(check, isStated, analyte, ResultFlags.BlankContaminated);
        }

        if (limits.MostBlankPercent is { } stated)
            yield return Finding(Blank, lowestStandard, stated, true);
        else if (size > 0 && lowestStandard is not null)
            yield return Finding(Blank, lowestStandard, GrossBlankPercent, false);

        var before = injections.Find(one => one.Injection == blank.Injection - 1);
        if (
            limits.MostCarryOverPercent is { } most
            && before is { Row.Role: not InjectionRole.Blank }
            && Size(before, analyte) is { } source
        )
            yield return Finding(CarryOver, source, most, true);
    }

    private IEnumerable<QualityGroup> OfInternalStandard()
    {
        if (settings.InternalStandard is not { } name)
            yield break;
        double? Response(InjectionResult one) =>
            Size(one, name)
            / (one.Row.InternalStandardAmount ?? settings.InternalStandardAmount ?? 1)
            / (one.Row.InjectionVolume ?? 1);
        var standards = measured.FindAll(one => one.Row.Role == InjectionRole.Standard);
        var usual = (standards.Count > 0 ? standards : measured).Select(Response).OfType<double>().Median();
        var stated = limits.MostInternalStandardErrorPercent;
        foreach (var one in measured.Where(one => one.Result is not null))
        {
            var percent = usual > 0 ? 100 * Response(one) / usual : null;
            // Without the peak there is no amount to doubt.
            if ((percent ?? stated) is null)
                continue;
            var check = Share(
                InternalStandard,
                name,
                one.Injection,
                percent,
                stated ?? GrossInternalStandardErrorPercent
            );
            yield return new(
                [one.Injection],
                [new(check, stated is not null, null, ResultFlags.DoubtfulInternalStandard)],
                [one.Injection]
            );
        }
    }

    // The fault may have arisen at any time since the group before, and have lasted until the group after.
    private IEnumerable<QualityGroup> Bracketing(
        InjectionRole role,
        Func<InjectionResult, IEnumerable<QualityFinding>> findingsOf
    )
    {
        var groups = InjectionGroups.Of(injections, role);
        var dependents = measured
            .Where(one => one.Row.IsUnknown)
            .SelectMany(
                one => InjectionGroups.Around(groups, one.Injection),
                (one, group) => (one.Injection, Group: group)
            )
            .ToLookup(pair => pair.Group, pair => pair.Injection);
        return groups.Select(group => new QualityGroup(
            group.ConvertAll(one => one.Injection),
            [.. group.SelectMany(findingsOf)],
            [.. dependents[group]]
        ));
    }

    private double? Size(InjectionResult injection, string name) =>
        Quantifier.Size(Quantifier.Find(injection.Result?.Peaks ?? [], name), settings.Response) is > 0 and var size
            ? size
            : null;

    /// <summary>How far a share lies from 100%. One that could not be measured is the furthest.</summary>
    public static double Error(SuitabilityCheck check) => Math.Abs(check.Value - 100 ?? double.PositiveInfinity);

    private static SuitabilityCheck Share(
        string measure,
        string peak,
        int injection,
        double? percent,
        double mostError
    ) =>
        new()
        {
            Measure = measure,
            Peak = peak,
            Injection = injection,
            Value = percent,
            Least = 100 - mostError,
            Most = 100 + mostError,
        };
}
