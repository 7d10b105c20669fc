using System.Text;
using Retention.Formats.Tables;
using Retention.Science;
using Retention.Science.Methods;

namespace Retention.Formats.Sequences;

/// <summary>A sheet after a paste or a table has gone into it.</summary>
/// <param name="Sheet">The sheet.</param>
/// <param name="Summary">Where the cells went.</param>
/// <param name="Warnings">What the person should look at.</param>
public sealed record SheetPaste(SequenceSheet Sheet, string Summary, IReadOnlyList<string> Warnings)
{
    private const string Name = "The pasted text";
    private const int MaxListed = 5;

    private static readonly string[] KnownHeadings =
    [
        .. SequenceColumns.Expected,
        .. SheetColumn.All.SelectMany(column => new[] { column.Name, column.Label }),
        "name",
        "sampleid",
        "probe",
    ];

    /// <summary>
    /// Pastes text. A table with a column <c>file</c> replaces the sheet; any other block of cells starts at the given
    /// cell, as in a spreadsheet.
    /// </summary>
    /// <param name="sheet">The sheet before.</param>
    /// <param name="text">The clipboard's text.</param>
    /// <param name="row">From 0.</param>
    /// <param name="column">From 0.</param>
    /// <param name="readAs">The meanings of a table's columns, where its headings do not say.</param>
    /// <exception cref="InputException">The text does not fit there.</exception>
    public static SheetPaste Of(
        SequenceSheet sheet,
        string text,
        int row,
        int column,
        IReadOnlyList<ColumnMeaning> readAs
    )
    {
        if (string.IsNullOrWhiteSpace(text))
            throw new InputException("it is empty.", Name);
        if (row < 0 || row > sheet.Checked().Rows.Count || column < 0 || column >= sheet.Headings.Count)
            throw new InputException("choose the cell at which it starts.", Name);
        var source = new SourceFile(Name, Encoding.UTF8.GetBytes(text)) { ReadAs = readAs };
        var head = TextGrid.Of(source.Content).Rows.Take(TableLayout.HeadRows);
        var isTable = head.SelectMany(line => line.Cells).Any(cell => IsHeading(cell, SequenceColumns.FileHeadings));
        return isTable ? Of(sheet, source) : OfBlock(sheet, LinesOf(text), row, column);
    }

    /// <summary>Replaces the sheet by a table.</summary>
    /// <exception cref="InputException">It is no sequence table.</exception>
    public static SheetPaste Of(SequenceSheet sheet, SourceFile table)
    {
        var (loaded, warnings) = SequenceSheet.Load(table);
        var before = sheet.Checked().Rows.Select(row => row[0]).Where(file => file.Length > 0).Distinct().ToList();
        var byName = before.ToLookup(SequenceSheet.FileNameOf, StringComparer.OrdinalIgnoreCase);
        // The folder in a file's cell may say which of several runs is meant.
        string Kept(string file) => byName[file].ToList() is [var only] ? only : file;
        var rows = loaded.Rows.Select(row => row.Skip(1).Prepend(Kept(row[0])).ToList()).ToList();
        var named = rows.Select(row => SequenceSheet.FileNameOf(row[0])).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var lost = before.FindAll(file => !named.Contains(SequenceSheet.FileNameOf(file)));
        if (lost.Count > 0)
            warnings = [.. warnings, $"These rows are gone, since the new table lacks them: {Listed(lost)}."];
        return new(loaded with { Rows = rows }, $"Read a table of {rows.Count} rows, by its headings.", warnings);
    }

    private static SheetPaste OfBlock(SequenceSheet sheet, List<string[]> lines, int row, int column)
    {
        var width = lines.Max(line => line.Length);
        CheckShape(sheet, lines, column, width);
        var bringsFiles = column == 0;
        if (bringsFiles)
            lines.RemoveAll(IsBlank);
        var rows = sheet.Rows.Select(cells => cells.ToArray()).ToList();
        var room = rows.FindLastIndex(cells => cells[0].Length > 0) + 1 - row;
        var needed = lines.FindLastIndex(line => !IsBlank(line)) + 1;
        if (!bringsFiles && needed > room)
            throw new InputException(
                $"it has {needed} lines, but from row {row + 1} on the table has {Math.Max(0, room)} files.",
                Name
            );
        if (row + needed > SequenceTable.MostRows)
            throw new InputException($"a sequence has at most {SequenceTable.MostRows} injections.", Name);

        // Blank lines at the end would clear cells that the person may not have meant.
        var emptied = new List<string>();
        string RowAt(int i) => $"row {row + i + 1} ({rows[row + i][0]})";
        foreach (var (i, line) in lines.Take(needed).Index())
        {
            if (row + i == rows.Count)
                rows.Add([.. sheet.Headings.Select(_ => "")]);
            for (var j = 0; j < width; j++)
                rows[row + i][column + j] = line.ElementAtOrDefault(j) ?? "";
            if (IsBlank(line))
                emptied.Add(RowAt(i));
        }
        var into = string.Join(", ", sheet.Headings.Skip(column).Take(width));
        return new(
            sheet with
            {
                Rows = rows,
            },
            $"Pasted into {into}, from {RowAt(0)} to {RowAt(needed - 1)}.",
            emptied.Count == 0
                ? []
                : [$"Blank lines went into {Listed(emptied)}. Check that the values below are in their rows."]
        );
    }

    private static void CheckShape(SequenceSheet sheet, List<string[]> lines, int column, int width)
    {
        var first = lines.Find(line => !IsBlank(line)) ?? throw new InputException("it is empty.", Name);
        if (lines.FindIndex(line => !IsBlank(line) && line.Length != width) is >= 0 and var shorter)
            throw new InputException(
                $"it has {lines[shorter].Length} cells and another line has {width}, so its values may be in the wrong columns.",
                Name,
                $"line {shorter + 1}"
            );
        var role = sheet.IndexOf("role") - column;
        var words = first.Where((cell, i) => i != role || SequenceRoles.Parse(cell) is null);
        if (words.FirstOrDefault(cell => IsHeading(cell, KnownHeadings)) is { } heading)
            throw new InputException(
                $"'{heading}' looks like a heading. Paste the values alone, or the whole table with its column 'file'.",
                Name
            );
        if (column + width > sheet.Headings.Count)
            throw new InputException(
                $"it has {width} columns, but from '{sheet.Headings[column]}' on the table has {sheet.Headings.Count - column}.",
                Name
            );
    }

    // Line by line, since the readers of files drop blank lines, and here they keep the values below in their rows.
    private static List<string[]> LinesOf(string text)
    {
        var lines = new List<string[]>();
        foreach (var line in text.TrimStart('\uFEFF').ReplaceLineEndings("\n").Split('\n'))
        {
            try
            {
                var row = TextGrid.Of(Encoding.UTF8.GetBytes(line + "\n"), '\t').Rows.FirstOrDefault();
                lines.Add([.. Enumerable.Range(0, row.Width).Select(i => row[i])]);
            }
            catch (InputException refusal)
            {
                throw new InputException(refusal.Cause, Name, $"line {lines.Count + 1}");
            }
        }
        return lines;
    }

    private static bool IsBlank(string[] line) => line.Length == 0;

    private static bool IsHeading(string cell, string[] headings) => new TableColumn(0, cell).Is(headings);

    private static string Listed(List<string> items) =>
        string.Join(", ", items.Take(MaxListed))
        + (items.Count > MaxListed ? $" and {items.Count - MaxListed} more" : "");
}
