using SkiaSharp;

namespace Retention.Reports.Plots;

/// <summary>
/// The typeface of every plot and report. It comes with the product, so that they look alike on every machine.
/// </summary>
internal static class ShippedFont
{
    public const string Family = "Inter";

    public static SKTypeface Load(bool bold)
    {
        using var resource = typeof(ShippedFont).Assembly.GetManifestResourceStream(
            bold ? "Inter-Bold.ttf" : "Inter-Regular.ttf"
        )!;
        return SKTypeface.FromData(SKData.Create(resource));
    }
}
