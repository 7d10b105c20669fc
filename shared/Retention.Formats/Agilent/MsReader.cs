using Retention.Formats.Archives;
using Retention.Formats.Scans;
using Retention.Formats.Text;

namespace Retention.Formats.Agilent;

/// <summary>
/// A mass spectrometer's file, <c>data.ms</c> or <c>MSD1.MS</c>: the stored total of each scan, and its spectra.
/// </summary>
internal static class MsReader
{
    private const int SampleAt = 24;
    private const int OperatorAt = 148;
    private const int DateAt = 178;
    private const int PointersAt = 0x104;
    private const int ScanCountAt = 0x116;

    // Only an LC-MS file describes its signal here; a GC-MS file has numbers in this place.
    private const int DescriptionAt = 0x140;
    private const int HeaderBytes = 0x200;

    private const int IonCountOffset = 12;
    private const int IonsOffset = 18;
    private const int EmptyScanBytes = 28;
    private const int IonBytes = 4;
    private const int DirectoryEntryBytes = 12;
    private const double StepsPerMassUnit = 20;
    private const double MsPerMinute = 60_000;

    public static bool Matches(ReadOnlySpan<byte> content) => content is [1, (byte)'2', ..];

    public static Channel Read(SourceFile file, List<string> warnings)
    {
        var content = file.Content;
        var header = new ByteCursor(new ByteCursor(content.Span).Take(HeaderBytes), PointersAt);
        var directoryAt = ByteOfWord(header.UInt32());
        header.Take(sizeof(short));
        var firstScanAt = ByteOfWord(header.UInt16());
        var count = ByteCursor.At(content.Span, ScanCountAt).UInt32();

        var scans = ByteCursor.At(content.Span, firstScanAt);
        scans.Require((long)count * (EmptyScanBytes + DirectoryEntryBytes));
        var timesMs = new double[count];
        var totals = new double[count];
        for (var i = 0; i < count; i++)
        {
            var scan = TakeScan(ref scans);
            timesMs[i] = new ByteCursor(scan, sizeof(short)).UInt32();
            // The ions are stored with fewer digits, so their sum falls short of this total.
            totals[i] = new ByteCursor(scan, scan.Length - sizeof(uint)).UInt32();
        }
        if (count > 0 && scans.Position != directoryAt)
            throw scans.Damaged($"its {count} scans do not end where its directory of scans starts");
        CheckDirectory(scans, timesMs, totals);

        string? Text(int at) => ByteCursor.At(content.Span, at).ShortString(warnings);
        var stem = Path.GetFileNameWithoutExtension(Gzip.PlainName(file.Name));
        var description = content.Span[(DescriptionAt + 1)..].StartsWith("MSD"u8) ? Text(DescriptionAt) : null;
        var isSelectedIon =
            stem.Equals("datasim", StringComparison.OrdinalIgnoreCase)
            || description?.Contains("Ions=", StringComparison.Ordinal) == true;
        var timesMin = Array.ConvertAll(timesMs, time => time / MsPerMinute);
        return new Channel(NameOf(description, isSelectedIon), null, Traces.Checked(timesMin, totals, warnings))
        {
            Description = description,
            Injection = Injection.Of(Text(SampleAt), Text(OperatorAt), Text(DateAt)),
            Scans = new ScanSeries(new ScanKind { IsSelectedIon = isSelectedIon }, () =>
                Spectra(content, (int)firstScanAt, timesMin)
            ),
        };
    }

    // ChemStation's reports call the signal of MSD1.MS "MSD1 TIC".
    private static string NameOf(string? description, bool isSelectedIon)
    {
        if (description is not null)
            return $"{description.Split(',')[0].Tidy()} TIC";
        return isSelectedIon ? "TIC SIM" : "TIC";
    }

    /// <summary>Pointers count 16-bit words from 1.</summary>
    private static long ByteOfWord(long pointer) => 2 * (pointer - 1);

    private static ReadOnlySpan<byte> TakeScan(scoped ref ByteCursor scans)
    {
        var ahead = scans;
        var length = 2 * ahead.UInt16();
        ahead.Take(IonCountOffset - sizeof(short));
        if (length != EmptyScanBytes + IonBytes * ahead.UInt16())
            throw scans.Damaged("a scan's length does not fit its number of ions");
        return scans.Take(length);
    }

    private static void CheckDirectory(ByteCursor directory, double[] timesMs, double[] totals)
    {
        for (var i = 0; i < totals.Length; i++)
        {
            directory.Take(sizeof(uint));
            if (directory.UInt32() != timesMs[i] || directory.UInt32() != totals[i])
                throw directory.Damaged($"scan {i + 1} differs from its entry in the directory of scans");
        }
    }

    private static IEnumerable<Scan> Spectra(ReadOnlyMemory<byte> content, int position, double[] timesMin)
    {
        foreach (var timeMin in timesMin)
            yield return ReadSpectrum(content.Span, ref position, timeMin);
    }

    private static Scan ReadSpectrum(ReadOnlySpan<byte> content, ref int position, double timeMin)
    {
        var scans = new ByteCursor(content, position);
        var scan = TakeScan(ref scans);
        position = scans.Position;
        var masses = new double[(scan.Length - EmptyScanBytes) / IonBytes];
        var intensities = new double[masses.Length];
        var ions = new ByteCursor(scan, IonsOffset);
        // The heaviest ion comes first.
        for (var i = masses.Length - 1; i >= 0; i--)
        {
            masses[i] = ions.UInt16() / StepsPerMassUnit;
            // The top two bits are a power of eight, by which the other fourteen are multiplied.
            var packed = ions.UInt16();
            intensities[i] = (packed & 0x3FFF) << (3 * (packed >> 14));
        }
        return Scan.Sorted(timeMin, masses, intensities);
    }
}
