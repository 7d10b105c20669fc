namespace Retention.Reports.Plots;

/// <summary>The typeface of every plot and report. It comes with the product, so that they look alike on every machine.</summary>
public static class ShippedFont
{
    /// <summary>The family's name.</summary>
    public const string Family = "Inter";

    /// <summary>The TrueType file.</summary>
    public static byte[] Load(bool bold)
    {
        using var resource = typeof(ShippedFont).Assembly.GetManifestResourceStream(bold ? "Inter-Bold.ttf" : "Inter-Regular.ttf")!;
        var bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        return bytes;
    }
}
