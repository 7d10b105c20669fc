using MathNet.Numerics.Statistics;
using Retention.Science.Analysis;
using Retention.Science.Methods;

namespace Retention.Science.Indices;

/// <summary>Checks that another run's ladder can serve a sample.</summary>
internal static class LadderFit
{
    private const string OtherColumn =
        "The column was changed between the ladder's run and this one, so the indices may be far off. "
        + "Run a ladder on this column.";

    // A run may be stopped a little early, or have a longer bake-out, under the same programme.
    private const double MaxLengthRatio = 1.3;

    // The law of the spacing on a ramp is good to about 20%, and a programme's end to a few percent.
    private const double MaxSpacingRatio = 1.6;
    private const int MinRampSpacings = 3;
    private const double MaxOverrun = 1.05;

    private const string SameProgramme = "A ladder serves only runs of its own column and programme.";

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
        else if (!method.Indexing.Spiked && (OtherOven(ladder, method.Oven) ?? OtherLength(run, ladder)) is { } sign)
            warnings.Add($"{sign} {SameProgramme}");
    }

    // At constant conditions a run is simply stopped after its last peak.
    private static string? OtherLength(Measurement run, Ladder ladder)
    {
        if (!ladder.Technique.IsProgrammed())
            return null;
        var ratio = run.Facts.LastTimeMin / ladder.Facts.LastTimeMin;
        return ratio is > MaxLengthRatio or < 1 / MaxLengthRatio
            ? $"The ladder's run lasts {ladder.Facts.LastTimeMin:0.#} min and this one {run.Facts.LastTimeMin:0.#} min."
            : null;
    }

    private static string? OtherOven(Ladder ladder, OvenProgramme? oven)
    {
        if (oven is null || ladder.Technique != Technique.GcProgrammed)
            return null;
        var members = ladder.Members;
        if (members[^1].TimeMin > MaxOverrun * oven.DurationMin())
            return $"C{members[^1].Carbon} comes at {members[^1].TimeMin:0.#} min, "
                + $"but the method's oven programme ends at {oven.DurationMin():0.#} min.";
        double? SpacingRatio(LadderMember low, LadderMember high) =>
            (high.TimeMin - low.TimeMin)
            / (high.Carbon - low.Carbon)
            * HomologueSpacing.SteadyRate(oven, low.TimeMin, high.TimeMin)
            / HomologueSpacing.KelvinPerCarbon((low.Carbon + high.Carbon) / 2, ladder.Series);
        double[] ratios = [.. members.Zip(members.Skip(1), SpacingRatio).OfType<double>()];
        if (ratios.Length < MinRampSpacings || ratios.Median() is < MaxSpacingRatio and > 1 / MaxSpacingRatio)
            return null;
        return $"The ladder's members lie {ratios.Median():0.0} times as far apart as the method's oven would put them, "
            + "so check the programme and the step of the carbon numbers.";
    }
}
