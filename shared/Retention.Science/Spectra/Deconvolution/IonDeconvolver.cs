using Retention.Science.Analysis;
using Retention.Science.Peaks;

namespace Retention.Science.Spectra.Deconvolution;

/// <summary>Finds the compounds of a GC-MS run from the ions that rise and fall together.</summary>
/// <remarks>
/// The model-peak method, after Biller and Biemann, Anal. Lett. 7 (1974) 515, and Stein, J. Am. Soc. Mass Spectrom. 10
/// (1999) 770. The constants and the test for redundant shapes are our own.
/// </remarks>
internal static class IonDeconvolver
{
    // The run is worked through in blocks of so many peak widths, each read with a margin that holds its neighbours.
    private const double BlockWidths = 60;
    private const double MarginWidths = 12;

    // The usual width is the median of so many nearby peaks, taken from the taller half of the run's.
    private const int WidthSample = 9;

    // Fewer scans cannot hold a peak and its baseline.
    private const int MinScans = 8;

    /// <summary>The components, in order of time. The measured peaks only say how wide a peak usually is.</summary>
    public static List<IonComponent> Find(IEnumerable<MassScan> scans, Measurement measured)
    {
        List<IonComponent> found = [];
        List<Peak> sample =
        [
            .. measured.Peaks.Where(peak => peak.WidthHalfMin > 0).OrderByDescending(peak => peak.Height),
        ];
        sample = [.. sample.Take(Math.Max(WidthSample, sample.Count / 2))];
        if (sample.Count == 0 || measured.Facts is not { FirstTimeMin: { } startMin, LastTimeMin: { } lastMin })
            return found;

        using var buffer = new ScanBuffer(scans);
        var readFromMin = double.NegativeInfinity;
        while (startMin < lastMin)
        {
            var width = UsualWidth(sample, startMin + BlockWidths / 2 * UsualWidth(sample, startMin));
            var endMin = startMin + BlockWidths * width;
            readFromMin = Math.Max(readFromMin, startMin - MarginWidths * width);
            var window = buffer.Window(readFromMin, endMin + MarginWidths * width);
            // Two blocks time a component on their border slightly differently, so both may report it, and the first
            // counts.
            var slack = ComponentFinder.SameTime * width;
            var afterMin = Math.Max(startMin - slack, found.Count > 0 ? found[^1].TimeMin + slack : double.MinValue);
            found.AddRange(InWindow(window, width, afterMin, endMin));
            startMin = endMin;
        }
        return found;
    }

    private static IEnumerable<IonComponent> InWindow(ScanWindow window, double widthMin, double fromMin, double toMin)
    {
        if (window.Count < MinScans || window.Masses.Length == 0 || !(window.TimesMin[^1] > window.TimesMin[0]))
            return [];
        var scanMin = (window.TimesMin[^1] - window.TimesMin[0]) / (window.Count - 1);
        var ions = new SmoothedIons(window, widthMin / scanMin);
        var shapes = ComponentFinder.Find(ions);
        return shapes
            .Where(shape => window.TimeAt(shape.Apex) > fromMin && window.TimeAt(shape.Apex) <= toMin)
            .Select(shape => ComponentFit.Extract(shape, shapes, ions))
            .OfType<IonComponent>();
    }

    private static double UsualWidth(List<Peak> sample, double timeMin)
    {
        double[] widths =
        [
            .. sample
                .OrderBy(peak => Math.Abs(peak.TimeMin - timeMin))
                .Take(WidthSample)
                .Select(peak => peak.WidthHalfMin!.Value)
                .Order(),
        ];
        // Fused and overloaded peaks are too wide, so of two middle values the lower is taken.
        return widths[(widths.Length - 1) / 2];
    }
}
