namespace Retention.Science.Spectra.Deconvolution;

/// <summary>A peak in one ion's trace. Positions and widths are in scans.</summary>
/// <param name="Ion">The ion's position among the window's masses.</param>
/// <param name="Apex">Its position, between scans.</param>
/// <param name="Width">Its width at half height.</param>
/// <param name="Significance">Its height above the higher valley, in standard deviations of the noise.</param>
/// <param name="Purity">That height over the height above the lower valley: 1 where no neighbour has this ion.</param>
internal sealed record IonMaximum(int Ion, double Apex, double Width, double Significance, double Purity)
{
    private const double MinSignificance = 4;

    // A valley is looked for within so many usual widths.
    private const double ValleyReach = 6;

    // A rise of so many standard deviations ends a valley.
    private const double ValleyRise = 3;

    // A maximum under this share of the usual width is a spike.
    private const double MinWidth = 0.4;

    /// <summary>About the standard uncertainty that noise gives the apex.</summary>
    public double ApexUncertainty => Width / Significance;

    public static List<IonMaximum> FindAll(SmoothedIons ions)
    {
        List<IonMaximum> maxima = [];
        for (var ion = 0; ion < ions.Traces.Length; ion++)
        {
            var trace = ions.Traces[ion];
            for (var scan = 1; scan < trace.Length - 1; scan++)
            {
                var isTop = trace[scan] > trace[scan - 1] && trace[scan] >= trace[scan + 1];
                if (isTop && trace[scan] > ions.Threshold && Measure(ions, ion, scan) is { } maximum)
                    maxima.Add(maximum);
            }
        }
        return maxima;
    }

    /// <summary>
    /// The lowest point on one side of a top, before the trace clearly rises again or passes the top.
    /// </summary>
    public static int Valley(SmoothedIons ions, double[] trace, int top, int step)
    {
        var reach = (int)Math.Ceiling(ValleyReach * ions.Width);
        var lowest = top;
        for (var scan = top + step; scan >= 0 && scan < trace.Length && Math.Abs(scan - top) <= reach; scan += step)
        {
            if (trace[scan] < trace[lowest])
                lowest = scan;
            else if (trace[scan] > trace[top] || trace[scan] - trace[lowest] > ValleyRise * ions.NoiseAt(trace[scan]))
                break;
        }
        return lowest;
    }

    /// <summary>Where a trace falls to a level on one side of a top, or else the limit.</summary>
    public static double Crossing(double[] trace, int top, int limit, double level)
    {
        var step = Math.Sign(limit - top);
        for (var scan = top; scan != limit; scan += step)
        {
            if (trace[scan + step] <= level && trace[scan] > level)
                return scan + step * (trace[scan] - level) / (trace[scan] - trace[scan + step]);
        }
        return limit;
    }

    private static IonMaximum? Measure(SmoothedIons ions, int ion, int top)
    {
        var trace = ions.Traces[ion];
        var left = Valley(ions, trace, top, -1);
        var right = Valley(ions, trace, top, 1);
        var prominence = trace[top] - Math.Max(trace[left], trace[right]);
        var significance = prominence / ions.NoiseAt(trace[top]);
        if (significance < MinSignificance)
            return null;
        var height = trace[top] - Math.Min(trace[left], trace[right]);
        var half = trace[top] - height / 2;
        var width = Crossing(trace, top, right, half) - Crossing(trace, top, left, half);
        if (width < MinWidth * ions.Width)
            return null;
        // The middle of a chord near the top is steadier than a parabola through three noisy scans, and suits flat
        // tops.
        var chord = trace[top] - Math.Min(prominence, height / 4);
        var apex = (Crossing(trace, top, left, chord) + Crossing(trace, top, right, chord)) / 2;
        return new IonMaximum(ion, apex, width, significance, prominence / height);
    }
}
