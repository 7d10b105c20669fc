using Retention.Formats.Text;

namespace Retention.Formats.Andi;

/// <summary>
/// The numbers of an ANDI file as they are meant: scaled, and NaN where the file marks one as unknown.
/// </summary>
internal static class AndiValues
{
    public static double[] Measurements(this NetCdf file, string variable) =>
        Scale(file, variable, file.Numbers(variable));

    public static double[] Measurements(this NetCdf file, string variable, long start, int count) =>
        Scale(file, variable, file.Numbers(variable, start, count));

    /// <summary>
    /// The <c>scale_factor</c> and <c>add_offset</c> of a variable. Writers put 0 or the null value for "none".
    /// </summary>
    public static (double Factor, double Offset) ScaleOf(this NetCdf file, string variable)
    {
        double? Stated(string attribute) =>
            Numbers.Printed(file.Attribute(variable, attribute)) is { } number and not (0 or AndiReader.Null)
                ? number
                : null;

        return (Stated("scale_factor") ?? 1, Stated("add_offset") ?? 0);
    }

    private static double[] Scale(NetCdf file, string variable, double[] values)
    {
        var (factor, offset) = file.ScaleOf(variable);
        foreach (ref var value in values.AsSpan())
        {
            var isKnown = value != AndiReader.Null && Math.Abs(value) < AndiReader.Unwritten;
            value = isKnown ? value * factor + offset : double.NaN;
        }
        return values;
    }
}
