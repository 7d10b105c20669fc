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

    private const int SpikesListed = 5;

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
        RequireRising(trace.TimesMin.Span);
        var signal = blank is null ? trace.Signal.Span : Blank.Subtract(trace, blank, warnings);
        using var series = new Series(trace.TimesMin, signal, settings.NegativePeaks);
        var noise = new NoiseModel(series);
        if (Spikes.Remove(series, noise) is { Count: > 0 } spikes)
            warnings.Add(SpikeWarning(series, spikes));

        var shape = settings.Deconvolve ? PeakShape.For(technique) : null;
        var table = new PeakTable(
            series,
            noise,
            blank,
            Slicer.Cut(series, noise, new ApexFinder(series, noise).Find(), shape)
        );
        table.Rows.RemoveAll(row => settings.LeavesOut(row.Peak));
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

    private static string SpikeWarning(Series series, List<int> spikes)
    {
        var times = string.Join(", ", spikes.Take(SpikesListed).Select(point => $"{series.Times[point]:0.###}"));
        return spikes.Count == 1
            ? $"A spike of up to three points was left out, at {times} min."
            : $"{spikes.Count} spikes of up to three points were left out, {(spikes.Count > SpikesListed ? "the first " : "")}at {times} min.";
    }
}
