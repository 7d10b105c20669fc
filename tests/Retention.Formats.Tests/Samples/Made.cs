using System.IO.Compression;
using System.Text;

namespace Retention.Formats.Tests.Samples;

/// <summary>One simulated trace, and the means to put it into files. The writers follow the formats' descriptions and share no code with the readers.</summary>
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

    /// <summary>Writes a number's bytes with the most significant first.</summary>
    public static void Big(this Stream file, byte[] littleEndian)
    {
        Array.Reverse(littleEndian);
        file.Write(littleEndian);
    }
}
