using System.Globalization;
using Retention.Formats.Archives;
using Retention.Formats.Text;
using Retention.Science;

namespace Retention.Formats.EzChrom;

/// <summary>
/// EZChrom's own <c>.dat</c> file: each detector's trace. The vendor's peaks are in a layout that is not known.
/// </summary>
internal sealed class EzChromDataReader(CompoundFile file)
{
    private const string TraceList = "Detector Trace Handler";
    private const string Header = "Chrom Header";
    private const int TraceCountAt = 20;
    private const int BytesBeforeId = 12;
    private const int ValuesAt = 20;
    private const int AcquiredAt = 8;

    // In OLE dates, which count days from 1899-12-30, the years 1970 to 2099.
    private const double FirstDay = 25_569;
    private const double LastDay = 73_050;

    private readonly List<string> warnings = [];

    private static ReadOnlySpan<byte> FirstRecordMark => "CDetTraceInfo"u8;

    // Two bytes that refer to the first record's class, then the start of the record.
    private static ReadOnlySpan<byte> NextRecordMark => [0x01, 0x80, 0x01, 0x00, 0x00, 0x00];

    public static bool Matches(CompoundFile file) => file.Has(TraceList);

    public Recording Read()
    {
        var list = file.Read(TraceList);
        var injection = ReadInjection();
        var channels = new List<Channel>();
        foreach (var detector in Refusals.Within(TraceList, () => Detectors(list)))
        {
            var path = $"Detector Data/Detector {detector.Id} Trace";
            var stream = file.Read(path);
            var channel = Refusals.Within(path, () => ReadChannel(detector, stream));
            if (channel.Trace.Count > 0)
                channels.Add(channel with { Injection = injection });
            else
                warnings.Add($"The signal {channel.Name} has no points and was left out.");
            Limits.Check(Traces.CountPoints(channels), Limits.Points, "points");
        }
        return new Recording
        {
            Format = "ezchrom-dat",
            Channels = channels,
            Warnings = warnings,
        };
    }

    private List<Detector> Detectors(byte[] list)
    {
        var data = ByteCursor.At(list, TraceCountAt, isLittleEndian: true);
        var count = data.UInt16();
        Limits.Check(count, Limits.Channels, "channels");
        var detectors = new List<Detector>();
        while (detectors.Count < count)
        {
            // The rest of a record is not understood, so the next one is found by its mark.
            var isFirst = detectors.Count == 0;
            var distance = list.AsSpan(data.Position).IndexOf(isFirst ? FirstRecordMark : NextRecordMark);
            if (distance < 0)
                throw data.Damaged($"it states {count} traces but describes {detectors.Count}");
            data.Take(distance + (isFirst ? FirstRecordMark.Length : sizeof(short)) + BytesBeforeId);
            var id = ReadText(ref data);
            data.Take(sizeof(int));
            var name = ReadText(ref data) ?? $"Detector {id}";
            var stepSeconds = data.Single();
            var unit = ReadText(ref data);
            var scale = data.Single();
            if (!float.IsNormal(scale))
                throw data.Damaged("a trace's scale is zero or no number");
            detectors.Add(new Detector(id, name, stepSeconds, unit, scale));
        }
        return detectors;
    }

    private Channel ReadChannel(Detector detector, byte[] stream)
    {
        var count = ByteCursor.At(stream, sizeof(int), isLittleEndian: true).UInt32();
        var data = ByteCursor.At(stream, ValuesAt, isLittleEndian: true);
        data.Require((long)count * sizeof(int));
        Limits.Check(count, Limits.Points, "points");
        var signal = new double[count];
        for (var i = 0; i < signal.Length; i++)
            signal[i] = data.Int32() * detector.Scale;
        var times = Traces.EvenTimes(signal.Length, 0, detector.StepSeconds / 60);
        var trace = Traces.Checked(times, signal, warnings);
        Traces.WarnOfZeros(detector.Name, trace, warnings);
        return new Channel(detector.Name, detector.Unit, trace);
    }

    /// <summary>
    /// The header has the local time of acquisition, then the method, the sample, the software and the user.
    /// </summary>
    private Injection ReadInjection()
    {
        try
        {
            var data = ByteCursor.At(file.Read(Header), AcquiredAt, isLittleEndian: true);
            var day = data.Double();
            if (day is not (>= FirstDay and <= LastDay))
                throw data.Damaged("its date is none");
            SkipText(ref data);
            var sample = ReadText(ref data);
            SkipText(ref data);
            // The day's fraction is rounded, so a whole second can be stored as a little less.
            var acquired = DateTime.FromOADate(day).AddMilliseconds(1);
            return Injection.Of(sample, ReadText(ref data), acquired.ToString("s", CultureInfo.InvariantCulture));
        }
        catch (InputException)
        {
            warnings.Add(
                $"The sample and date were left out, since '{Header}' is damaged or of a kind that is not known."
            );
            return new Injection();
        }
    }

    private string? ReadText(ref ByteCursor data) => TextDecoding.Field(SkipText(ref data), warnings);

    /// <summary>A byte of length, or 255 and then 16 bits of length, and that many characters.</summary>
    private static ReadOnlySpan<byte> SkipText(scoped ref ByteCursor data)
    {
        var length = data.Byte();
        return data.Take(length == byte.MaxValue ? data.UInt16() : length);
    }

    private sealed record Detector(string? Id, string Name, double StepSeconds, string? Unit, double Scale);
}
