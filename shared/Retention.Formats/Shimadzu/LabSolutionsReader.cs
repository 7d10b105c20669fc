using System.Buffers.Binary;
using System.Globalization;
using Retention.Formats.Archives;
using Retention.Formats.Text;
using Retention.Science;

namespace Retention.Formats.Shimadzu;

/// <summary>
/// Shimadzu LabSolutions' own files, <c>.lcd</c> and <c>.gcd</c>: each detector's trace, with the vendor's peaks.
/// </summary>
internal sealed class LabSolutionsReader(CompoundFile file)
{
    private const string TraceList = "LSS Raw Data/2D Data Item";
    private const string Status = "LSS Raw Data/Chromatogram Status";
    private const string DetectorKind = "0";
    private const int StatusBytes = 64;
    private const int StatusFactorsOffset = 16;
    private const int PeaksAt = 20;
    private const int PeakBytes = 792;
    private const int PeakHeightOffset = 24;
    private const double MsPerMinute = 60_000;

    private readonly List<string> warnings = [];

    public static bool Matches(CompoundFile file) => file.Has(TraceList);

    public Recording Read()
    {
        var list = file.Read(TraceList);
        var status = file.Read(Status);
        var injection = LabSolutionsProperties.Read(file, warnings);
        var channels = new List<Channel>();
        foreach (var detector in Refusals.Within(TraceList, () => Detectors(list)))
        {
            if (ReadChannel(detector, status) is { } channel)
                channels.Add(channel with { Injection = injection });
            Limits.Check(Traces.CountPoints(channels), Limits.Points, "points");
        }
        if (channels.Count == 0)
            throw new InputException(
                "this LabSolutions file holds no detector's trace. Export diode array or MS data as text, ANDI or mzML."
            );
        return new Recording
        {
            Format = "shimadzu-lcd",
            Channels = channels,
            Warnings = warnings,
        };
    }

    private static List<Detector> Detectors(ReadOnlyMemory<byte> list)
    {
        // Two bytes of flags come before the XML, and a zero after it.
        var xml = list[Math.Max(0, list.Span.IndexOf((byte)'<'))..].TrimEnd((byte)0);
        var detectors = XmlRecord.Read(xml, "DII").FindAll(item => item["DK"] == DetectorKind);
        Limits.Check(detectors.Count, Limits.Channels, "channels");
        return detectors.ConvertAll(Detector.Of);
    }

    private Channel? ReadChannel(Detector detector, byte[] status)
    {
        var path = $"LSS Raw Data/Chromatogram Ch{detector.Number}";
        var stream = file.Read(path);
        if (stream.Length == 0)
            return null;
        var (stepMs, signal) = Refusals.Within(path, () => LabSolutionsValues.Read(stream, detector.IsGc));
        if (signal.IsEmpty)
            return null;
        var (scale, unit) = Refusals.Within(Status, () => ReadScale(status, detector.Number));
        foreach (ref var value in signal.Span)
            value *= scale;
        // An LC's first stored point comes one step after the delay.
        var firstMs = detector.DelayMs + (detector.IsGc ? 0 : stepMs);
        var trace = Refusals.Within(path, () =>
            Traces.Checked(
                Traces.EvenTimes(signal.Length, firstMs / MsPerMinute, stepMs / MsPerMinute),
                signal,
                warnings
            )
        );
        if (detector.IsGc)
            Traces.WarnOfZeros(detector.Name, trace, warnings);
        return new Channel(detector.Name, unit, trace)
        {
            Description = detector.Description,
            VendorPeaks = ReadPeaks(detector, unit),
        };
    }

    private (double Scale, string? Unit) ReadScale(byte[] status, int number)
    {
        var entry = ByteCursor.At(status, (number - 1L) * StatusBytes, isLittleEndian: true);
        var end = entry.Position + StatusBytes;
        entry.Take(StatusFactorsOffset);
        var scale = entry.Double() * entry.Double() / entry.Double();
        if (!double.IsNormal(scale))
            throw entry.Damaged("a trace's scale is zero or no number");
        return (scale, TextDecoding.Field(entry.Take(end - entry.Position), warnings));
    }

    /// <summary>A table that cannot be read costs only a warning, since the trace does not depend on it.</summary>
    private List<VendorPeak> ReadPeaks(Detector detector, string? unit)
    {
        var path = $"LSS Data Processing/PT-{detector.Id}";
        try
        {
            var table = file.Read(path);
            // Areas are in microvolt seconds even where the trace is in millivolts.
            var areaUnit = unit is "uV" or "mV" or "V" ? "uV*s" : null;
            return table.Length == 0 ? [] : Refusals.Within(path, () => Peaks(table, areaUnit));
        }
        catch (InputException refusal)
        {
            warnings.Add($"The vendor's peaks were left out. {refusal.Message}");
            return [];
        }
    }

    private static List<VendorPeak> Peaks(byte[] table, string? areaUnit)
    {
        var header = new ByteCursor(table, isLittleEndian: true);
        if (!header.Take(4).SequenceEqual("VER1"u8))
            throw new InputException("this version of the peak table is not known.");
        var count = header.UInt32();
        var peaks = new List<VendorPeak>();
        for (var i = 0L; i < count; i++)
        {
            var start = PeaksAt + i * PeakBytes;
            var record = ByteCursor.At(table, start, isLittleEndian: true);
            record.Require(PeakBytes);
            record.Take(sizeof(int));
            var timeMin = record.Int32() / MsPerMinute;
            var area = record.Double();
            var height = ByteCursor.At(table, start + PeakHeightOffset, isLittleEndian: true).Double();
            if (!double.IsFinite(area) || !double.IsFinite(height))
                throw record.Damaged("a peak's size is no number");
            peaks.Add(new VendorPeak(timeMin, area, height, areaUnit));
        }
        return peaks;
    }

    /// <summary>A detector's entry in the list of traces.</summary>
    private sealed record Detector(int Number, string Id, string Name, string? Description, double DelayMs)
    {
        public bool IsGc => Id.StartsWith("GC", StringComparison.Ordinal);

        public static Detector Of(XmlRecord item)
        {
            if (!int.TryParse(item["CN"], CultureInfo.InvariantCulture, out var number) || item["DSID"] is not { } id)
                throw new InputException("the file is damaged: a detector has no number or identifier.");
            // The delay's sixteen digits spell the bytes of a little-endian double.
            if (!long.TryParse(item["DLT"] ?? "0", NumberStyles.HexNumber, CultureInfo.InvariantCulture, out var bits))
                throw new InputException("the file is damaged: a detector's delay is no number.");
            var delayMs = BitConverter.Int64BitsToDouble(BinaryPrimitives.ReverseEndianness(bits));
            return new Detector(number, id, NameOf(item["ATN"]) ?? $"Ch{number}", item["DSN"], delayMs);
        }

        /// <summary>
        /// From a title such as <c>[LC Chromatogram(Detector A-Ch1)]</c>, the name that the text export gives too.
        /// </summary>
        private static string? NameOf(string? title)
        {
            if (title is null)
                return null;
            var start = title.IndexOf('(');
            var end = title.LastIndexOf(')');
            return (start >= 0 && end > start ? title[(start + 1)..end] : title.Trim('[', ']')).Tidy();
        }
    }
}
