namespace Retention.Formats.Text;

/// <summary>
/// The cells of one line of a vendor's export. Exports do not escape users' text, so a stray quotation mark is only a
/// character.
/// </summary>
internal static class Fields
{
    /// <summary>The trimmed cells, up to the last filled one.</summary>
    public static string[] Split(ReadOnlySpan<char> line, char separator)
    {
        var cells = new List<string>();
        for (var rest = Trim(line, separator); !rest.IsEmpty; )
            cells.Add(Take(ref rest, separator).ToString().Replace("\"\"", "\""));
        return [.. cells];
    }

    /// <summary>The first cell, and all the rest as one, since a name can hold the separator.</summary>
    public static (string Key, string Value) Setting(string line, char separator)
    {
        var rest = Trim(line, separator);
        var key = Take(ref rest, separator).ToString();
        return (key, Split(rest, separator) is [var only] ? only : rest.Trim().ToString());
    }

    /// <summary>Takes the first cell off a line.</summary>
    public static ReadOnlySpan<char> Take(ref ReadOnlySpan<char> rest, char separator)
    {
        var line = rest.TrimStart(' ');
        var closed = line is ['"', .. var quoted] ? ClosingQuote(quoted, separator) + 1 : 0;
        var end = line[closed..].IndexOf(separator) is >= 0 and var at ? closed + at : line.Length;
        rest = line[Math.Min(end + 1, line.Length)..];
        return (closed > 0 ? line[1..closed] : line[..end]).Trim();
    }

    /// <summary>The line without the empty cells that a spreadsheet adds at its end.</summary>
    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> line, char separator) =>
        line[..(line.LastIndexOfAnyExcept([separator, ' ', '\t']) + 1)];

    /// <summary>The separator that follows a known first cell; a tab where the text has no such cell.</summary>
    public static char SeparatorAfter(string head, string cell) =>
        head.IndexOf(cell, StringComparison.OrdinalIgnoreCase) is >= 0 and var at
        && head.AsSpan(at + cell.Length).TrimStart("\" ") is [',' or ';' or '|', ..] rest
            ? rest[0]
            : '\t';

    private static int ClosingQuote(ReadOnlySpan<char> text, char separator)
    {
        for (var i = 0; i < text.Length; i++)
        {
            if (text[i] != '"')
                continue;
            if (text[(i + 1)..] is not ['"', ..])
                return text[(i + 1)..].TrimStart(' ') is not [var next, ..] || next == separator ? i : -1;
            i++;
        }
        return -1;
    }
}
