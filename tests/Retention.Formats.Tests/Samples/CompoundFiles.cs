using System.Text;
using OpenMcdf;
using static System.BitConverter;
using static Retention.Formats.Tests.Samples.Made;

namespace Retention.Formats.Tests.Samples;

/// <summary>Small files of Shimadzu LabSolutions and of EZChrom, as their streams.</summary>
internal static class CompoundFiles
{
    public const string ShimadzuTrace = "LSS Raw Data/Chromatogram Ch2";
    public const string ShimadzuPeaks = "LSS Data Processing/PT-LC.DET.2";

    private static readonly DateTime Acquired = new(2021, 2, 27, 17, 18, 7, DateTimeKind.Utc);

    /// <summary>A pump's log, a detector that recorded nothing, and one with the simulated trace.</summary>
    public static Dictionary<string, byte[]> Shimadzu(string technique, int points)
    {
        var isGc = technique == "GC";
        var delay = Convert.ToHexString(GetBytes(isGc ? 0 : -StepMs));
        string Item(int kind, int number, string name) =>
            $"<DII><DK>{kind}</DK><CN>{number}</CN><DLT>{delay}</DLT><DSID>{technique}.DET.{number}</DSID>"
            + $"<ATN>[Chromatogram({name})]</ATN></DII>";
        string Hex(string element, string text) => $"<{element}>@StoX@{Convert.ToHexString(Utf8(text))}</{element}>";

        var values = isGc
            ? Enumerable.Range(0, points).SelectMany(i => GetBytes((double)Raw(i)))
            : Enumerable.Range(0, points).Chunk(25).SelectMany(Block);
        var peaks = new MemoryStream();
        peaks.Write([.. "VER1"u8, .. GetBytes(1)]);
        peaks.At(24).Write([.. GetBytes(12_600), .. GetBytes(1236.5), .. new byte[8], .. GetBytes(2000.25)]);
        peaks.SetLength(20 + 792);
        var fileTime = Acquired.ToFileTimeUtc();
        return new()
        {
            ["LSS Raw Data/2D Data Item"] = Utf8(
                $"\0\0<GUD>{Item(2, 2, "Pump")}{Item(0, 1, "Detector A-Ch1")}{Item(0, 2, "Detector B-Ch1")}</GUD>\0"
            ),
            ["LSS Raw Data/Chromatogram Ch1"] = [],
            [ShimadzuTrace] =
            [
                .. "RC\0\0"u8,
                .. GetBytes((int)StepMs),
                .. GetBytes(points),
                .. new byte[12],
                .. values,
            ],
            ["LSS Raw Data/Chromatogram Status"] =
            [
                .. new byte[64 + 16],
                .. GetBytes(0.5),
                .. GetBytes(4.0),
                .. GetBytes(2000.0),
                .. "mV"u8,
                .. new byte[22],
            ],
            [$"LSS Data Processing/PT-{technique}.DET.2"] = peaks.ToArray(),
            ["File Property"] = Utf8(
                $"{Hex("szLocGMTDiffGenDateTime", "-05'00'")}{Hex("smpl_name", "mix 1")}{Hex("operator_name", "analyst")}"
                    + $"<dwLowDateTime>{(int)fileTime}</dwLowDateTime><dwHighDateTime>{fileTime >> 32}</dwHighDateTime>"
            ),
        };
    }

    /// <summary>
    /// Two detectors with the same counts, of which the first has a scale of 1 and the second of a quarter.
    /// </summary>
    public static Dictionary<string, byte[]> EzChrom(int points)
    {
        static byte[] Text(string text) => [(byte)text.Length, .. Encoding.Latin1.GetBytes(text)];
        static byte[] Detector(string id, string name, string unit, float scale) =>
            [
                .. GetBytes(1),
                .. new byte[8],
                .. Text(id),
                .. GetBytes(1),
                .. Text(name),
                .. GetBytes((float)(StepMs / 1000)),
                .. Text(unit),
                .. GetBytes(scale),
                .. new byte[30],
            ];

        var values = Enumerable.Range(0, points).SelectMany(i => GetBytes((int)Raw(i)));
        byte[] trace = [.. GetBytes(1), .. GetBytes(points), .. new byte[12], .. values];
        return new()
        {
            ["Detector Trace Handler"] =
            [
                .. new byte[20],
                .. "\x02\0\0\0CDetTraceInfo"u8,
                .. Detector("0", "Front", "mV", 1),
                0x01,
                0x80,
                .. Detector("100", "Back", "25 µV", 0.25f),
            ],
            ["Detector Data/Detector 0 Trace"] = trace,
            ["Detector Data/Detector 100 Trace"] = trace,
            ["Chrom Header"] =
            [
                .. new byte[8],
                .. GetBytes(Acquired.ToOADate()),
                .. Text("a.met"),
                .. Text("mix 1"),
                .. Text("Version 3"),
                .. Text("analyst"),
            ],
        };
    }

    public static byte[] Pack(this Dictionary<string, byte[]> streams)
    {
        var file = new MemoryStream();
        using (var root = RootStorage.Create(file, OpenMcdf.Version.V3, StorageModeFlags.LeaveOpen))
        {
            foreach (var (path, content) in streams)
            {
                Storage folder = root;
                var names = path.Split('/');
                foreach (var name in names[..^1])
                    folder = folder.ContainsEntry(name) ? folder.OpenStorage(name) : folder.CreateStorage(name);
                using var stream = folder.CreateStream(names[^1]);
                stream.Write(content);
            }
        }
        return WithoutClockTimes(file.ToArray());
    }

    // Each entry of 128 bytes has the times of its making, which would make seeded tests differ from run to run.
    private static byte[] WithoutClockTimes(byte[] file)
    {
        const int entryBytes = 128;
        const int timesAt = 100;
        foreach (var name in (string[])["Root Entry", "LSS Raw Data", "LSS Data Processing", "Detector Data"])
        {
            var entry = file.AsSpan().IndexOf(Encoding.Unicode.GetBytes(name));
            if (entry > 0 && entry % entryBytes == 0)
                file.AsSpan(entry + timesAt, 2 * sizeof(long)).Clear();
        }
        return file;
    }

    private static byte[] Block(int[] points)
    {
        byte[] differences = [.. points.SelectMany(i => Difference(Raw(i) - (i == points[0] ? 0 : Raw(i - 1))))];
        var length = GetBytes((ushort)differences.Length);
        return [.. length, .. differences, .. length];
    }

    private static byte[] Difference(long value)
    {
        var more = 0;
        while (Math.Abs(value) >= 1L << (4 + 8 * more))
            more++;
        var bytes = GetBytes(value)[..(more + 1)];
        Array.Reverse(bytes);
        bytes[0] = (byte)((more << 5) | (bytes[0] & 0x1F));
        return bytes;
    }
}
