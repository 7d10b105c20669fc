namespace Retention.Science.Signals;

/// <summary>One scale of a <see cref="ScaleSpace"/>.</summary>
/// <param name="Index">Its position, from 0 for the finest.</param>
/// <param name="Sigma">The standard deviation of the smoothing, in points of the trace.</param>
/// <param name="Stride">The points of the trace from one sample to the next.</param>
/// <param name="Samples">The bulge at each sample, in counts; 0 at the two ends.</param>
internal sealed record Scale(int Index, double Sigma, int Stride, ReadOnlyMemory<double> Samples)
{
    public ReadOnlySpan<double> Bulges => Samples.Span;
}

/// <summary>
/// The bulge of a signal at scales half an octave apart, on a binomial pyramid. The bulge at scale s is -s² y'' after
/// Gaussian smoothing by s, so no offset or slope changes it. A Gaussian of width w and height h has h w s² / (w² +
/// s²)^1.5 at its top.
/// </summary>
internal sealed class ScaleSpace : IDisposable
{
    // Fewer samples cannot show a top and both feet.
    private const int MinSamples = 10;

    // Three scales have every point and each later pair half as many as the last: five samples a point, and rounding.
    private const int SamplesPerPoint = 5;
    private const int SpareSamples = 128;

    private readonly WorkingArray storage;

    public ScaleSpace(ReadOnlySpan<double> values)
    {
        var count = values.Length;
        storage = new WorkingArray(SamplesPerPoint * count + SpareSamples);
        var smooth = new WorkingArray(count);
        var spare = new WorkingArray(count);
        var used = 0;
        var stride = 1;
        void Keep(int variance)
        {
            Bulge(smooth.Span[..count], variance, storage.Span.Slice(used, count));
            Scales.Add(
                new Scale(Scales.Count, Math.Sqrt(variance) * stride, stride, storage.Memory.Slice(used, count))
            );
            used += count;
        }

        // Each pass adds 1 to the variance, in samples; halving the samples quarters it.
        Smooth(values, smooth.Span);
        Keep(1);
        for (; count >= MinSamples; stride *= 2)
        {
            Smooth(smooth.Span[..count], spare.Span);
            (smooth, spare) = (spare, smooth);
            Keep(2);
            Smooth(smooth.Span[..count], spare.Span);
            Smooth(spare.Span[..count], smooth.Span);
            Keep(4);
            count = (count + 1) / 2;
            Halve(smooth.Span, count);
        }
        smooth.Dispose();
        spare.Dispose();
    }

    /// <summary>The scales, finest first.</summary>
    public List<Scale> Scales { get; } = [];

    public void Dispose() => storage.Dispose();

    private static void Halve(Span<double> samples, int count)
    {
        for (var i = 1; i < count; i++)
            samples[i] = samples[2 * i];
    }

    /// <summary>
    /// The filter 1 4 6 4 1. The signal is continued by a half turn about each end, which keeps its slope there.
    /// </summary>
    private static void Smooth(ReadOnlySpan<double> y, Span<double> result)
    {
        var first = Vectors.Of(y);
        var second = Vectors.Of(y[1..]);
        var middle = Vectors.Of(y[2..]);
        var fourth = Vectors.Of(y[3..]);
        var fifth = Vectors.Of(y[4..]);
        var results = Vectors.Writable(result[2..]);
        for (var k = 0; k < fifth.Length; k++)
            results[k] = (first[k] + fifth[k] + (second[k] + fourth[k]) * 4 + middle[k] * 6) * 0.0625;
        for (var i = 2 + Vectors.Lanes * fifth.Length; i < y.Length - 2; i++)
            result[i] = (y[i - 2] + y[i + 2] + (y[i - 1] + y[i + 1]) * 4 + y[i] * 6) * 0.0625;
        result[0] = y[0];
        result[1] = (6 * y[0] + 5 * y[1] + 4 * y[2] + y[3]) / 16;
        result[y.Length - 2] = (6 * y[^1] + 5 * y[^2] + 4 * y[^3] + y[^4]) / 16;
        result[y.Length - 1] = y[^1];
    }

    private static void Bulge(ReadOnlySpan<double> y, double variance, Span<double> result)
    {
        var before = Vectors.Of(y);
        var middle = Vectors.Of(y[1..]);
        var after = Vectors.Of(y[2..]);
        var results = Vectors.Writable(result[1..]);
        for (var k = 0; k < after.Length; k++)
            results[k] = (middle[k] * 2 - (before[k] + after[k])) * variance;
        for (var i = 1 + Vectors.Lanes * after.Length; i < y.Length - 1; i++)
            result[i] = (y[i] * 2 - (y[i - 1] + y[i + 1])) * variance;
        result[0] = 0;
        result[^1] = 0;
    }
}
