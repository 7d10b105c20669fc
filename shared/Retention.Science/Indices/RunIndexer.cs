using Retention.Science.Analysis;
using Retention.Science.Electrophoresis;
using Retention.Science.Identification;
using Retention.Science.Methods;

namespace Retention.Science.Indices;

/// <summary>Gives a run's peaks their indices, against another run's ladder or their own.</summary>
internal sealed class RunIndexer
{
    // Columns of one kind differ in their times by about this share.
    private const double OtherColumnScatter = 0.03;

    private readonly Measurement run;
    private readonly Method method;
    private readonly Ladder ladder;
    private readonly bool isInternal;
    private readonly double origin;
    private readonly double[] memberTimes;
    private readonly int usualGap;
    private readonly MarkerTime? ownFlow;
    private readonly IndexCalculator calculator;

    // In MEKC a change of flow adds the same to every 1/t, so a sample's own flow marker carries it into the ladder's
    // run.
    private readonly double flowChange;

    private RunIndexer(Measurement run, Method method, Ladder ladder, bool isInternal)
    {
        this.run = run;
        this.method = method;
        this.ladder = ladder;
        this.isInternal = isInternal;
        origin = VoltageProgramme.Origin(run.Facts, method);
        memberTimes = [.. ladder.Members.Select(member => member.TimeMin)];
        usualGap = ladder.Members.Zip(ladder.Members.Skip(1), (low, high) => high.Carbon - low.Carbon).Min();
        ownFlow = Markers.HoldUp(run.Facts, method.Indexing);
        var ladderFlow = Markers.HoldUp(ladder.Facts, method.Indexing);
        calculator = new IndexCalculator(ladder, method.Indexing, ladderFlow ?? ownFlow, origin);
        if (IsMekc && !isInternal && ownFlow is not null && ladderFlow is not null)
            flowChange = 1 / (ladderFlow.TimeMin - origin) - 1 / (ownFlow.TimeMin - origin);
    }

    private bool IsMekc => method.Technique == Technique.Mekc;

    private bool IsOtherColumn => !isInternal && run.History?.IsLadderFromOtherColumn == true;

    /// <summary>Replaces the peaks with indexed ones.</summary>
    /// <param name="isOwn">Whether the ladder was found in this very run.</param>
    public static Calibration Apply(
        EvaluatedPeak[] peaks,
        Measurement run,
        Method method,
        Ladder ladder,
        bool isOwn,
        IReadOnlyList<Library> libraries,
        List<string> warnings
    )
    {
        if (!isOwn)
        {
            LadderFit.Check(peaks, run, method, ladder, warnings);
            if (OverriddenFlow(method, ladder) is { } overridden)
                warnings.Add(overridden);
            method = method with { Indexing = Inherit(method.Indexing, ladder.Settings) };
        }
        var isSpiked = !isOwn && method.Indexing.Spiked;
        if (isSpiked)
            ladder = SpikedLadder.Locate(run, method, ladder);
        warnings.AddRange(ladder.Warnings);
        var indexer = new RunIndexer(run, method, ladder, isOwn || isSpiked);
        var calibration = indexer.Describe(peaks);
        if (!indexer.isInternal)
            calibration = calibration with { Drift = indexer.FindDrift(peaks, calibration, libraries, warnings) };
        var flowPeak = indexer.IsMekc ? Markers.FlowPeak(peaks, indexer.ownFlow) : null;
        for (var i = 0; i < peaks.Length; i++)
        {
            if (!ReferenceEquals(peaks[i], flowPeak))
                peaks[i] = indexer.Index(peaks[i], calibration);
        }
        return calibration;
    }

    private Calibration Describe(EvaluatedPeak[] peaks)
    {
        var calibration = calculator.Describe();
        var micelleMin = calibration.MicelleTimeMin is { } micelle ? Carry(micelle, -flowChange) : 0;
        var stated = method.Indexing.RepeatabilityPercent;
        var measured = stated is null && !isInternal ? run.History?.RepeatabilityPercent : null;
        return calibration with
        {
            IsInternal = isInternal,
            Source = ladder.NumberedBy,
            HoldUpTimeMin = flowChange == 0 ? calibration.HoldUpTimeMin : ownFlow!.TimeMin,
            MicelleTimeMin = micelleMin > 0 ? micelleMin : null,
            MicelleMarkerMin = IsMekc ? Markers.MicellePeak(peaks, method.Indexing)?.TimeMin : null,
            RepeatabilityPercent = isInternal ? null : stated ?? measured,
            IsRepeatabilityMeasured = measured is not null,
        };
    }

