using Retention.Science.Peaks;
using Retention.Science.Signals;

namespace Retention.Science.Spectra;

/// <summary>A peak's spectrum: the mean of the scans about its apex, less each ion's own straight baseline.</summary>
internal static class ApexSpectrum
{
    // In widths at half height, to each side: the scans that are averaged, and those searched for a background.
    private const double ApexReach = 0.25;
    private const double BackgroundReach = 2;

    // The background on each side is the mean of so many scans, those with the lowest total current.
    private const int BackgroundScans = 3;

    // A peak is mixed if the spectra this far to each side of its apex, in widths, match worse than this. Those of a
    // fainter peak differ by noise alone.
    private const double FlankOffset = 0.4;
    private const double MinFlankMatch = 0.85;
    private const double MinPuritySignalToNoise = 100;

    /// <summary>The stretch of time whose scans <see cref="AddTo"/> needs.</summary>
    public static (double FromMin, double ToMin) Needs(Peak peak) =>
        (peak.TimeMin - BackgroundReach * Width(peak), peak.TimeMin + BackgroundReach * Width(peak));

    /// <summary>The peak with its spectrum, which is null where no ion rises above its background.</summary>
    public static Peak AddTo(Peak peak, ScanWindow window)
    {
        if (window.Count == 0)
            return peak;
        var top = ScansAbout(peak.TimeMin, ApexReach * Width(peak), window);
        var before = Lowest(window, 0, top[0]);
        var after = Lowest(window, top[^1] + 1, window.Count);
        // At the very start or end of a run, one side stands for both.
        before = before.Length > 0 ? before : after;
        after = after.Length > 0 ? after : before;
        var span = Mean(window.TimesMin, after) - Mean(window.TimesMin, before);
        MassSpectrum? Net(int[] scans)
        {
            var share = span > 0 ? (Mean(window.TimesMin, scans) - Mean(window.TimesMin, before)) / span : 0;
            return window.SpectrumOf(
                Array.ConvertAll(window.Traces, trace =>
                    Mean(trace, scans) - double.Lerp(Mean(trace, before), Mean(trace, after), share)
                )
            );
        }
        MassSpectrum? Flank(int side) =>
            Net(ScansAbout(peak.TimeMin + side * FlankOffset * Width(peak), ApexReach / 2 * Width(peak), window));

        var isMixed =
            peak.SignalToNoise >= MinPuritySignalToNoise
            && (Flank(-1), Flank(1)) is ({ } front, { } back)
            && Math.Min(SpectrumMatcher.Match(front, back), SpectrumMatcher.Match(back, front)) < MinFlankMatch;
        return peak with
        {
            Spectrum = Net(top),
            Flags = isMixed ? [.. peak.Flags, PeakFlags.MixedSpectrum] : peak.Flags,
        };
    }

    /// <summary>The scans within a reach of a time; always the nearest one.</summary>
    private static int[] ScansAbout(double timeMin, double reachMin, ScanWindow window)
    {
        var nearest = Sorted.Nearest(window.TimesMin, timeMin);
        return
        [
            .. Enumerable
                .Range(0, window.Count)
                .Where(scan => scan == nearest || Math.Abs(window.TimesMin[scan] - timeMin) <= reachMin),
        ];
    }

    // A fused peak may never fall to half its height. It spans about three such widths from limit to limit.
    private static double Width(Peak peak) => peak.WidthHalfMin ?? (peak.EndMin - peak.StartMin) / 3 ?? 0;

    // On a narrow peak the three lowest scans of a side would reach up its flank, so at most half of a side is taken.
    private static int[] Lowest(ScanWindow window, int from, int to) =>
        [
            .. Enumerable
                .Range(from, to - from)
                .OrderBy(scan => window.Total[scan])
                .Take(Math.Clamp((to - from) / 2, 1, BackgroundScans)),
        ];

    private static double Mean(double[] values, int[] scans)
    {
        var sum = 0.0;
        foreach (var scan in scans)
            sum += values[scan];
        return scans.Length > 0 ? sum / scans.Length : 0;
    }
}
