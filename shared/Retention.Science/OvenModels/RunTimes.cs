using Retention.Science.Analysis;
using Retention.Science.Methods;

namespace Retention.Science.OvenModels;

/// <summary>What an analysed run gives to an oven model: the times of its named peaks and of its homologues.</summary>
public static class RunTimes
{
    /// <summary>
    /// The times of a run's named peaks, and those of its ladder, which may be another run under the same conditions.
    /// </summary>
    /// <param name="run">What messages call the run.</param>
    /// <param name="result">Its result.</param>
    /// <param name="method">Its method.</param>
    /// <exception cref="InputException">The method lacks the column, the carrier or the oven.</exception>
    public static IReadOnlyList<MeasuredTime> Of(string run, RunResult result, Method method)
    {
        var conditions = GcConditions.Of(method);
        var own = result.Peaks.Where(IsKnown).Select(peak => Of(run, peak, result, conditions));
        if (result.Calibration is not { IsInternal: false } ladder)
            return [.. own];
        var members = ladder.Members.Select(member => new MeasuredTime(
            member.Name ?? UnnamedHomologue(member.Carbon),
            run,
            conditions,
            member.TimeMin
        )
        {
            Carbon = member.Carbon,
            Series = ladder.Series,
        });
        return [.. own, .. members];
    }

    internal static bool IsKnown(EvaluatedPeak peak) => peak.Name is not null || peak.Carbon is not null;

    internal static string NameOf(EvaluatedPeak peak) => peak.Name ?? UnnamedHomologue(peak.Carbon!.Value);

    internal static MeasuredTime Of(string run, EvaluatedPeak peak, RunResult result, GcConditions conditions) =>
        new(NameOf(peak), run, conditions, peak.TimeMin)
        {
            Carbon = peak.Carbon,
            Series = peak.Carbon is null ? null : result.Calibration?.Series,
            WidthHalfMin = peak.WidthHalfMin,
        };

    /// <summary>The times, with each homologue that has no name in one run called as it is in the others.</summary>
    internal static List<MeasuredTime> NameHomologues(IReadOnlyList<MeasuredTime> times)
    {
        var names = times
            .Where(time => time.Carbon is not null && !IsUnnamed(time))
            .DistinctBy(time => time.Carbon)
            .ToDictionary(time => time.Carbon!.Value, time => time.Compound);
        return
        [
            .. times.Select(time =>
                IsUnnamed(time) && names.TryGetValue(time.Carbon!.Value, out var name)
                    ? time with
                    {
                        Compound = name,
                    }
                    : time
            ),
        ];
    }

    private static bool IsUnnamed(MeasuredTime time) =>
        time.Carbon is { } carbon && time.Compound == UnnamedHomologue(carbon);

    private static string UnnamedHomologue(int carbon) => $"C{carbon}";
}
