using Retention.Science.Peaks.Baselines;
using Retention.Science.Peaks.Deconvolution;
using Retention.Science.Peaks.Detection;
using Retention.Science.Peaks.Measures;
using Retention.Science.Signals;

namespace Retention.Science.Peaks;

/// <summary>Finds and measures the peaks of a trace. It keeps no state, so any number of threads may call it.</summary>
public static class PeakIntegrator
{
    /// <summary>The algorithm's version, which rises whenever a release changes any result.</summary>
    public const int Version = 2;

    // A peak with a point of baseline on either side.
    private const int LeastPoints = 8;

    /// <summary>Integrates a trace, less a blank run where one is given.</summary>
    /// <exception cref="InputException">A setting is impossible, or the blank does not overlap the trace.</exception>
    public static Integration Integrate(
        Trace trace,
        Technique technique,
        IntegrationSettings settings,
        Trace? blank = null
    )
    {
        settings.Validate();
        var (warnings, unapplied) = (new List<string>(), new List<PeakEdit>());
        if (trace.Count < LeastPoints)
        {
            warnings.Add($"The trace has only {trace.Count} points, too few to integrate.");
            warnings.AddRange(settings.Edits.Select(edit => edit.NotApplied("the trace is too short")));
            return new Integration { Warnings = warnings, UnappliedEdits = settings.Edits };
        }
        var isEven = TraceRepair.HasEvenIntervals(trace.TimesMin.Span);
        if (!isEven)
            RequireRising(trace.TimesMin.Span);
        if (blank is not null)
            trace = new Trace(trace.TimesMin, Blank.Subtract(trace, blank, warnings));
        var repaired = TraceRepair.Apply(trace, warnings, isEven);
        using var series = new ScaledSignal(
            repaired.Trace.TimesMin,
            repaired.Trace.Signal.Span,
            settings.NegativePeaks
        );
        var local = new LocalNoise(series.Values);
        warnings.AddRange(IntegrationWarnings.OfSpikes(series, Spikes.Remove(series, local)));
        using var space = new ScaleSpace(series.Values);
        var noise = new NoiseModel(series, space, local);
        var found = FindRegions(series, space, noise, repaired.Gaps, settings, technique, warnings);
        var table = new PeakTable(series, noise, blank, found.Regions);
        var underLine = found.OnEventLines.FindAll(peak => !table.Covers(peak.TimeMin));
        warnings.AddRange(IntegrationWarnings.OfPeaksUnderLines(underLine));
        table.Hidden.AddRange(found.SwitchedOff);
        table.Hidden.AddRange(underLine);
        table.LeaveOut(settings.LeavesOut);
        foreach (var edit in settings.Edits)
        {
            if (new PeakEditor(series, table, blank).Apply(edit) is not { } reason)
                continue;
            warnings.Add(edit.NotApplied(reason));
            unapplied.Add(edit);
        }
        return new Integration
        {
            Peaks = table.Finish(),
            Noise = noise.Sigma * Math.Abs(series.Unit),
            Warnings = warnings,
            UnappliedEdits = unapplied,
        };
    }

    private static void RequireRising(ReadOnlySpan<double> times)
    {
        for (var i = 1; i < times.Length; i++)
        {
            if (!(times[i] > times[i - 1]))
                throw new InputException(
                    $"times must rise, but {times[i]} min follows {times[i - 1]} min",
                    place: $"point {i + 1}"
                );
        }
    }

    private static Found FindRegions(
        ScaledSignal signal,
        ScaleSpace space,
        NoiseModel noise,
        IReadOnlyList<int> gaps,
        IntegrationSettings settings,
        Technique technique,
        List<string> warnings
    )
    {
        warnings.AddRange(IntegrationWarnings.OfEvents(settings.Events, signal.Times[0], signal.Times[^1]));
        warnings.AddRange(IntegrationWarnings.OfIgnored(settings.Ignore, signal.Times[0], signal.Times[^1]));
        var events = new EventSchedule(signal, settings.Events);
        // Detection fills the dips, which a manual change must still see.
        using var filled = signal.Copy();
        var detected = DetectedPeaks.In(
            filled,
            space,
            noise,
            [.. gaps.Select(gap => new BaselineBarrier(gap - 1, gap)), .. events.Barriers]
        );
        List<Peak> PeaksWhere(Predicate<int> holds) =>
            detected
                .Candidates.FindAll(candidate => holds(candidate.Point))
                .ConvertAll(candidate => new Peak { TimeMin = signal.Times[candidate.Point] });
        var switchedOff = PeaksWhere(point => events.Has(TimedEventKind.IntegrationOff, point));
        detected.Candidates.RemoveAll(candidate => events.Has(TimedEventKind.IntegrationOff, candidate.Point));
        detected.Humps.RemoveAll(hump => events.Has(TimedEventKind.IntegrationOff, hump.Point));
        var shape = settings.Deconvolve ? PeakShape.For(technique) : null;
        var regions = new PeakRegionBuilder(filled, signal, noise, detected, events).Build(shape);
        warnings.AddRange(IntegrationWarnings.OfBackground(signal, noise, detected, regions.Count + switchedOff.Count));
        return new Found(regions, switchedOff, PeaksWhere(events.DrawsLine));
    }

    /// <param name="SwitchedOff">The peaks where integration is off, with their times alone.</param>
    /// <param name="OnEventLines">The same for peaks whose baseline is held or forced.</param>
    private sealed record Found(List<PeakRegion> Regions, List<Peak> SwitchedOff, List<Peak> OnEventLines);
}