    private Drift? FindDrift(
        EvaluatedPeak[] peaks,
        Calibration calibration,
        IReadOnlyList<Library> libraries,
        List<string> warnings
    )
    {
        List<EvaluatedPeak> carried = [.. peaks.Where(peak => IsBetweenMarkers(peak, calibration))];
        if (flowChange != 0)
            carried = carried.ConvertAll(peak => peak with { TimeMin = Carry(peak.TimeMin, flowChange) });
        var known = KnownIndices.Of(method, calibration, libraries);
        return new DriftCheck(ladder, calculator.IndexAt, warnings).Find(carried, known);
    }

    private static bool IsBetweenMarkers(EvaluatedPeak peak, Calibration calibration) =>
        !(peak.TimeMin <= calibration.HoldUpTimeMin || peak.TimeMin >= calibration.MicelleTimeMin);

    private double Carry(double time, double change) =>
        change == 0 ? time : 1 / (1 / (time - origin) + change) + origin;

    private EvaluatedPeak Index(EvaluatedPeak peak, Calibration calibration)
    {
        if (peak.TimeMin == calibration.MicelleMarkerMin && Array.IndexOf(memberTimes, peak.TimeMin) < 0)
            return peak.Flagged(ResultFlags.MicelleMarker);
        if (!IsBetweenMarkers(peak, calibration))
            return peak;
        var time = Carry(peak.TimeMin, flowChange);
        if (calibration.Drift is { IsCorrected: true } drift)
            time = drift.ToLadder(time);
        var place = Array.BinarySearch(memberTimes, time);
        var member = isInternal && place >= 0 ? place : -1;
        // A carried time moves with each flow marker by (t/t0)².
        var ratio = flowChange == 0 ? 0 : (time - origin) / (ownFlow!.TimeMin - origin);
        var timing = double.Hypot(peak.TimeUncertaintyMin ?? 0, ratio * ratio * ownFlow?.UncertaintyMin ?? 0);
        var uncertaintyMin = double.Hypot(timing, DriftUncertaintyMin(time, ratio, calibration));
        if (calculator.At(time, uncertaintyMin, member, perHoldUp: ratio * ratio) is not var (index, uncertainty))
            return peak.Flagged(ResultFlags.OutsideScale);
        peak = peak with
        {
            Index = index,
            IndexUncertainty = uncertainty,
            Carbon = member < 0 ? peak.Carbon : ladder.Members[member].Carbon,
        };
        if (calibration.Drift is { IsCorrected: false })
            peak = peak.Flagged(ResultFlags.Drifted);
        if (IsOtherColumn)
            peak = peak.Flagged(ResultFlags.OtherColumn);
        return place < 0 ? FlagPlace(peak, ~place, calibration.Model) : peak;
    }

    private double DriftUncertaintyMin(double time, double flowRatio, Calibration calibration)
    {
        // Of a stretch of the whole run, a carried time keeps t (t/t0 - 1).
        var stretched = flowChange == 0 ? time - origin : (time - origin) * (flowRatio - 1);
        // The sample and the ladder each vary from run to run, hence the root of two.
        var scatter = Math.Sqrt(2) * stretched * (calibration.RepeatabilityPercent ?? 0) / 100;
        if (calibration.Drift is { IsCorrected: true } corrected)
            return double.Hypot(scatter, corrected.UncertaintyMin(corrected.ToSample(time)));
        var seen = calibration.Drift?.ToLadder(time) - time ?? 0;
        return double.Hypot(double.Hypot(scatter, seen), IsOtherColumn ? OtherColumnScatter * stretched : 0);
    }

    private EvaluatedPeak FlagPlace(EvaluatedPeak peak, int nextMember, IndexModel model)
    {
        if (nextMember == 0 || nextMember == memberTimes.Length)
            return peak.Flagged(ResultFlags.Extrapolated);
        var gap = ladder.Members[nextMember].Carbon - ladder.Members[nextMember - 1].Carbon;
        return model == IndexModel.Bracket && gap > usualGap ? peak.Flagged(ResultFlags.WideBracket) : peak;
    }

    // Two stated times may be a corrected entry or a real change of flow, and nothing here tells which.
    private static string? OverriddenFlow(Method method, Ladder ladder)
    {
        if (method.Technique != Technique.Mekc || method.Indexing.Spiked || ladder.Facts.FlowMarkerMin is not null)
            return null;
        if (method.Indexing.HoldUpTimeMin is not { } own || ladder.Settings.HoldUpTimeMin is not { } ladders)
            return null;
        if (own == ladders)
            return null;
        return $"The stated hold-up time, {own:0.###} min, also replaces the ladder's {ladders:0.###} min. "
            + "If the flow changed between the runs, the indices are wrong: "
            + "give --flow-window for both, or run the ladder again.";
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
}
