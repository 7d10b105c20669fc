using System.Globalization;
using System.Text;
using Retention.Formats.Results;
using Retention.Science.Signals;

namespace Retention.Formats.Delimited;

/// <summary>Writes a trace as two columns of text.</summary>
public static class TraceCsv
{
    /// <summary>
    /// The file's bytes, in UTF-8. Read back, they give the same numbers to the last bit, and the same unit.
    /// </summary>
    public static byte[] Write(Trace trace, string? unit = null)
    {
        var text = new StringBuilder("time_min,")
            .Append(CsvTable.Cell(unit is null ? "signal" : $"signal ({unit})"))
            .Append('\n');
        for (var i = 0; i < trace.Count; i++)
            text.Append(CultureInfo.InvariantCulture, $"{trace.TimesMin.Span[i]},{trace.Signal.Span[i]}\n");
        return Encoding.UTF8.GetBytes(text.ToString());
    }
}
