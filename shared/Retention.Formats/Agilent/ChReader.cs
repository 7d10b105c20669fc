using System.Buffers.Binary;
using System.Text;
using System.Text.RegularExpressions;
using Retention.Formats.Archives;
using Retention.Formats.Text;
using Retention.Science;

namespace Retention.Formats.Agilent;

/// <summary>One signal of ChemStation or OpenLab: a <c>.ch</c> file of version 8, 30, 81, 130, 179 or 181.</summary>
internal static partial class ChReader
{
    private const int SizeAt = 0x116,
        TimesAt = 0x11A,
        BlockBytes = 512;

    private static readonly Header Short = new(0x018, 0x094, 0x0B2, 0x212, 0x244, 0x254, 0x27C, 0x400, CharBytes: 1);
    private static readonly Header Long = new(
        0x35A,
        0x758,
        0x957,
        0x101A,
        0x104C,
        0x1075,
        0x1274,
        0x1800,
        CharBytes: 2
    );

    /// <summary>Whether it starts as all of ChemStation's raw files do: with a length, then as many digits.</summary>
    public static bool Matches(ReadOnlySpan<byte> content) =>
        content is [>= 1 and <= 3 and var length, ..]
        && content.Length > length
        && !content.Slice(1, length).ContainsAnyExceptInRange((byte)'0', (byte)'9');

    /// <summary>Whether a name is a detector's, such as FID1A or DAD1B.</summary>
    public static bool IsSignalName(string name) => SignalName().IsMatch(name);

    /// <summary>
    /// Reads a signal. Its number of points is checked against the one stated elsewhere, if any, else against its
    /// header.
    /// </summary>
    public static Channel Read(SourceFile file, List<string> warnings, double? statedPoints = null)
    {
        var content = file.Content.Span;
        if (!Matches(content))
            throw new InputException("this is not an Agilent signal file, or its start is damaged.");
        var version = Encoding.ASCII.GetString(content.Slice(1, content[0]));
        if (version is not ("8" or "30" or "81" or "130" or "179" or "181"))
            throw new InputException(
                $"Agilent files of version {version} are not read. Export the run as ANDI/AIA (.cdf)."
            );
        var header = version.Length == 3 ? Long : Short;
        if (content.Length < header.Data)
            throw new InputException($"the file is cut off: it ends after {content.Length} bytes, within its header.");

        var data = new ByteCursor(content, header.Data);
        var holdsDifferences = version is "8" or "30" or "130";
        var signal = version switch
        {
            _ when holdsDifferences => ChValues.Differences(data),
            "179" => ChValues.Plain(data),
            _ => ChValues.SecondDifferences(data, mayEndInZero: version == "181"),
        };
        var times = new ByteCursor(content, TimesAt);
        (double firstMs, double lastMs) = holdsDifferences
            ? ((double)times.Int32(), (double)times.Int32())
            : (times.Single(), times.Single());
        Traces.CheckCount(statedPoints, signal.Length);
        if (statedPoints is null && !holdsDifferences)
            CheckLength(content, header, lastMs - firstMs, signal.Length, version == "81" ? 0 : 1);

        var scale = new ByteCursor(content, header.Scale);
        // Version 8 has no scale, and holds raw counts.
        if ((scale.Double(), scale.Double()) is (var intercept, var slope and not 0))
        {
            foreach (ref var value in signal.Span)
                value = value * slope + intercept;
        }
        var timesMin = Traces.EvenTimes(
            signal.Length,
            firstMs / 60_000,
            (lastMs - firstMs) / 60_000 / Math.Max(1, signal.Length - 1)
        );
        string? Text(int at) => header.Text(file.Content.Span, at, warnings);
        var description = Text(header.Description);
        return new Channel(
            NameOf(file.Name, description),
            Text(header.Unit),
            Traces.Checked(timesMin, signal, warnings)
        )
        {
            Description = description,
            Injection = Injection.Of(Text(header.Sample), Text(header.Operator), Text(header.Date)),
        };
    }

    /// <summary>
    /// These versions have no closing mark, and the points that a cut leaves would be stretched over the whole run.
    /// The header's sampling interval tells how many there should be.
    /// </summary>
    private static void CheckLength(
        ReadOnlySpan<byte> content,
        Header header,
        double spanMs,
        int points,
        int pointsBeyondSteps
    )
    {
        var intervalUs =
            1e6
            * BinaryPrimitives.ReadUInt16BigEndian(content[header.Interval..])
            / BinaryPrimitives.ReadUInt16BigEndian(content[(header.Interval + 2)..]);
        // An interval that is absent, or had to be rounded, proves nothing.
        if (intervalUs == 0 || !double.IsInteger(intervalUs))
            return;
        var expected = Math.Round(1000 * spanMs / intervalUs) + pointsBeyondSteps;
        // Some writers store the number of points here, and others that of blocks, give or take two. If either fits,
        // the file is whole and its interval is wrong.
        var size = BinaryPrimitives.ReadInt32BigEndian(content[SizeAt..]);
        var isWhole =
            size == points
            || (Math.Abs(content.Length / BlockBytes - (long)size) <= 2 && expected - points > 2 * BlockBytes);
        // Times in single precision can be out by a point.
        if (expected - points > 1 && !isWhole)
            throw new InputException(
                $"the file is cut off: its header's times and rate call for {expected} points, but it holds {points}."
            );
    }

    private static string NameOf(string fileName, string? description)
    {
        var stem = Path.GetFileNameWithoutExtension(Gzip.PlainName(fileName));
        return IsSignalName(stem) ? stem.ToUpperInvariant() : description?.Split(',')[0].Tidy() ?? "Signal";
    }

    [GeneratedRegex("^[A-Z]{2,5}[0-9][A-Z]$", RegexOptions.IgnoreCase)]
    private static partial Regex SignalName();

    /// <summary>Where a header's fields lie. The interval is a fraction of two 16-bit numbers, in seconds.</summary>
    private sealed record Header(
        int Sample,
        int Operator,
        int Date,
        int Interval,
        int Unit,
        int Description,
        int Scale,
        int Data,
        int CharBytes
    )
    {
        public string? Text(ReadOnlySpan<byte> content, int at, List<string> warnings) =>
            ByteCursor.At(content, at).ShortString(warnings, CharBytes);
    }
}
