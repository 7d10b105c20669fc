using System.Text;
using static System.BitConverter;

namespace Retention.Formats.Tests.Samples;

/// <summary>Small files of Agilent's mass spectrometers and diode arrays.</summary>
internal static class SpectraFiles
{
    public const int FirstScanAt = 754;
    public const int ScanBytes = 36;

    /// <summary>The simulated trace raised above zero, since a total ion current has no sign.</summary>
    public static long Total(int scan) => Made.Raw(scan) + 100_000;

    /// <summary>Each scan has two ions: 3 times 8 squared at m/z 71.1, and 1000 at m/z 43.</summary>
    public static byte[] Ms(int scans, string date = "27-Feb-21, 17:18:07", string? description = null)
    {
        var file = new MemoryStream();
        void Text(int at, string text) => file.At(at).Write([(byte)text.Length, .. Encoding.ASCII.GetBytes(text)]);
        void Words(params int[] words) => Array.ForEach(words, word => file.Big(GetBytes((ushort)word)));

        Text(0, "2");
        Text(24, "   mix 1");
        Text(148, "analyst");
        Text(178, date);
        Text(0x140, description ?? "");
        file.At(0x104).Big(GetBytes((FirstScanAt + scans * ScanBytes) / 2 + 1));
        file.Big(GetBytes(FirstScanAt / 2 + 1));
        file.At(0x116).Big(GetBytes(scans));
        file.SetLength(file.At(FirstScanAt).Position);
        for (var i = 0; i < scans; i++)
        {
            Words(ScanBytes / 2);
            file.Big(GetBytes((int)(i * Made.StepMs)));
            Words(0, 0, 0, 2, 0, 0, 1422, 0x8003, 860, 1000, 0, 0, 0);
            file.Big(GetBytes((int)Total(i)));
        }
        for (var i = 0; i < scans; i++)
        {
            file.Big(GetBytes((FirstScanAt + i * ScanBytes) / 2 + 1));
            file.Big(GetBytes((int)(i * Made.StepMs)));
            file.Big(GetBytes((int)Total(i)));
        }
        return file.ToArray();
    }

    /// <summary>Three wavelengths: the simulated trace at 254 nm, and then 5 and 10 counts less.</summary>
    public static byte[] Uv(string version, int spectra)
    {
        var file = new MemoryStream();
        var isLong = version == "131";
        void Text(int shortAt, int longAt, string text) =>
            file.At(isLong ? longAt : shortAt)
                .Write([(byte)text.Length, .. (isLong ? Encoding.Unicode : Encoding.ASCII).GetBytes(text)]);

        file.Write([(byte)version.Length, .. Encoding.ASCII.GetBytes(version)]);
        Text(0x018, 0x35A, "mix 1");
        Text(0x094, 0x758, "analyst");
        Text(0x0B2, 0x957, "27-Feb-21, 17:18:07");
        file.At(0x116).Big(GetBytes(spectra));
        file.At(isLong ? 0xC0D : 0x13E).Big(GetBytes(Made.Scale));
        file.At(isLong ? 4096 : 512);
        for (var i = 0; i < spectra; i++)
        {
            var raw = Made.Raw(i);
            byte[] first = Math.Abs(raw) < short.MaxValue ? GetBytes((short)raw) : [0x00, 0x80, .. GetBytes((int)raw)];
            file.Write([67, 0, (byte)(26 + first.Length), 0, .. GetBytes((int)(i * Made.StepMs))]);
            file.Write([.. GetBytes((short)5080), .. GetBytes((short)5180), 50, 0, .. new byte[8]]);
            file.Write([.. first, .. GetBytes((short)-5), .. GetBytes((short)-5)]);
        }
        return file.ToArray();
    }
}
