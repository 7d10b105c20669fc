namespace Retention.Science.Spectra.Deconvolution;

/// <summary>
/// A component's elution profile, taken from its sharpest strong ions. Positions and widths are in scans.
/// </summary>
/// <param name="Apex">Where its ions peak.</param>
/// <param name="First">The scan at which it starts.</param>
/// <param name="Values">The profile from there on, with a height of 1.</param>
/// <param name="Width">Its width at half height.</param>
/// <param name="Significance">The height in standard deviations of the profile's noise.</param>
internal sealed record ModelShape(double Apex, int First, double[] Values, double Width, double Significance)
{
    // An ion may shape the model if it is at least this share as significant as the best one.
    private const double StrongShare = 0.3;

    // An ion that a neighbour shares is wider than the component's own, or has a raised valley.
    private const double WidthTolerance = 1.15;
    private const double PurityTolerance = 0.8;

    public int Last => First + Values.Length - 1;

    public double this[int scan] => scan >= First && scan <= Last ? Values[scan - First] : 0;

    /// <summary>The shape of ions that peak together; null if their sum has no peak.</summary>
    public static ModelShape? Of(List<IonMaximum> maxima, SmoothedIons ions)
    {
        var models = ChooseModels(maxima);
        var sum = new double[ions.Window.Count];
        foreach (var model in models)
        {
            for (var scan = 0; scan < sum.Length; scan++)
                sum[scan] += ions.Traces[model.Ion][scan];
        }
        var weight = models.Sum(model => model.Significance * model.Significance);
        var apex = models.Sum(model => model.Apex * model.Significance * model.Significance) / weight;
        var top = Climb(sum, (int)Math.Round(apex));
        var first = IonMaximum.Valley(ions, sum, top, -1);
        var last = IonMaximum.Valley(ions, sum, top, 1);
        if (first == top || last == top)
            return null;

        var values = new double[last - first + 1];
        for (var i = 0; i < values.Length; i++)
            values[i] = Math.Max(0, sum[first + i] - double.Lerp(sum[first], sum[last], i / (values.Length - 1.0)));
        var height = values.Max();
        if (!(height > 0))
            return null;
        top = Array.IndexOf(values, height);
        values = Array.ConvertAll(values, value => value / height);
        var width = IonMaximum.Crossing(values, top, values.Length - 1, 0.5) - IonMaximum.Crossing(values, top, 0, 0.5);
        return new ModelShape(apex, first, values, width, Math.Sqrt(weight));
    }

    private static List<IonMaximum> ChooseModels(List<IonMaximum> maxima)
    {
        var best = maxima.Max(maximum => maximum.Significance);
        var strong = maxima.FindAll(maximum => maximum.Significance >= StrongShare * best);
        var purest = strong.Max(maximum => maximum.Purity);
        strong.RemoveAll(maximum => maximum.Purity < PurityTolerance * purest);
        var narrowest = strong.Min(maximum => maximum.Width + maximum.ApexUncertainty);
        return strong.FindAll(maximum => maximum.Width <= WidthTolerance * narrowest);
    }

    private static int Climb(double[] trace, int scan)
    {
        while (scan > 0 && trace[scan - 1] > trace[scan])
            scan--;
        while (scan < trace.Length - 1 && trace[scan + 1] > trace[scan])
            scan++;
        return scan;
    }
}
