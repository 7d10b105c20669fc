using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Retention.Science.Signals;

/// <summary>
/// Views of values as vectors of four, without any that are left over. In precompiled code, a loop over such a view is
/// several times as quick as one that slices its span at each step, whose checks keep values out of registers.
/// </summary>
internal static class Vectors
{
    public const int Lanes = 4;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<Vector256<double>> Of(ReadOnlySpan<double> values) =>
        MemoryMarshal.Cast<double, Vector256<double>>(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector256<double>> Writable(Span<double> values) =>
        MemoryMarshal.Cast<double, Vector256<double>>(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Min(Vector256<double> lanes) =>
        double.MinNative(double.MinNative(lanes[0], lanes[1]), double.MinNative(lanes[2], lanes[3]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Max(Vector256<double> lanes) => -Min(-lanes);
}
