namespace Retention.Science.Spectra.Deconvolution;

/// <summary>
/// The ions' traces of a window, lightly smoothed, and their noise. Positions and widths are in scans.
/// </summary>
internal sealed class SmoothedIons
{
    // The Gaussian kernel's standard deviation, in widths. It broadens a peak by 4%.
    private const double Smoothing = 0.12;

    // The median of the absolute value of a standard normal variable.
    private const double MedianDeviation = 0.6745;

    // The sum of the squares of the coefficients 1, -4, 6, -4, 1.
    private const double FourthDifferenceVariance = 70;

    // Even the strongest ions scatter by about this share from scan to scan.
    private const double RelativeNoise = 0.005;

    private readonly double noiseFactor;
    private readonly double noiseGain;

    public SmoothedIons(ScanWindow window, double width)
    {
        Window = window;
        Width = width;
        var kernel = Kernel(Smoothing * width);
        Traces = Array.ConvertAll(window.Traces, trace => Smooth(trace, kernel));
        Threshold = window.Traces.Min(SmallestPositive);
        noiseFactor = NoiseFactor(window.Traces);
        noiseGain = Math.Sqrt(kernel.Sum(weight => weight * weight));
    }

    public ScanWindow Window { get; }

    /// <summary>The usual width of a peak at half height.</summary>
    public double Width { get; }

    public double[][] Traces { get; }

    /// <summary>
    /// The weakest intensity that was recorded. Instruments store anything under their threshold as nothing.
    /// </summary>
    public double Threshold { get; }

    /// <summary>
    /// The standard deviation of a smoothed trace at a level. Counting ions makes it grow as the level's root.
    /// </summary>
    public double NoiseAt(double level)
    {
        var counting = noiseFactor * Math.Sqrt(Math.Max(level, Threshold));
        return noiseGain * Math.Max(Math.Max(counting, Threshold / 2), RelativeNoise * level);
    }

    private static double[] Kernel(double deviation)
    {
        var reach = (int)Math.Ceiling(2.5 * deviation);
        double[] weights =
        [
            .. Enumerable
                .Range(-reach, 2 * reach + 1)
                .Select(offset => Math.Exp(-0.5 * Math.Pow(offset / deviation, 2))),
        ];
        var sum = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / sum);
    }

    private static double[] Smooth(double[] trace, double[] kernel)
    {
        var smoothed = new double[trace.Length];
        var reach = kernel.Length / 2;
        for (var i = 0; i < trace.Length; i++)
        {
            var sum = 0.0;
            for (var k = 0; k < kernel.Length; k++)
                sum += kernel[k] * trace[Math.Clamp(i + k - reach, 0, trace.Length - 1)];
            smoothed[i] = sum;
        }
        return smoothed;
    }

    private static double SmallestPositive(double[] trace)
    {
        var smallest = double.MaxValue;
        foreach (var value in trace)
        {
            if (value > 0 && value < smallest)
                smallest = value;
        }
        return smallest;
    }

    // Fourth differences cancel a peak's own curvature, and leave its noise.
    private static double NoiseFactor(double[][] traces)
    {
        List<double> ratios = [];
        foreach (var y in traces)
        {
            for (var i = 2; i < y.Length - 2; i += 3)
            {
                if (y.AsSpan(i - 2, 5).Contains(0))
                    continue;
                var difference = y[i - 2] - 4 * y[i - 1] + 6 * y[i] - 4 * y[i + 1] + y[i + 2];
                ratios.Add(
                    Math.Abs(difference) / Math.Sqrt(FourthDifferenceVariance * (y[i - 1] + y[i] + y[i + 1]) / 3)
                );
            }
        }
        ratios.Sort();
        return ratios.Count > 0 ? ratios[ratios.Count / 2] / MedianDeviation : 0;
    }
}
