using System.Globalization;
using System.Text;
using Retention.Formats.Archives;
using Retention.Formats.Text;

namespace Retention.Formats.Shimadzu;

/// <summary>
/// The sample, operator and time of a LabSolutions file. Their stream is several XML documents in a row.
/// </summary>
internal static class LabSolutionsProperties
{
    private const string HexMark = "@StoX@";

    private static readonly TimeSpan MaxZoneOffset = TimeSpan.FromHours(14);

    public static Injection Read(CompoundFile file, List<string> warnings)
    {
        var properties = Encoding.Latin1.GetString(file.Read("File Property"));
        string? Text(string element) => Decode(Find(properties, element), warnings);
        return Injection.Of(
            Text("smpl_name") ?? Text("smpl_id"),
            Text("operator_name"),
            Acquired(Text("dwLowDateTime"), Text("dwHighDateTime"), Text("szLocGMTDiffGenDateTime"))
        );
    }

    private static string Find(string properties, string element)
    {
        var tag = $"<{element}>";
        var start = properties.IndexOf(tag, StringComparison.Ordinal);
        var end = start < 0 ? -1 : properties.IndexOf('<', start + tag.Length);
        return end < 0 ? "" : properties[(start + tag.Length)..end];
    }

    private static string? Decode(string value, List<string> warnings)
    {
        if (!value.StartsWith(HexMark, StringComparison.Ordinal))
            return value.Tidy();
        var digits = value[HexMark.Length..];
        var isHex = digits.Length % 2 == 0 && digits.All(char.IsAsciiHexDigit);
        return isHex ? TextDecoding.Field(Convert.FromHexString(digits), warnings) : null;
    }

    /// <summary>
    /// A Windows FILETIME, in UTC and in two halves, as ISO 8601 in the instrument's zone (such as <c>-05'00'</c>).
    /// </summary>
    private static string? Acquired(string? low, string? high, string? zone)
    {
        var culture = CultureInfo.InvariantCulture;
        if (!long.TryParse(low, culture, out var lowBits) || !int.TryParse(high, culture, out var highBits))
            return null;
        var fileTime = ((long)highBits << 32) | (uint)lowBits;
        if (fileTime <= 0 || fileTime >= (DateTime.MaxValue - MaxZoneOffset).ToFileTimeUtc())
            return null;
        var moment = new DateTimeOffset(DateTime.FromFileTimeUtc(fileTime));
        var hasZone = TimeSpan.TryParseExact(zone?.TrimStart('+', '-'), @"hh\'mm\'", culture, out var offset);
        if (hasZone && offset <= MaxZoneOffset)
            moment = moment.ToOffset(zone![0] == '-' ? -offset : offset);
        return moment.ToString("yyyy-MM-dd'T'HH:mm:sszzz", culture);
    }
}
