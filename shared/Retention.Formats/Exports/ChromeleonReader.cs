using Retention.Formats.Tables;
using Retention.Formats.Text;
using Retention.Science;
using Retention.Science.Signals;

namespace Retention.Formats.Exports;

/// <summary>The text export of Chromeleon 6.8 and 7: settings under headings, then time, step and value.</summary>
internal static class ChromeleonReader
{
    // Version 6.8 prints the extremes in single precision, and with fewer digits than the points.
    private const double ExtremesTolerance = 1e-3;

    public static bool Matches(string head) =>
        (
            (string[])
                ["Chromatogram Data:", "Chromatogram Data Information:", "Raw Data:", "Raw Data Header Information:"]
        ).Any(heading => head.Contains(heading, StringComparison.OrdinalIgnoreCase))
        && head.Contains("Data Points", StringComparison.OrdinalIgnoreCase);

    public static Recording Read(ReadOnlyMemory<byte> text, string head)
    {
        var file = new Export(text, Fields.SeparatorAfter(head, "Data Points"));
        var settings = file.Settings(key => key.ToUpperInvariant() is "CHROMATOGRAM DATA:" or "RAW DATA:");
        string? Setting(params string[] keys) =>
            keys.Select(settings.GetValueOrDefault).FirstOrDefault(value => value is not null);

        file.Advance();
        var headings = file.Cells;
        if (headings.Length < 2 || file.AtNumber)
            throw new InputException(
                "this Chromeleon export is cut off, or lacks the headings of its points.",
                place: file.Place
            );
        var time = new TableColumn(0, headings[0]);
        var value = new TableColumn(0, headings[^1]);
        file.Advance();
        var trace = file.Points(headings.Length, headings.Length - 1, _ => false, time.TimeUnit?.PerMinute() ?? 1);
        Traces.CheckCount(Numbers.Count(Setting("Data Points"), "the number of points", "Data Points"), trace.Count);
        CheckExtremes(
            trace,
            Numbers.Printed(Setting("Signal Min.")),
            Numbers.Printed(Setting("Signal Max.")),
            file.Warnings
        );
        return file.ToRecording(
            "chromeleon",
            [
                new Channel(Setting("Channel", "Channel Name") ?? "Signal", value.Unit, trace)
                {
                    Description = Setting("Signal Info"),
                    Injection = Injection.Of(
                        Setting("Injection", "Sample"),
                        Setting("Operator"),
                        $"{Setting("Injection Date", "Date")} {Setting("Injection Time", "Inject Time", "Time")}"
                    ),
                },
            ]
        );
    }

    private static void CheckExtremes(Trace trace, double? statedLowest, double? statedHighest, List<string> warnings)
    {
        var lowest = double.PositiveInfinity;
        var highest = double.NegativeInfinity;
        foreach (var value in trace.Signal.Span)
        {
            lowest = Math.Min(lowest, value);
            highest = Math.Max(highest, value);
        }
        var room = ExtremesTolerance * Math.Max(Math.Abs(lowest), Math.Abs(highest));
        if (Math.Abs(statedLowest - lowest ?? 0) > room || Math.Abs(statedHighest - highest ?? 0) > room)
            warnings.Add(
                $"The header states a signal from {statedLowest} to {statedHighest}, "
                    + $"but the points run from {lowest} to {highest}."
            );
    }
}
