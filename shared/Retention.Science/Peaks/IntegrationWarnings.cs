using Retention.Science.Peaks.Detection;
using Retention.Science.Signals;

namespace Retention.Science.Peaks;

/// <summary>What the integrator tells a chemist about a run as a whole.</summary>
internal static class IntegrationWarnings
{
    private const int MaxListed = 5;

    // A hump is worth a warning from this share of the peaks' area on, if it is far above the noise.
    private const double MinHumpShare = 0.1;
    private const double MinHumpSigmas = 100;

    // With feet that curve far more than its top, it is only the ground between two peaks.
    private const double MaxHumpFootShare = 1.5;

    // Noise alone spans about 8 standard deviations, and ordinary drift some hundreds.
    private const double FarFromFlatSigmas = 500;

    public static IEnumerable<string> OfSpikes(ScaledSignal signal, List<int> spikes)
    {
        if (spikes.Count == 0)
            yield break;
        var what =
            spikes.Count == 1
                ? "A spike of up to three points was"
                : $"{spikes.Count} spikes of up to three points were";
        yield return $"{what} left out, {Times("at", spikes, point => signal.Times[point])}.";
    }

    /// <summary>
    /// Warns of broad peaks that were taken for background, and of a trace that moves much and has no peak.
    /// </summary>
    public static IEnumerable<string> OfBackground(
        ScaledSignal signal,
        NoiseModel noise,
        DetectedPeaks detected,
        int peaks
    )
    {
        // The largest peak is often the solvent, beside which nothing else would count.
        var total = 0.0;
        var largest = 0.0;
        foreach (var candidate in detected.Candidates)
            (total, largest) = (total + candidate.Size, Math.Max(largest, candidate.Size));
        var rest = detected.Candidates.Count > 1 ? total - largest : total;
        var humps = detected.Humps.FindAll(hump =>
            hump.Size > MinHumpShare * rest
            && hump.Height > MinHumpSigmas * hump.Noise
            && hump.FootShare < MaxHumpFootShare
        );
        if (humps.Count > 0)
        {
            var what = humps.Count == 1 ? "A broad hump was" : $"{humps.Count} broad humps were";
            yield return $"{what} taken for baseline, {Times("near", humps, hump => signal.Times[hump.Point])}. If that is sample, add it as a manual change.";
        }
        var sigmas = ScaledSignal.FullScale / noise.Sigma;
        if (peaks == 0 && signal.Mean(0, signal.Count - 1) > 0 && sigmas > FarFromFlatSigmas)
            yield return "No peak was found, although the trace is far from flat. Look at its plot; if the peaks point down, set negativePeaks.";
    }

    /// <summary>
    /// Warns of timed events that miss the run or switch all of it off, as when their times are in seconds.
    /// </summary>
    public static IEnumerable<string> OfEvents(IReadOnlyList<TimedEvent> events, double firstMin, double lastMin)
    {
        foreach (var timed in events)
        {
            var name =
                $"The timed event {ResultJson.Spell(timed.Kind)} from {timed.FromMin:0.###} to {timed.ToMin:0.###} min";
            if (timed.FromMin >= lastMin || timed.ToMin <= firstMin)
                yield return $"{name} lies outside the run, which lasts from {firstMin:0.###} to {lastMin:0.###} min.";
            else if (timed.Kind == TimedEventKind.IntegrationOff && timed.FromMin <= firstMin && timed.ToMin >= lastMin)
                yield return $"{name} covers the whole run, so nothing is integrated.";
        }
    }

    /// <summary>Warns of ignored windows that lie after the run or cover it, as when their times are in seconds.</summary>
    /// <remarks>One before the run is ordinary, since a mass spectrometer starts after the solvent.</remarks>
    public static IEnumerable<string> OfIgnored(IReadOnlyList<TimeWindow> windows, double firstMin, double lastMin)
    {
        foreach (var window in windows)
        {
            var name = $"The ignored window from {window.FromMin:0.###} to {window.ToMin:0.###} min";
            if (window.FromMin >= lastMin)
                yield return $"{name} lies after the run, which ends at {lastMin:0.###} min.";
            else if (window.FromMin <= firstMin && window.ToMin >= lastMin)
                yield return $"{name} covers the whole run, so no peak is reported.";
        }
    }

    /// <summary>Warns of peaks that have no area above a held or forced baseline.</summary>
    public static IEnumerable<string> OfPeaksUnderLines(List<Peak> lost)
    {
        if (lost.Count == 0)
            yield break;
        var what = lost.Count == 1 ? "A peak is" : $"{lost.Count} peaks are";
        yield return $"{what} left out for lying under a held or forced baseline, {Times("at", lost, peak => peak.TimeMin)}. Start and end the timed event between peaks.";
    }

    private static string Times<T>(string preposition, List<T> found, Func<T, double> timeMin) =>
        $"{(found.Count > MaxListed ? "the first " : "")}{preposition} "
        + $"{string.Join(", ", found.Take(MaxListed).Select(one => $"{timeMin(one):0.###}"))} min";
}
