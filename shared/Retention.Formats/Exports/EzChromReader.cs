using Retention.Formats.Text;
using Retention.Science;

namespace Retention.Formats.Exports;

/// <summary>
/// The <c>.asc</c> export of 32 Karat, EZChrom and EZStart: settings with a value for each channel, then each channel's
/// counts in turn.
/// </summary>
internal static class EzChromReader
{
    private const string Points = "Total Data Points:";

    public static bool Matches(string head) =>
        head.Contains("Maxchannels:", StringComparison.OrdinalIgnoreCase)
        && head.Contains("Version:", StringComparison.OrdinalIgnoreCase);

    public static Recording Read(ReadOnlyMemory<byte> text, string head)
    {
        var file = new Export(text, Fields.SeparatorAfter(head, "Version:"));
        var settings = file.Settings(_ => file.AtNumber && Numbers.IsNumber(file.Cells[0]));
        string[] Cells(string key) => Fields.Split(settings.GetValueOrDefault(key), file.Separator);

        double[] counts =
        [
            .. Cells(Points)
                .TakeWhile(cell => Numbers.IsNumber(cell))
                .Select(cell => Numbers.Count(cell, "a count", Points)!.Value),
        ];
        if (counts.Length == 0 || !Array.TrueForAll(counts, count => count >= 0 && double.IsInteger(count)))
            throw new InputException(
                "the header is cut off, or does not give each channel's number of points.",
                place: Points.TrimEnd(':')
            );
        Limits.Check(counts.Length, Limits.Channels, "channels");
        double[] PerChannel(string key) =>
            Cells(key).Select(cell => Numbers.Printed(cell)).OfType<double>().ToArray() is var values
            && values.Length == counts.Length
            && values.Zip(counts).All(pair => pair.First != 0 || pair.Second == 0)
                ? values
                : throw new InputException(
                    $"it must hold a number other than zero for each of the {counts.Length} channels.",
                    place: key.TrimEnd(':')
                );
        var rates = PerChannel("Sampling Rate:");
        var scales = PerChannel("Y Axis Multiplier:");
        var units = Cells("Y Axis Title:");

        var all = new Values();
        for (; file.Line is not null; file.Advance())
            all.Add(file.Number(Fields.Trim(file.Line, file.Separator).Trim("\" \t"), "the signal"));
        Traces.CheckCount(counts.Sum(), all.Count);

        var injection = Injection.Of(
            settings.GetValueOrDefault("Sample ID:"),
            settings.GetValueOrDefault("User Name:"),
            settings.GetValueOrDefault("Acquisition Date and Time:")
        );
        var channels = new List<Channel>();
        for (int i = 0, start = 0; i < counts.Length; start += (int)counts[i++])
        {
            var signal = all.Memory.Slice(start, (int)counts[i]);
            foreach (ref var value in signal.Span)
                value *= scales[i];
            // The rate alone gives the times: the X axis multiplier is rounded.
            var trace = Traces.Checked(Traces.EvenTimes(signal.Length, 0, 1 / (60 * rates[i])), signal, file.Warnings);
            if (trace.Count > 0)
                channels.Add(
                    new Channel(
                        i < 26 ? $"Channel {(char)('A' + i)}" : $"Channel {i}",
                        units.ElementAtOrDefault(i).Tidy(),
                        trace
                    )
                    {
                        Injection = injection,
                    }
                );
        }
        return file.ToRecording("ezchrom", channels);
    }
}
