using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Retention.Science.Peaks.Detection;

/// <summary>The samples of one scale between two inflection points.</summary>
/// <param name="Sign">1 where the signal is concave; -1 where it is so once turned over.</param>
/// <param name="Before">The last sample before it.</param>
/// <param name="After">The first sample after it.</param>
/// <param name="Top">The sample that bulges most.</param>
/// <param name="Start">The first inflection point, between samples.</param>
/// <param name="End">The second.</param>
internal readonly record struct ConcaveStretch(int Sign, int Before, int After, int Top, double Start, double End)
{
    /// <param name="inside">A sample that is not zero, and lies no later than the top.</param>
    public static ConcaveStretch Around(ReadOnlySpan<float> bulges, int inside)
    {
        var sign = bulges[inside] > 0 ? 1f : -1f;
        var before = inside;
        while (sign * bulges[before] > 0)
            before--;
        // Noise would defeat a branch on each sample, so they are taken eight at a time.
        var after = inside;
        var top = inside;
        var most = 0f;
        foreach (var eight in MemoryMarshal.Cast<float, Vector256<float>>(bulges[inside..]))
        {
            var signed = eight * sign;
            var beyond = Vector256.LessThanOrEqual(signed, Vector256<float>.Zero).ExtractMostSignificantBits();
            var within = BitOperations.TrailingZeroCount(beyond | 1u << Vector256<float>.Count);
            signed &= Vector256.LessThan(Vector256<int>.Indices, Vector256.Create(within)).AsSingle();
            var highest = Highest(signed);
            var lane = BitOperations.TrailingZeroCount(Vector256.Equals(signed, highest).ExtractMostSignificantBits());
            top += (highest[0] > most ? 1 : 0) * (after + lane - top);
            most = float.MaxNative(most, highest[0]);
            after += within;
            if (beyond != 0)
                break;
        }
        for (; sign * bulges[after] is > 0 and var bulge; after++)
        {
            top = bulge > most ? after : top;
            most = float.MaxNative(most, bulge);
        }
        var start = before + bulges[before] / ((double)bulges[before] - bulges[before + 1]);
        var end = after - bulges[after] / ((double)bulges[after] - bulges[after - 1]);
        return new ConcaveStretch(sign > 0 ? 1 : -1, before, after, top, start, end);
    }

    /// <summary>The depth of the convex stretch on one side.</summary>
    public double Foot(ReadOnlySpan<float> bulges, int direction)
    {
        var reach = (int)(0.75 * (End - Start)) + 1;
        var depth = 0f;
        float downward = -Sign;
        var i = direction < 0 ? Before : After;
        for (var step = 0; step <= reach && i >= 0 && i < bulges.Length; step++, i += direction)
            depth = float.MaxNative(depth, downward * bulges[i]);
        return depth;
    }

    /// <summary>The highest value, in every lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Highest(Vector256<float> lanes)
    {
        lanes = Vector256.MaxNative(lanes, Vector256.Shuffle(lanes, Vector256.Create(4, 5, 6, 7, 0, 1, 2, 3)));
        lanes = Vector256.MaxNative(lanes, Vector256.Shuffle(lanes, Vector256.Create(2, 3, 0, 1, 6, 7, 4, 5)));
        return Vector256.MaxNative(lanes, Vector256.Shuffle(lanes, Vector256.Create(1, 0, 3, 2, 5, 4, 7, 6)));
    }
}
