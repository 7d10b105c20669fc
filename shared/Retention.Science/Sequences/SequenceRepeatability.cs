using MathNet.Numerics.Statistics;
using Retention.Science.Analysis;
using Retention.Science.Indices;

namespace Retention.Science.Sequences;

/// <summary>
/// Where the method states no repeatability of times, adds the one that a sequence's replicates show to its indices'
/// uncertainties.
/// </summary>
internal static class SequenceRepeatability
{
    // Fewer give no standard deviation worth the name.
    private const int MinReplicates = 3;

    // Small against any spacing of homologues, as a share of the time.
    private const double Step = 1e-6;

    public static List<InjectionResult> Apply(List<InjectionResult> injections)
    {
        List<RunResult> replicates =
        [
            .. injections
                .Where(one => one.Row.IsUsed(InjectionRole.Suitability))
                .Select(one => one.Result)
                .OfType<RunResult>(),
        ];
        // Peaks are matched by name; where there are none, the largest stands for all.
        var isNamed = replicates.Exists(run => run.Peaks.Any(peak => peak.Name is not null));
        IEnumerable<EvaluatedPeak> Probes(RunResult run) =>
            isNamed
                ? run.Peaks.Where(peak => peak.Name is not null).DistinctBy(peak => peak.Name)
                : run.Peaks.OrderByDescending(peak => peak.Area).Take(1);
        List<double> variances =
        [
            .. replicates
                .SelectMany(run => Probes(run).Select(peak => (peak.Name, Time: peak.TimeMin - Origin(run))))
                .GroupBy(peak => peak.Name, peak => peak.Time)
                .Where(times => times.Count() >= MinReplicates)
                .Select(times => times.Variance() / Math.Pow(times.Mean(), 2))
                .Where(double.IsFinite),
        ];
        return variances.Count == 0
            ? injections
            : injections.ConvertAll(injection =>
                injection.Result is { Calibration: { IsInternal: false, RepeatabilityPercent: null } calibration } run
                    ? injection with
                    {
                        Result = Widen(run, calibration, Math.Sqrt(variances.Average())),
                    }
                    : injection
            );
    }

    private static double Origin(RunResult run) => run.Migration?.OriginMin ?? 0;

    private static RunResult Widen(RunResult run, Calibration calibration, double scatter)
    {
        var origin = Origin(run);
        var curve = new IndexCurve(
            run.Technique,
            calibration.Model,
            [.. calibration.Members.Select(member => member.TimeMin - origin)],
            [.. calibration.Members.Select(member => member.Index)],
            calibration.HoldUpTimeMin - origin,
            calibration.MicelleTimeMin - origin
        );
        // The sample and the ladder each vary from run to run, hence the root of two.
        double Drift(double time) =>
            Math.Sqrt(2) * scatter * (curve.IndexAt(time * (1 + Step)) - curve.IndexAt(time)) / Step;
        return run with
        {
            Calibration = calibration with { RepeatabilityPercent = 100 * scatter },
            Peaks =
            [
                .. run.Peaks.Select(peak =>
                    peak.IndexUncertainty is { } own
                    && Drift(peak.TimeMin - origin) is var drift
                    && double.IsFinite(drift)
                        ? peak with
                        {
                            IndexUncertainty = double.Hypot(own, drift),
                        }
                        : peak
                ),
            ],
        };
    }
}
