using System.Runtime.Intrinsics;
using Retention.Science.Signals;

namespace Retention.Science.Peaks.Deconvolution;

/// <summary>A column of a Jacobian, which is zero outside one stretch of points.</summary>
internal readonly record struct Column(int From, double[] Values)
{
    public double Dot(Column other)
    {
        var from = Math.Max(From, other.From);
        var to = Math.Min(From + Values.Length, other.From + other.Values.Length);
        if (from >= to)
            return 0;
        ReadOnlySpan<double> first = Values.AsSpan(from - From, to - from),
            second = other.Values.AsSpan(from - other.From, to - from);
        // Always four lanes, added in one order, so that the sum does not depend on the processor.
        var lanes = Vector256<double>.Zero;
        var i = 0;
        for (; i <= first.Length - 4; i += 4)
            lanes += Vector256.Create(first[i..]) * Vector256.Create(second[i..]);
        var sum = lanes[0] + lanes[1] + lanes[2] + lanes[3];
        for (; i < first.Length; i++)
            sum += first[i] * second[i];
        return sum;
    }

    /// <summary>Uniform cubic B-splines over rising x: a baseline that bends smoothly in so many pieces.</summary>
    public static Column[] Splines(double[] x, int pieces)
    {
        var splines = new Column[pieces + 3];
        var spacing = (x[^1] - x[0]) / pieces;
        for (var k = 0; k < splines.Length; k++)
        {
            var knot = x[0] + (k - 1) * spacing;
            var from = Sorted.FirstFrom(x, knot - 2 * spacing);
            var to = Sorted.FirstFrom(x, knot + 2 * spacing);
            splines[k] = new Column(
                from,
                Array.ConvertAll(x[from..to], at =>
                    Math.Abs(at - knot) / spacing is var u && u < 1
                        ? (4 - 6 * u * u + 3 * u * u * u) / 6
                        : Math.Pow(2 - u, 3) / 6
                )
            );
        }
        return splines;
    }
}
