namespace Retention.Science.Signals;

internal static class Linear
{
    /// <summary>The value a share of the way from one to another. Unlike <c>double.Lerp</c>, it rounds alike on every processor.</summary>
    public static double Between(double from, double to, double share) => from * (1 - share) + to * share;
}
