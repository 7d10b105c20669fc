using Retention.Science.Analysis;
using Retention.Science.Methods;

namespace Retention.Science.Indices;

/// <summary>Checks that another run's ladder can serve a sample.</summary>
internal static class LadderFit
{
    private const string OtherColumn =
        "The column was changed between the ladder's run and this one, so the indices may be far off. "
        + "Run a ladder on this column.";

    public static void Check(
        EvaluatedPeak[] peaks,
        Measurement run,
        Method method,
        Ladder ladder,
        List<string> warnings
    )
    {
        if (ladder.Technique != method.Technique)
            throw new InputException(
                $"The ladder is {ResultJson.Spell(ladder.Technique)}, "
                    + $"but this run is {ResultJson.Spell(method.Technique)}."
            );
        if (run.History?.IsLadderFromOtherColumn == true)
            warnings.Add(OtherColumn);
        var first = ladder.Members[0].TimeMin;
        var last = ladder.Members[^1].TimeMin;
        if (Timing.UnitsDiffer(peaks, run.Facts.LastTimeMin, ladder))
        {
            var cause =
                $"The ladder spans {first:0.###} to {last:0.###} min and the peaks {peaks[0].TimeMin:0.###} "
                + $"to {peaks[^1].TimeMin:0.###} min, "
                + "so they seem to be in different units of time.";
            if (run.Facts.TimeUnitAssumed || ladder.Facts.TimeUnitAssumed)
                throw new InputException(
                    $"{cause} Give --time-unit, or state the unit in the heading, as in \"RT (s)\"."
                );
            warnings.Add(cause);
        }
        else if (peaks.Length > 0 && Array.TrueForAll(peaks, peak => peak.TimeMin < first || peak.TimeMin > last))
            warnings.Add(
                $"No peak lies within the ladder, {first:0.###} to {last:0.###} min. "
                    + "Check that both have the same method and unit of time."
            );
    }
}
