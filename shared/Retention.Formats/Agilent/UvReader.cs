using Retention.Science;

namespace Retention.Formats.Agilent;

/// <summary>A diode array's spectra, a <c>.uv</c> file of version 31 or 131. Each wavelength is a channel.</summary>
internal static class UvReader
{
    private const int SpectrumCountAt = 0x116;
    private const int SpectrumHeaderBytes = 22;
    private const int DifferencesTag = 67;
    private const double StepsPerNm = 20;
    private const double MsPerMinute = 60_000;

    private static readonly Header Version31 = new(0x018, 0x094, 0x0B2, 0x13E, 0x146, 0x200, CharBytes: 1);
    private static readonly Header Version131 = new(0x35A, 0x758, 0x957, 0xC0D, 0xC15, 0x1000, CharBytes: 2);

    public static bool Matches(ReadOnlySpan<byte> content) =>
        content is [2, (byte)'3', (byte)'1', ..] or [3, (byte)'1', (byte)'3', (byte)'1', ..];

    public static List<Channel> Read(SourceFile file, List<string> warnings)
    {
        var content = file.Content.Span;
        var header = content[0] == 2 ? Version31 : Version131;
        var data = ByteCursor.At(content, header.Data, isLittleEndian: true);
        var count = ByteCursor.At(content, SpectrumCountAt).UInt32();
        if (count == 0)
            return [];
        var scaleField = ByteCursor.At(content, header.Scale);
        var scale = scaleField.Double();
        if (!(scale > 0))
            throw scaleField.Damaged("its scale is not above zero");

        var ahead = data;
        var band = ReadSpectrumHeader(ref ahead).Band;
        data.Require(count * (SpectrumHeaderBytes + (long)sizeof(short) * band.Count));
        Limits.Check(band.Count, Limits.Channels, "channels");
        Limits.Check(count * (long)band.Count, Limits.Points, "points");
        var timesMin = new double[count];
        var signals = Enumerable.Range(0, band.Count).Select(_ => new double[count]).ToArray();
        for (var spectrum = 0; spectrum < count; spectrum++)
        {
            var start = data.Position;
            var stated = ReadSpectrumHeader(ref data);
            if (stated.Band != band)
                throw new InputException(
                    "the range of wavelengths changes during the run, or the file is damaged.",
                    place: $"byte {start}"
                );
            timesMin[spectrum] = stated.TimeMs / MsPerMinute;
            var value = 0L;
            foreach (var signal in signals)
            {
                // The least difference announces a whole 32-bit value.
                var difference = data.Int16();
                value = difference == short.MinValue ? data.Int32() : value + difference;
                signal[spectrum] = value * scale;
            }
            if (data.Position - start != stated.Length)
                throw data.Damaged($"spectrum {spectrum + 1} does not end at its stated length");
        }

        string? Text(int at) => header.Text(file.Content.Span, at, warnings);
        var injection = Injection.Of(Text(header.Sample), Text(header.Operator), Text(header.Date));
        var unit = Text(header.Unit) ?? "mAU";
        return
        [
            .. signals.Select(
                (signal, i) =>
                    new Channel(band.NameOf(i), unit, Traces.Checked(timesMin, signal, warnings))
                    {
                        Injection = injection,
                    }
            ),
        ];
    }

    private static (int Length, uint TimeMs, Band Band) ReadSpectrumHeader(ref ByteCursor data)
    {
        var start = data;
        if (data.UInt16() != DifferencesTag)
            throw start.Damaged("a spectrum does not start as it must, or is packed in a way that is not known");
        var length = data.UInt16();
        var timeMs = data.UInt32();
        var band = new Band(data.UInt16(), data.UInt16(), data.UInt16());
        if (band.Step == 0 || band.Last < band.First)
            throw start.Damaged("a spectrum's wavelengths do not rise");
        data.Take(SpectrumHeaderBytes - (data.Position - start.Position));
        return (length, timeMs, band);
    }

    /// <summary>Wavelengths, in twentieths of a nanometre.</summary>
    private readonly record struct Band(int First, int Last, int Step)
    {
        public int Count => (Last - First) / Step + 1;

        public string NameOf(int i) => FormattableString.Invariant($"{(First + i * Step) / StepsPerNm:0.##} nm");
    }

    /// <summary>Where a header's fields lie.</summary>
    private sealed record Header(int Sample, int Operator, int Date, int Scale, int Unit, int Data, int CharBytes)
    {
        public string? Text(ReadOnlySpan<byte> content, int at, List<string> warnings) =>
            ByteCursor.At(content, at).ShortString(warnings, CharBytes);
    }
}
