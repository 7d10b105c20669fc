using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Retention.Science.Analysis;
using Retention.Science.Methods;
using Retention.Science.Quantitation;

namespace Retention.Science.Suitability;

/// <summary>An injection to judge. One that gave no result has no peaks, and so fails.</summary>
internal sealed record Trial(int? Injection, IReadOnlyList<EvaluatedPeak> Peaks, QuantitationSettings Quantitation);

/// <summary>Checks injections against the method's limits.</summary>
internal static class SuitabilityJudge
{
    public const string ResponseRsd = "response RSD (%)";
    public const string TimeRsd = "time RSD (%)";

    // USP 727's limit on the repeatability of responses.
    private const double UsualRsdPercent = 3.0;

    // USP 621's K, in K B sqrt(n)/t.
    private const double AssayConstant = 0.349;

    // Its table ends here, and more injections earn no wider limit.
    private const int MaxAssayInjections = 6;

    /// <summary>The limits on peaks, in a run on its own.</summary>
    public static SuitabilityVerdict Single(RunResult run, Method method) =>
        Judge([new(null, run.Peaks, method.Quantitation)], method, false);

    /// <summary>The limits on peaks in each injection and, for replicates, their repeatability.</summary>
    public static SuitabilityVerdict Judge(IReadOnlyList<Trial> trials, Method method, bool areReplicates)
    {
        var settings = method.Suitability;
        List<SuitabilityCheck> checks = [.. settings.Peaks.SelectMany(limits => OnPeak(trials, limits))];
        if (areReplicates)
        {
            checks.Add(
                new()
                {
                    Measure = "number of injections",
                    Value = trials.Count,
                    Least = settings.LeastInjections,
                }
            );
            List<string?> names =
            [
                .. settings
                    .Peaks.Select(limits => limits.Name)
                    .Union(
                        method.Quantitation.Analytes.Select(analyte => analyte.Name),
                        StringComparer.OrdinalIgnoreCase
                    )
                    .DefaultIfEmpty(),
            ];
            checks.AddRange(names.SelectMany(name => Repeatability(trials, name, settings)));
        }
        return new() { Injections = [.. trials.Select(trial => trial.Injection).OfType<int>()], Checks = checks };
    }

    /// <summary>The result with the verdict that it depends on, and with its amounts flagged if that failed.</summary>
    public static RunResult Mark(RunResult run, SuitabilityVerdict verdict) =>
        run with
        {
            Suitability = verdict,
            Amounts = verdict.Passed
                ? run.Amounts
                : [.. run.Amounts.Select(amount => amount.Flagged(ResultFlags.Unsuitable))],
        };

    /// <summary>The largest RSD that an assay with this upper content limit allows in so many injections.</summary>
    public static double AssayRsdPercent(double upperLimitPercent, int injections)
    {
        var count = Math.Min(injections, MaxAssayInjections);
        return AssayConstant * (upperLimitPercent - 100) * Math.Sqrt(count) / StudentT.InvCDF(0, 1, count - 1, 0.95);
    }

    private static IEnumerable<SuitabilityCheck> OnPeak(IReadOnlyList<Trial> trials, PeakLimits limits)
    {
        SuitabilityCheck? Worst(
            string measure,
            double? least,
            double? most,
            Func<EvaluatedPeak, Trial, double?> valueOf
        ) =>
            least is null && most is null
                ? null
                : trials
                    .Select(trial => new SuitabilityCheck
                    {
                        Measure = measure,
                        Peak = Label(limits.Name),
                        Injection = trial.Injection,
                        Value = Find(trial, limits.Name) is { } peak ? valueOf(peak, trial) : null,
                        Least = least,
                        Most = most,
                    })
                    .MinBy(check =>
                        check.Value is { } value
                            ? Math.Min(value - least ?? double.MaxValue, most - value ?? double.MaxValue)
                            : double.MinValue
                    );

        // A peak that is missing fails once, not on each of its limits.
        if (trials.FirstOrDefault(trial => Find(trial, limits.Name) is null) is { } lacking)
            return
            [
                new()
                {
                    Measure = "presence",
                    Peak = Label(limits.Name),
                    Injection = lacking.Injection,
                },
            ];
        SuitabilityCheck?[] checks =
        [
            Worst("resolution", limits.LeastResolution, null, Resolution),
            Worst("tailing", limits.LeastTailing, limits.MostTailing, (peak, _) => peak.Tailing),
            Worst("plate number", limits.LeastPlates, null, (peak, _) => peak.Plates),
            Worst("retention factor", limits.LeastRetentionFactor, null, (peak, _) => peak.RetentionFactor),
            Worst("signal to noise", limits.LeastSignalToNoise, null, (peak, _) => peak.SignalToNoise),
        ];
        return checks.OfType<SuitabilityCheck>();
    }

    // A neighbour so close that a width cannot be measured is the worst case, and the other side must not stand in for
    // it.
    private static double? Resolution(EvaluatedPeak peak, Trial trial)
    {
        var before = trial.Peaks.LastOrDefault(other => other.TimeMin < peak.TimeMin);
        var after = trial.Peaks.FirstOrDefault(other => other.TimeMin > peak.TimeMin);
        return IsUnknown(before, peak) || IsUnknown(peak, after)
            ? null
            : new[] { peak.Resolution, after?.Resolution, peak.ResolutionFromHidden }.Min();

        static bool IsUnknown(EvaluatedPeak? early, EvaluatedPeak? late) =>
            early is not null && late is { Resolution: null } && !(early.EndMin < late.StartMin);
    }

    private static IEnumerable<SuitabilityCheck> Repeatability(
        IReadOnlyList<Trial> trials,
        string? name,
        SuitabilitySettings settings
    )
    {
        if (trials.Count < 2)
            yield break;
        SuitabilityCheck Rsd(string measure, double most, Func<EvaluatedPeak?, Trial, double?> valueOf)
        {
            List<double?> values = [.. trials.Select(trial => valueOf(Find(trial, name), trial))];
            var lacking = values.IndexOf(null);
            var rsd = lacking < 0 ? 100 * values.StandardDeviation() / Math.Abs(values.Mean()) : double.NaN;
            return new()
            {
                Measure = measure,
                Peak = Label(name),
                Injection = lacking < 0 ? null : trials[lacking].Injection,
                Value = double.IsFinite(rsd) ? rsd : null,
                Most = most,
            };
        }

        var allowed = settings.MostResponseRsdPercent
            ?? (
                settings.UpperContentLimitPercent is { } upper ? AssayRsdPercent(upper, trials.Count) : UsualRsdPercent
            );
        yield return Rsd(ResponseRsd, allowed, (peak, trial) =>
            Quantifier.Response(peak, trial.Peaks, trial.Quantitation)
        );
        if (settings.MostTimeRsdPercent is { } most)
            yield return Rsd(TimeRsd, most, (peak, _) => peak?.TimeMin);
    }

    private static EvaluatedPeak? Find(Trial trial, string? name) =>
        name is null
            ? trial.Peaks.MaxBy(peak => Quantifier.Size(peak, ResponseKind.Area) ?? 0)
            : Quantifier.Find(trial.Peaks, name);

    public static string Label(string? name) => name ?? "the largest peak";
}
