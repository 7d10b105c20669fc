using Retention.Science;
using Retention.Science.Analysis;
using Retention.Science.Indices;

namespace Retention.Gateway.Pages.Plots;

/// <summary>A run's index and mobility axes, as pairs of time and value between which a plot interpolates.</summary>
internal static class RunScales
{
    // The mobility axis runs between these multiples of the first and the last peak's migration time.
    private const double BeforeFirstPeak = 0.8;
    private const double AfterLastPeak = 1.5;

    private const int Steps = 400;

    // Next to a marker, log k and so the index have no bound.
    private const double IndexBeyondLadder = 400;

    public static double[][]? Index(RunResult result)
    {
        if (
            result.Calibration
            is not {
                Members: [var first, .., var last] members,
                Slope: { } slope,
                Intercept: { } intercept
            } calibration
        )
            return null;
        var isLinear = result.Technique is Technique.GcProgrammed or Technique.LcGradient;
        var origin = result.Migration?.OriginMin ?? 0;
        var holdUp = calibration.HoldUpTimeMin - origin ?? 0;
        var perMicelle = 1 / (calibration.MicelleTimeMin - origin) ?? 0;
        double LogK(double time) => Math.Log10((time - holdUp) / (holdUp * (1 - time * perMicelle)));
        double TimeOf(double x) =>
            origin + (isLinear ? x : holdUp * (1 + Math.Pow(10, x)) / (1 + Math.Pow(10, x) * holdUp * perMicelle));

        // In MEKC the members' times are those of another flow, but their residuals from the line hold in this run too.
        double Place(LadderMember member)
        {
            if (calibration.Model == IndexModel.Line)
                return intercept + slope * member.Index / 100;
            if (result.Technique == Technique.Mekc)
                return intercept + slope * (member.Index + (member.Residual ?? 0)) / 100;
            return isLinear ? member.TimeMin : LogK(member.TimeMin - origin);
        }
        double PlaceOf(double index)
        {
            var high = Math.Clamp(members.Count(member => member.Index < index), 1, members.Count - 1);
            var below = members[high - 1];
            var above = members[high];
            return double.Lerp(Place(below), Place(above), (index - below.Index) / (above.Index - below.Index));
        }

        var indexed = result.Peaks.Select(peak => peak.Index).OfType<double>().ToList();
        var from = Math.Max(0, indexed.Append(first.Index - IndexBeyondLadder).Min());
        var to = indexed.Append(last.Index + IndexBeyondLadder).Max();
        return Knots(
            Enumerable
                .Range(0, Steps + 1)
                .Select(step => double.Lerp(from, to, (double)step / Steps))
                .Concat(members.Select(member => member.Index))
                .Select(index => (TimeOf(PlaceOf(index)), index))
                .Where(knot => knot.Item1 > (calibration.HoldUpTimeMin ?? 0))
        );
    }

    /// <summary>The effective mobility, over the times of the peaks and a little beyond.</summary>
    public static double[][]? Mobility(RunResult result)
    {
        var moving = result.Peaks.Where(peak => peak is { Mobility: not null, ApparentMobility: not null }).ToList();
        if (moving is not [var first, ..] || result.Migration is not { OriginMin: var origin })
            return null;
        var constant = first.ApparentMobility!.Value * (first.TimeMin - origin);
        var flow = first.ApparentMobility.Value - first.Mobility!.Value;
        var fastest = 1 / (BeforeFirstPeak * (first.TimeMin - origin));
        var slowest = 1 / (AfterLastPeak * (moving[^1].TimeMin - origin));
        return Knots(
            Enumerable
                .Range(0, Steps + 1)
                .Select(step => double.Lerp(fastest, slowest, (double)step / Steps))
                .Select(rate => (origin + 1 / rate, constant * rate - flow))
        );
    }

    private static double[][]? Knots(IEnumerable<(double Time, double Value)> points) =>
        points
            .Where(point => double.IsFinite(point.Time + point.Value))
            .Select(point => (double[])[Math.Round(point.Time, 6), Math.Round(point.Value, 4)])
            .DistinctBy(knot => knot[0])
            .OrderBy(knot => knot[0])
            .ToArray()
            is { Length: > 1 } knots
            ? knots
            : null;
}
