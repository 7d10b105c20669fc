using Retention.Formats.Text;
using Retention.Science;
using Retention.Science.Signals;

namespace Retention.Formats.Exports;

/// <summary>A vendor's text export, read from top to bottom: settings, and blocks of points.</summary>
internal sealed class Export
{
    private readonly LineReader lines;
    private long points;
    private int room;

    public Export(ReadOnlyMemory<byte> text, char separator)
    {
        lines = new LineReader(text);
        Separator = separator;
        room = LineReader.Estimate(text.Span);
        Advance();
    }

    public char Separator { get; }

    /// <summary>The filled line at hand; null at the end.</summary>
    public string? Line { get; private set; }

    public string Place => lines.Place;

    public List<string> Warnings { get; } = [];

    public string[] Cells => Fields.Split(Line, Separator);

    /// <summary>Whether the line at hand starts as a number does.</summary>
    public bool AtNumber =>
        Line.AsSpan().TrimStart("\" \t") is [(>= '0' and <= '9') or '-' or '+' or '.' or '\u2212', ..];

    public void Advance()
    {
        do Line = lines.Next()?.Replace('\u00A0', ' ');
        while (Line is not null && Fields.Trim(Line, Separator).IsEmpty);
    }

    /// <summary>
    /// The rows of a key and a value, up to the first that <paramref name="isEnd"/> accepts. The first of a key counts.
    /// </summary>
    public Dictionary<string, string> Settings(Func<string, bool> isEnd)
    {
        var settings = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        for (; Line is not null && Fields.Setting(Line, Separator) is var (key, value) && !isEnd(key); Advance())
        {
            Limits.Check(settings.Count, Limits.Rows, "settings");
            if (value.Length > 0)
                settings.TryAdd(key, value);
        }
        return settings;
    }

    /// <summary>
    /// The rows of so many cells, with the time first, up to the end or the first line that <paramref name="isEnd"/>
    /// accepts.
    /// </summary>
    public Trace Points(int width, int signalColumn, Func<string, bool> isEnd, double perMinute = 1, double scale = 1)
    {
        var times = new Values(room);
        var signal = new Values(room);
        var before = double.NegativeInfinity;
        // The first block is often the only one. Later ones grow as they go.
        room = 0;
        for (; Line is not null && (AtNumber || !isEnd(Line)); Advance())
        {
            var rest = Fields.Trim(Line, Separator);
            var time = Number(Fields.Take(ref rest, Separator), "the time");
            for (var column = 1; column < width; column++)
            {
                var cell = Fields.Take(ref rest, Separator);
                if (column == signalColumn)
                    signal.Add(Number(cell, "the signal") * scale);
            }
            if (!rest.IsEmpty)
                throw new InputException(
                    $"it has more than {width} "
                        + $"cells.{(Separator == ',' ? " With decimal commas, export with tabs." : "")}",
                    place: Place
                );
            before = time >= before ? time : throw Traces.Backwards(before, time, Place);
            times.Add(time / perMinute);
            Limits.Check(++points, Limits.Points, "points");
        }
        return Traces.Checked(times.Memory, signal.Memory, Warnings);
    }

    public double Number(ReadOnlySpan<char> cell, string what) =>
        Numbers.Printed(cell) ?? throw Numbers.NotANumber(cell.ToString(), what, Place);

    public Recording ToRecording(string format, List<Channel> channels) =>
        new()
        {
            Format = format,
            Channels = channels,
            Warnings = Warnings,
        };
}
