using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Retention.Science.Signals;

/// <summary>One scale of a <see cref="ScaleSpace"/>.</summary>
/// <param name="start">The place of its first sample in the storage, which holds two to a number.</param>
internal sealed class Scale(int index, double sigma, int stride, WorkingArray storage, int start, int count)
{
    /// <summary>Its position, from 0 for the finest.</summary>
    public int Index => index;

    /// <summary>The standard deviation of the smoothing, in points of the trace.</summary>
    public double Sigma => sigma;

    /// <summary>The points of the trace from one sample to the next.</summary>
    public int Stride => stride;

    /// <summary>
    /// The bulge at each sample, in counts; 0 at the two ends. It is a difference already, so single precision will do.
    /// </summary>
    public Span<float> Bulges
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.Cast<double, float>(storage.Span).Slice(start, count);
    }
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
        storage = new WorkingArray((SamplesPerPoint * count + SpareSamples) / 2);
        var smooth = new WorkingArray(count);
        var spare = new WorkingArray(count);
        var used = 0;
        var stride = 1;
        void Keep(int variance)
        {
            var scale = new Scale(Scales.Count, Math.Sqrt(variance) * stride, stride, storage, used, count);
            Bulge(smooth.Span[..count], variance, scale.Bulges);
            Scales.Add(scale);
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
        var evens = Vector256.Create(0, 2, 0, 2);
        var fours = Vectors.Writable(samples);
        var whole = (count - 1) / Vectors.Lanes;
        for (var k = 0; k < whole; k++)
            fours[k] = Vector256
                .Shuffle(fours[2 * k], evens)
                .WithUpper(Vector256.Shuffle(fours[2 * k + 1], evens).GetLower());
        for (var i = Vectors.Lanes * whole; i < count; i++)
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

    private static void Bulge(ReadOnlySpan<double> y, double variance, Span<float> result)
    {
        var before = Vectors.Of(y);
        var middle = Vectors.Of(y[1..]);
        var after = Vectors.Of(y[2..]);
        var results = MemoryMarshal.Cast<float, Vector128<float>>(result[1..]);
        for (var k = 0; k < after.Length; k++)
        {
            var bulges = (middle[k] * 2 - (before[k] + after[k])) * variance;
            results[k] = Vector128.Narrow(bulges.GetLower(), bulges.GetUpper());
        }
        for (var i = 1 + Vectors.Lanes * after.Length; i < y.Length - 1; i++)
            result[i] = (float)((y[i] * 2 - (y[i - 1] + y[i + 1])) * variance);
        result[0] = 0;
        result[^1] = 0;
    }
}
