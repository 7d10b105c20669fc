using System.Text.RegularExpressions;
using nietras.SeparatedValues;
using Retention.Formats.Text;
using Retention.Science;

namespace Retention.Formats.Tables;

/// <summary>Splits delimited text into cells, after finding its separator.</summary>
internal static partial class TextGrid
{
    public const char Blanks = ' ';

    public static Grid Of(ReadOnlyMemory<byte> text)
    {
        var lines = new LineReader(text);
        var head = new List<string>();
        while (head.Count < TableLayout.HeadRows && lines.NextFilled() is { } line)
            head.Add(Quoted().Replace(line, "q").TrimEnd());
        return Of(text, SeparatorOf(head));
    }

    public static Grid Of(ReadOnlyMemory<byte> text, char separator) =>
        new(
            (separator == Blanks ? Aligned(text) : Delimited(text, separator)).Where(row => row.Cells.Length > 0),
            separator
        )
        {
            Size = LineReader.Estimate(text.Span),
        };

    public static string NameOf(char separator) =>
        separator switch
        {
            ',' => "comma",
            ';' => "semicolon",
            '\t' => "tab",
            '|' => "bar",
            _ => "blank",
        };

    /// <summary>The separator that gives the most lines the same number of cells.</summary>
    private static char SeparatorOf(List<string> lines)
    {
        int Agreeing(char mark) =>
            lines
                // Beside a tab or a semicolon, commas are decimal marks or parts of names.
                .Select(line =>
                    mark == ',' && line.AsSpan().ContainsAny('\t', ';') && !IsCommaRow(line)
                        ? 0
                        : line.AsSpan().Count(mark)
                )
                .Where(count => count > 0)
                .CountBy(count => count)
                .Select(group => group.Value)
                .DefaultIfEmpty()
                .Max();
        bool IsCommaRow(string line) =>
            line.AsSpan().Count(',') > line.AsSpan().Count(';') + line.AsSpan().Count('\t') + 1 || line.Contains(",\t");

        var best = "\t;|,".MaxBy(Agreeing);
        var numbersBetweenBlanks = lines.Count(line =>
            Words(line) is { Length: > 1 } words
            && words.All(word => Numbers.IsNumber(word) && word[^1] != ',' && word[0] != ',')
        );
        if (best == ',' && numbersBetweenBlanks >= Agreeing(best) - 1 && numbersBetweenBlanks > 0)
            return Blanks;
        var wordsThenNumber = lines.Count(line => Words(line) is [_, .., var last] && Numbers.IsNumber(last));
        return 2 * Agreeing(best) < wordsThenNumber ? Blanks : best;
    }

    private static IEnumerable<GridRow> Delimited(ReadOnlyMemory<byte> text, char separator)
    {
        var options = new SepReaderOptions(new Sep(separator))
        {
            HasHeader = false,
            DisableColCountCheck = true,
            // Where no cell starts with a quotation mark, any such mark is an inch or a double prime.
            DisableQuotesParsing = !HasQuotedCell(text.Span, (byte)separator),
        };
        using var reader = Guarded(() => options.From(new StreamReader(text.AsStream())));
        Func<bool> moveNext = reader.MoveNext;
        // The library's own line numbers are one too high for the first row of a file that it is told has no headings.
        for (var line = 1; Guarded(moveNext); line += 1 + LineEnds(reader.Current.Span))
            yield return CellsOf(reader.Current, line);
    }

    private static int LineEnds(ReadOnlySpan<char> row) => row.Count('\n') + row.Count('\r') - row.Count("\r\n");

    private static bool HasQuotedCell(ReadOnlySpan<byte> text, byte separator)
    {
        for (int quote; (quote = text.IndexOf((byte)'"')) >= 0; text = text[quote..].TrimStart((byte)'"'))
        {
            if (
                text[..quote].TrimEnd((byte)' ') is not [.., var before]
                || before == separator
                || before is (byte)'\r' or (byte)'\n'
            )
                return true;
        }
        return false;
    }

    private static GridRow CellsOf(SepReader.Row row, int line)
    {
        Limits.Check(row.Span.Length, Limits.LineLength, "characters in a line");
        var cells = new string[row.ColCount];
        for (var i = 0; i < cells.Length; i++)
        {
            var cell = row[i].Span.Trim();
            if (
                cell is not ['"', .., '"']
                && (cell.ContainsAny('\r', '\n') || (cell is ['"', ..] && cell.Count('"') % 2 == 1))
            )
                throw new InputException("a quotation mark is opened and never closed.", place: $"line {line}");
            cells[i] = Unquote(cell);
            // The apostrophe that keeps a name such as -ol from being computed is not part of it.
            if (cells[i] is ['\'', .. var text] && Results.CsvTable.LooksLikeFormula(text))
                cells[i] = text;
        }
        return GridRow.Trimmed(line, cells);
    }

    private static T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (NotSupportedException)
        {
            throw new InputException("a line is far too long, or a quotation mark is opened and never closed.");
        }
    }

    private static IEnumerable<GridRow> Aligned(ReadOnlyMemory<byte> text)
    {
        var lines = new LineReader(text);
        var hasData = false;
        while (lines.NextFilled()?.Trim() is { } line)
        {
            // NumPy and gnuplot put # before the headings too. Before numbers, or among the data, it starts a remark.
            var isMarked = line.StartsWith("# ", StringComparison.Ordinal);
            var cells = SplitAtBlanks(isMarked ? line[2..].Trim() : line);
            var isNumbers = cells.All(cell => Numbers.IsNumber(cell));
            yield return GridRow.Trimmed(lines.Number, isMarked && (hasData || isNumbers) ? [line] : cells);
            hasData |= !isMarked && isNumbers;
        }
    }

    // Where wide gaps part the columns, a single blank belongs to a name.
    private static string[] SplitAtBlanks(string line)
    {
        if (Words(line) is var words && words.All(word => Numbers.IsNumber(word)))
            return words;
        var parts = WideGap().Split(line);
        return parts.Length > 1
            ?
            [
                .. parts.SelectMany(part =>
                    Words(part).All(word => Numbers.IsNumber(word)) ? Words(part) : [Unquote(part)]
                ),
            ]
            : [.. WordWithUnit().Matches(line).Select(word => Unquote(word.ValueSpan))];
    }

    private static string[] Words(string line) => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);

    private static string Unquote(ReadOnlySpan<char> cell) =>
        cell is ['"', .. var inner, '"'] ? inner.Trim().ToString().Replace("\"\"", "\"") : cell.ToString();

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex Quoted();

    [GeneratedRegex(@"\s{2,}|\t")]
    private static partial Regex WideGap();

    // "Time (s)" and "time in seconds" are each one heading.
    [GeneratedRegex("\"[^\"]*\"" + @"|\S+( ([(\[][^)\]]{0,40}[)\]]|in (m?s|sec(onds)?|min(utes)?))(?!\S))?")]
    private static partial Regex WordWithUnit();
}
