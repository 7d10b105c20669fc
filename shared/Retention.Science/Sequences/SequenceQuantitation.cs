using Retention.Science.Analysis;
using Retention.Science.Methods;
using Retention.Science.Quantitation;

namespace Retention.Science.Sequences;

/// <summary>Gives the injections of one set of conditions their amounts from the standards among them.</summary>
internal static class SequenceQuantitation
{
    public static List<InjectionResult> Apply(
        List<InjectionResult> injections,
        Method method,
        List<CalibrationLine> lines,
        List<string> warnings
    )
    {
        var settings = method.Quantitation;
        var groups = InjectionGroups.Of(injections, InjectionRole.Standard);
        var injected = SamplePreparation.RelativeInjection(injections, settings);
        var doubtful = new HashSet<(string Analyte, int Injection)>();
        var isQuadratic = settings.Curve == CalibrationCurve.Quadratic;
        var points = settings.Analytes.ToDictionary(
            analyte => analyte.Name,
            analyte => Points(groups, analyte, method, injected, doubtful, warnings)
        );
        var fitted = new Dictionary<(string Analyte, int From, int To), Regression?>();

        Regression? Line(Analyte analyte, List<List<InjectionResult>> used)
        {
            if (used.Count == 0)
                return null;
            var from = used[0][0].Injection;
            var to = used[^1][^1].Injection;
            if (fitted.TryGetValue((analyte.Name, from, to), out var line))
                return line;
            var within = points[analyte.Name].FindAll(point => point.Injection >= from && point.Injection <= to);
            line = fitted[(analyte.Name, from, to)] = Regression.Fit(
                analyte.Name,
                within,
                settings.Weighting,
                settings.ThroughZero,
                isQuadratic
            );
            if (line is not null)
                lines.Add(line.Line);
            else if (isQuadratic && within.DistinctBy(point => point.Amount).Count() < Regression.MinQuadraticLevels)
                warnings.Add(
                    $"A quadratic curve needs {Regression.MinQuadraticLevels} levels of {analyte.Name}, "
                        + $"and injections {from} to {to} have fewer."
                );
            else if (within.Count > 0)
                warnings.Add(
                    $"The response of {analyte.Name} does not rise with its amount in injections {from} to "
                        + $"{to}, so they give no line."
                );
            return line;
        }

        AnalyteAmount Amount(InjectionResult injection, Analyte analyte)
        {
            var row = injection.Row;
            var used = settings.Bracketing ? Brackets(groups, injection.Injection) : groups;
            var amount = Quantifier.Amount(
                injection.Result!.Peaks,
                analyte,
                row.MethodFor(method).Quantitation,
                Line(analyte, used)
            );
            amount = InSample(amount, row, analyte, settings, injected(row));
            if (doubtful.Count > 0 && amount.Standards.Any(standard => doubtful.Contains((analyte.Name, standard))))
                amount = amount.Flagged(ResultFlags.DoubtfulCalibration);
            if (row.IsExcluded)
                return amount.Flagged(ResultFlags.Excluded);
            // Scatter puts half of the lowest and highest standards just outside the range that they define.
            if (row.Role == InjectionRole.Standard)
                amount = amount with
                {
                    Flags = [.. amount.Flags.Except([ResultFlags.BelowRange, ResultFlags.AboveRange])],
                };
            if (
                row.Role == InjectionRole.Blank
                && method.Suitability.MostBlankPercent is null
                && amount.TimeMin is { } time
            )
                warnings.Add(
                    $"The blank in injection {injection.Injection} holds {analyte.Name}, at {time:0.###} min."
                );
            var isOneSided =
                groups.Count > 0
                && (injection.Injection < groups[0][0].Injection || injection.Injection > groups[^1][^1].Injection);
            return settings.Bracketing && row.IsUnknown && isOneSided
                ? amount.Flagged(ResultFlags.NotBracketed)
                : amount;
        }

        return injections.ConvertAll(injection =>
            injection.Result is null || injection.Row.Role == InjectionRole.Ladder
                ? injection
                : injection with
                {
                    Result = injection.Result with
                    {
                        Amounts = [.. settings.Analytes.Select(analyte => Amount(injection, analyte))],
                    },
                }
        );
    }

    /// <summary>
    /// From the amount in the solution to that in the sample, with its recovery or share of the label claim.
    /// </summary>
    private static AnalyteAmount InSample(
        AnalyteAmount amount,
        SequenceRow row,
        Analyte analyte,
        QuantitationSettings settings,
        double injected
    )
    {
        var (factor, unit) = SamplePreparation.Of(row, settings);
        var scale = factor / injected;
        amount = amount with
        {
            Amount = amount.Amount * scale,
            AmountUncertainty = amount.AmountUncertainty * scale,
            Unit = unit,
        };
        amount = Quantifier.Report(amount, analyte, settings);
        return amount with
        {
            RecoveryPercent = row.Known(analyte, settings) is > 0 and var known ? 100 * amount.Amount / known : null,
            LabelClaimPercent = row.Role == InjectionRole.Sample ? amount.LabelClaimPercent : null,
        };
    }

    // What lies within a group of standards, or outside them all, is read from the nearest bracket, so that it adds no
    // line of its own.
    private static List<List<InjectionResult>> Brackets(List<List<InjectionResult>> groups, int injection)
    {
        var around = InjectionGroups.Around(groups, injection);
        var isWithin = around is [var only] && injection >= only[0].Injection && injection <= only[^1].Injection;
        return isWithin && groups.Count > 1
            ? groups.GetRange(Math.Min(groups.IndexOf(around[0]), groups.Count - 2), 2)
            : around;
    }

    private static List<CalibrationPoint> Points(
        List<List<InjectionResult>> groups,
        Analyte analyte,
        Method method,
        Func<SequenceRow, double> injected,
        HashSet<(string Analyte, int Injection)> doubtful,
        List<string> warnings
    )
    {
        var points = new List<CalibrationPoint>();
        foreach (var (place, row, result, _) in groups.SelectMany(group => group))
        {
            if (row.Known(analyte, method.Quantitation) is not { } known)
                continue;
            var peaks = result?.Peaks ?? [];
            var peak = Quantifier.Find(peaks, analyte.Name);
            if (peak is not null && Quantifier.Doubts(peak, peaks, method.Quantitation).FirstOrDefault() is { } doubt)
            {
                doubtful.Add((analyte.Name, place));
                warnings.Add(
                    $"The standard in injection {place} is flagged {doubt}, "
                        + $"so the calibration of {analyte.Name} is in doubt."
                );
            }
            if (Quantifier.Response(peak, peaks, row.MethodFor(method).Quantitation) is { } response)
                points.Add(new(place, known * injected(row) / (row.Dilution ?? 1), response));
            else if (known > 0)
                warnings.Add(
                    $"The standard in injection {place} gives no response for {analyte.Name}, "
                        + "so the line is fitted without it."
                );
        }
        return points;
    }
}
