using System.Buffers.Text;
using System.Runtime.CompilerServices;
using System.Text;
using Retention.Formats.Tables;
using Retention.Formats.Text;
using Retention.Science;
using Retention.Science.Signals;

namespace Retention.Formats.Delimited;

/// <summary>
/// The short way for the commonest file: one row of headings, then two plain numbers a line, in rising time. It reads
/// the bytes in one pass and gives up at anything else, which <see cref="DelimitedReader"/> then reads or refuses.
/// </summary>
internal static class PlainTrace
{
    // Shorter files gain nothing here, and may be ladders without headings.
    private const int FewestPoints = TableLayout.HeadRows;

    // A layout pays for itself after so many lines. Where one has not, the lines are read one by one for a while.
    private const int MinLinesAlike = 8;
    private const int LinesBetweenTries = 64;

    public static Recording? TryRead(SourceFile file, ReadOnlySpan<byte> text, TimeUnit? timeUnit)
    {
        var lines = text.Count((byte)'\n') + 1;
        if (lines is < FewestPoints or > Limits.Points || file.ReadAs.Count > 0)
            return null;
        var first = text[..text.IndexOf((byte)'\n')].TrimEnd((byte)'\r');
        if (
            first.Length > Limits.LineLength
            || first.IndexOfAny(",\t;"u8) is not (> 0 and var at)
            || first.ContainsAny("\"\r"u8)
        )
            return null;
        var separator = first[at];
        if (first[(at + 1)..].Contains(separator))
            return null;

        var hasHeadings = char.IsAsciiLetter((char)first[0]);
        var time = new TableColumn(0, hasHeadings ? Encoding.UTF8.GetString(first[..at]).Trim() : "");
        var signal = new TableColumn(1, hasHeadings ? Encoding.UTF8.GetString(first[(at + 1)..]).Trim() : "");
        if (hasHeadings && !ArePlain(time, signal))
            return null;

        var times = WorkingMemory.ForTrace(lines);
        var values = WorkingMemory.ForTrace(lines);
        var count = ReadPoints(hasHeadings ? text[first.Length..] : text, separator, times.Span, values.Span);
        if (count < FewestPoints)
            return null;
        var unit = time.TimeUnit ?? timeUnit;
        if (unit?.PerMinute() is { } perMinute and not 1)
        {
            foreach (ref var value in times.Span[..count])
                value /= perMinute;
        }
        time.UnitRead = ResultJson.Spell(unit ?? TimeUnit.Min);
        var trace = Traces.Checked(times[..count], values[..count], []);
        return new Recording
        {
            Format = Table.TextFormat,
            Channels = [new(signal.Name.Length > 0 ? signal.Name : "Signal", signal.Unit, trace)],
            TimeUnitAssumed = unit is null,
            Reading = new()
            {
                Format = Table.TextFormat,
                Kind = TraceReader.Kind,
                Separator = TextGrid.NameOf((char)separator),
                DecimalMark = "point",
                Columns = [time.Use("time").ToReading(), signal.Use(TraceColumns.SignalMeaning).ToReading()],
                Rows = count,
            },
        };
    }

    private static bool ArePlain(TableColumn time, TableColumn signal) =>
        time.Is(Headings.Time)
        && (time.Unit is null || time.TimeUnit is not null)
        && (signal.Is(Headings.Signal) || (signal.Heading.Length > 0 && !signal.Is(Headings.All)));

    /// <summary>The number of points, or -1 at the first thing that is not plain.</summary>
    private static int ReadPoints(ReadOnlySpan<byte> text, byte separator, Span<double> times, Span<double> signal)
    {
        var count = 0;
        var nextLayoutAt = 0;
        for (var at = AfterLineEnds(text, 0); at < text.Length; )
        {
            var start = at;
            at = ReadNumber(text, at, out var time);
            if (at < 0 || at == text.Length || text[at] != separator || count == times.Length)
                return -1;
            at = ReadNumber(text, at + 1, out var value);
            if (at < 0 || (at < text.Length && !IsLineEnd(text[at])) || (count > 0 && !(time > times[count - 1])))
                return -1;
            times[count] = time;
            signal[count++] = value;
            at = AfterLineEnds(text, at);
            if (count < nextLayoutAt)
                continue;
            var layout = LineLayout.Of(text[start..at], separator);
            var alike = layout?.Read(text[at..], time, times[count..], signal[count..]) ?? 0;
            count += alike;
            at = AfterLineEnds(text, at + alike * (at - start));
            nextLayoutAt = alike < MinLinesAlike ? count + LinesBetweenTries : 0;
        }
        return count;
    }

    private static bool IsLineEnd(byte character) => character is (byte)'\n' or (byte)'\r';

    private static int AfterLineEnds(ReadOnlySpan<byte> text, int at)
    {
        while (at < text.Length && IsLineEnd(text[at]))
            at++;
        return at;
    }

    /// <summary>The position after the number, or -1 where there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ReadNumber(ReadOnlySpan<byte> text, int start, out double value)
    {
        var negative = start < text.Length && text[start] == '-';
        var firstDigit = negative ? start + 1 : start;
        var at = firstDigit;
        var mantissa = 0L;
        var decimals = 0;
        for (; (uint)at < (uint)text.Length && (uint)(text[at] - '0') <= 9; at++)
            mantissa = mantissa * 10 + (text[at] - '0');
        var digits = at - firstDigit;
        if (at < text.Length && text[at] == '.')
        {
            var point = ++at;
            for (; (uint)at < (uint)text.Length && (uint)(text[at] - '0') <= 9; at++)
                mantissa = mantissa * 10 + (text[at] - '0');
            decimals = at - point;
            digits += decimals;
        }
        if (digits is 0 or > Numbers.ExactDigits || (at < text.Length && text[at] is (byte)'e' or (byte)'E'))
            return Utf8Parser.TryParse(text[start..], out value, out var length) && double.IsFinite(value)
                ? start + length
                : -1;
        value = (negative ? -(double)mantissa : mantissa) / Numbers.PowersOfTen[decimals];
        return at;
    }
}
