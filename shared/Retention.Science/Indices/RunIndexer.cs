using Retention.Science.Analysis;
using Retention.Science.Electrophoresis;
using Retention.Science.Methods;

namespace Retention.Science.Indices;

/// <summary>Gives a run's peaks their indices, against another run's ladder or their own.</summary>
internal static class RunIndexer
{
    /// <summary>Replaces the peaks with indexed ones.</summary>
    public static Calibration Apply(
        EvaluatedPeak[] peaks,
        Measurement run,
        Method method,
        Ladder? given,
        List<string> warnings
    )
    {
        if (given is not null)
        {
            CheckFit(peaks, run.Facts, method, given, warnings);
            method = method with { Indexing = Inherit(method.Indexing, given.Settings) };
        }
        var settings = method.Indexing;
        var ladder =
            given is null ? LadderAssignment.Assign(run, method)
            : settings.Spiked ? SpikedLadder.Locate(run, method, given)
            : given;
        var isInternal = !ReferenceEquals(ladder, given);
        warnings.AddRange(ladder.Warnings);

        var (ownFlow, ladderFlow) = (Markers.HoldUp(run.Facts, settings), Markers.HoldUp(ladder.Facts, settings));
        var origin = VoltageProgramme.Origin(run.Facts, method);
        var calculator = new IndexCalculator(ladder, settings, ladderFlow ?? ownFlow, origin);
        // In MEKC a change of flow adds the same to every 1/t, so a sample's own flow marker carries it into the ladder's run.
        var flowChange =
            method.Technique == Technique.Mekc && !isInternal && ownFlow is not null && ladderFlow is not null
                ? 1 / (ladderFlow.TimeMin - origin) - 1 / (ownFlow.TimeMin - origin)
                : 0;
        double Carry(double time, double change) => change == 0 ? time : 1 / (1 / (time - origin) + change) + origin;
        var calibration = calculator.Describe();
        calibration = calibration with
        {
            IsInternal = isInternal,
            HoldUpTimeMin = flowChange == 0 ? calibration.HoldUpTimeMin : ownFlow!.TimeMin,
            MicelleTimeMin =
                calibration.MicelleTimeMin is { } micelle && Carry(micelle, -flowChange) is > 0 and var own
                    ? own
                    : null,
            MicelleMarkerMin =
                method.Technique == Technique.Mekc ? Markers.MicellePeak(peaks, settings)?.TimeMin : null,
            RepeatabilityPercent = isInternal ? null : settings.RepeatabilityPercent,
        };

        var flowPeak = method.Technique == Technique.Mekc ? Markers.FlowPeak(peaks, ownFlow) : null;
        double[] times = [.. ladder.Members.Select(member => member.TimeMin)];
        var usualGap = ladder.Members.Zip(ladder.Members.Skip(1), (low, high) => high.Carbon - low.Carbon).Min();
        for (var i = 0; i < peaks.Length; i++)
        {
            var peak = peaks[i];
            if (peak.TimeMin == calibration.MicelleMarkerMin && Array.IndexOf(times, peak.TimeMin) < 0)
            {
                peaks[i] = peak.Flagged(ResultFlags.MicelleMarker);
                continue;
            }
            if (
                peak.TimeMin <= calibration.HoldUpTimeMin
                || peak.TimeMin >= calibration.MicelleTimeMin
                || ReferenceEquals(peak, flowPeak)
            )
                continue;
            var time = Carry(peak.TimeMin, flowChange);
            var place = Array.BinarySearch(times, time);
            var member = isInternal && place >= 0 ? place : -1;
            // A carried time moves with each flow marker by (t/t0)², and a stretch of the whole run leaves t (t/t0 - 1) of it.
            var ratio = flowChange == 0 ? 0 : (time - origin) / (ownFlow!.TimeMin - origin);
            var stretched = flowChange == 0 ? time - origin : (time - origin) * (ratio - 1);
            // The sample and the ladder each vary from run to run, hence the root of two.
            var drift = Math.Sqrt(2) * stretched * (calibration.RepeatabilityPercent ?? 0) / 100;
            var uncertainty = double.Hypot(
                double.Hypot(peak.TimeUncertaintyMin ?? 0, drift),
                ratio * ratio * ownFlow?.UncertaintyMin ?? 0
            );
            if (calculator.At(time, uncertainty, member, perHoldUp: ratio * ratio) is not var (index, indexUncertainty))
            {
                peaks[i] = peak.Flagged(ResultFlags.OutsideScale);
                continue;
            }
            peak = peak with
            {
                Index = index,
                IndexUncertainty = indexUncertainty,
                Carbon = member < 0 ? peak.Carbon : ladder.Members[member].Carbon,
            };
            if (place < 0 && (~place == 0 || ~place == times.Length))
                peak = peak.Flagged(ResultFlags.Extrapolated);
            else if (
                place < 0
                && calibration.Model == IndexModel.Bracket
                && ladder.Members[~place].Carbon - ladder.Members[~place - 1].Carbon > usualGap
            )
                peak = peak.Flagged(ResultFlags.WideBracket);
            peaks[i] = ladder.Alternative is null ? peak : peak.Flagged(ResultFlags.AmbiguousLadder);
        }
        return calibration;
    }

    private static Indexing Inherit(Indexing own, Indexing ladder) =>
        own with
        {
            HoldUpTimeMin = own.HoldUpTimeMin ?? ladder.HoldUpTimeMin,
            HoldUpUncertaintyMin = own.HoldUpUncertaintyMin ?? ladder.HoldUpUncertaintyMin,
            MicelleTimeMin = own.MicelleTimeMin ?? ladder.MicelleTimeMin,
            MicelleUncertaintyMin = own.MicelleUncertaintyMin ?? ladder.MicelleUncertaintyMin,
            MicelleMarkerMin = own.MicelleMarkerMin ?? ladder.MicelleMarkerMin,
            MicelleStopPercent = own.MicelleStopPercent ?? ladder.MicelleStopPercent,
            Model = own.Model ?? ladder.Model,
            RepeatabilityPercent = own.RepeatabilityPercent ?? ladder.RepeatabilityPercent,
        };

    private static void CheckFit(
        EvaluatedPeak[] peaks,
        RunFacts facts,
        Method method,
        Ladder ladder,
        List<string> warnings
    )
    {
        if (ladder.Technique != method.Technique)
            throw new InputException(
                $"The ladder is {ResultJson.Spell(ladder.Technique)}, but this run is {ResultJson.Spell(method.Technique)}."
            );
        var (first, last) = (ladder.Members[0].TimeMin, ladder.Members[^1].TimeMin);
        if (Timing.UnitsDiffer(peaks, facts.LastTimeMin, ladder))
        {
            var cause =
                $"The ladder spans {first:0.###} to {last:0.###} min and the peaks {peaks[0].TimeMin:0.###} to {peaks[^1].TimeMin:0.###} min, "
                + "so they seem to be in different units of time.";
            if (facts.TimeUnitAssumed || ladder.Facts.TimeUnitAssumed)
                throw new InputException(
                    $"{cause} Give --time-unit, or state the unit in the heading, as in \"RT (s)\"."
                );
            warnings.Add(cause);
        }
        else if (peaks.Length > 0 && Array.TrueForAll(peaks, peak => peak.TimeMin < first || peak.TimeMin > last))
            warnings.Add(
                $"No peak lies within the ladder, {first:0.###} to {last:0.###} min. Check that both have the same method and unit of time."
            );
    }
}
