using System.Runtime.CompilerServices;

namespace Retention.Science.Signals;

/// <summary>Linear interpolation.</summary>
internal static class Linear
{
    /// <summary>
    /// The value a share of the way from one to another. Unlike <c>double.Lerp</c>, it rounds alike on every processor.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Between(double from, double to, double share) => from * (1 - share) + to * share;

    /// <summary>
    /// 0 up to one limit, 1 from the other on, and straight between them: a threshold that cannot flip.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Ramp(double value, double from, double to) => Math.Clamp((value - from) / (to - from), 0, 1);
}
