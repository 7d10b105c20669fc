using System.Buffers;
using System.Globalization;
using System.Text;

namespace Retention.Formats.Results;

/// <summary>A table as CSV (RFC 4180).</summary>
internal static class CsvTable
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    public static byte[] Write(ResultTable table)
    {
        var text = new StringBuilder().AppendJoin(',', table.Headings.Select(Cell)).Append("\r\n");
        foreach (var row in table.Rows)
            text.AppendJoin(',', row.Select(Cell)).Append("\r\n");
        var bytes = Encoding.UTF8.GetBytes(text.ToString());
        // Excel needs the mark to read anything beyond ASCII, and some scripts trip over it.
        return Ascii.IsValid(bytes) ? bytes : [.. Encoding.UTF8.Preamble, .. bytes];
    }

    /// <summary>Whether a spreadsheet would compute this text, even from within quotation marks.</summary>
    public static bool LooksLikeFormula(ReadOnlySpan<char> text) => text.TrimStart() is ['=' or '+' or '-' or '@', ..];

    public static string Cell(object? cell)
    {
        if (TableWriter.NumberOf(cell) is { } number)
            return number.ToString(CultureInfo.InvariantCulture);
        var text = TableWriter.TextOf(cell) ?? "";
        // A spreadsheet that parts cells at semicolons or tabs disregards our quotation marks, and would start a cell
        // there.
        var guarded = new StringBuilder();
        for (var i = 0; i < text.Length; i++)
        {
            if ((i == 0 || text[i - 1] is ';' or '\t' or '\r' or '\n') && LooksLikeFormula(text.AsSpan(i)))
                guarded.Append('\'');
            guarded.Append(text[i]);
        }
        return text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{guarded.Replace("\"", "\"\"")}\"" : guarded.ToString();
    }
}
