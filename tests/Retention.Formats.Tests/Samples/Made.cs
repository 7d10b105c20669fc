using System.IO.Compression;
using System.Text;

namespace Retention.Formats.Tests.Samples;

/// <summary>
/// One simulated trace, and the means to put it into files. The writers follow the formats' descriptions and share no
/// code with the readers.
/// </summary>
internal static class Made
{
    public const double StepMs = 600,
        Scale = 0.001;

    /// <summary>Every format that holds a trace, by a name of the tests' own.</summary>
    public static readonly string[] Formats =
    [
        "csv",
        "semicolons",
        "utf-16",
        "xlsx",
        "andi",
        "andi-ms",
        "mzml",
        "ch8",
        "ch30",
        "ch81",
        "ch130",
        "ch179",
        "ch181",
        "d",
        "dx",
        "shimadzu",
        "chromeleon",
        "waters",
        "chromtab",
        "ezchrom",
        "ms",
        "uv31",
        "uv131",
        "lcd",
        "gcd",
        "ezchrom-dat",
        "bioanalyzer",
        "gaml",
        "fusion",
        "allotrope",
        "gzip",
        "mzml-spectra",
        "andi-spectra",
    ];

    /// <summary>Raw counts: zeros, small steps of both signs, and a peak whose steps need more than 16 bits.</summary>
    public static long Raw(int point) =>
        (point % 100) switch
        {
            20 => 150_000,
            21 => 2_000_000,
            22 => -90_000,
            var i => 7 * (i % 5) - 14,
        };

    public static double TimeMin(int point) => point * StepMs / 60_000;

    public static double Signal(int point) => Raw(point) * Scale;

    /// <summary>
    /// The value that a format's file holds for a point. Some cannot hold a fraction exactly, or a sign.
    /// </summary>
    public static double Stored(string format, int point) =>
        format switch
        {
            "ch8" or "ezchrom-dat" or "bioanalyzer" or "gaml" => Raw(point),
            "ms" or "andi-spectra" or "mzml-spectra" => SpectraFiles.Total(point),
            _ => Signal(point),
        };

    public static byte[] File(string format, int points = 40) =>
        format switch
        {
            "csv" => Utf8("time_min,signal (mV)\n" + Rows(points, i => $"{TimeMin(i):F2},{Signal(i):F3}\n")),
            "semicolons" => Utf8(
                "Run 7\r\nZeit (s);Signal (mV)\r\n"
                    + Rows(points, i => $"{60 * TimeMin(i):F1};{Signal(i):F4}\r\n".Replace('.', ','))
            ),
            "utf-16" => Utf16(",220.00000\r\n" + Rows(points, i => $"{TimeMin(i):F2},{Signal(i):F3}\r\n")),
            "xlsx" => OpenFiles.Workbook(points),
            "andi" => OpenFiles.Andi(points),
            "andi-ms" => OpenFiles.AndiMs(points),
            "mzml" => Utf8(OpenFiles.MzMl(points)),
            "d" => Zip(
                ("run.D/FID1A.ch", AgilentFiles.Signal("179", points)),
                ("run.D/Report.TXT", Utf16(AgilentFiles.PrintedReport))
            ),
            "ms" => SpectraFiles.Ms(points),
            "uv31" or "uv131" => SpectraFiles.Uv(format[2..], points),
            "lcd" => CompoundFiles.Shimadzu("LC", points).Pack(),
            "gcd" => CompoundFiles.Shimadzu("GC", points).Pack(),
            "ezchrom-dat" => CompoundFiles.EzChrom(points).Pack(),
            "bioanalyzer" => Utf8(DocumentFiles.Bioanalyzer(points)),
            "gaml" => Utf8(DocumentFiles.Gaml(points)),
            "fusion" => Utf8(DocumentFiles.Fusion(points)),
            "allotrope" => Utf8(DocumentFiles.Allotrope(points)),
            "gzip" => Gzip(File("csv", points)),
            "mzml-spectra" => Utf8(
                OpenFiles.MzMlOfSpectra([
                    .. Enumerable.Range(0, points).Select(i => (TimeMin(i), 1, (double[])[Stored(format, i)])),
                ])
            ),
            "andi-spectra" => OpenFiles.AndiSpectra(points, i => Stored(format, i), secondsPerScan: StepMs / 1000),
            "dx" => AgilentFiles.Dx(points, points),
            ['c', 'h', >= '0' and <= '9', ..] => AgilentFiles.Signal(format[2..], points),
            _ => Utf8(ExportFiles.Text(format, points)),
        };

    public static Recording Read(byte[] content, string name = "made") => Recording.Read(new SourceFile(name, content));

    public static Recording Read(string text) => Read(Utf8(text));

    public static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    public static byte[] Utf16(string text) => Encoding.Unicode.GetBytes('\uFEFF' + text);

    public static string Rows(int points, Func<int, string> row) =>
        string.Concat(Enumerable.Range(0, points).Select(row));

    public static byte[] Zip(params (string Name, byte[] Content)[] members)
    {
        var file = new MemoryStream();
        using (var zip = new ZipArchive(file, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in members)
            {
                var entry = zip.CreateEntry(name, CompressionLevel.Fastest);
                entry.LastWriteTime = new DateTimeOffset(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);
                using var stream = entry.Open();
                stream.Write(content);
            }
        }
        return file.ToArray();
    }

    public static byte[] Gzip(byte[] content)
    {
        var file = new MemoryStream();
        using (var gzip = new GZipStream(file, CompressionLevel.Optimal))
            gzip.Write(content);
        return file.ToArray();
    }

    /// <summary>The same stream, moved to a position.</summary>
    public static Stream At(this Stream file, int position)
    {
        file.Position = position;
        return file;
    }

    /// <summary>Writes a number's bytes with the most significant first.</summary>
    public static void Big(this Stream file, byte[] littleEndian)
    {
        Array.Reverse(littleEndian);
        file.Write(littleEndian);
    }
}
