using System.Globalization;
using SkiaSharp;

namespace Retention.Reports.Pdf;

/// <summary>A column of a report's table. Numbers stand to the right and are never broken.</summary>
internal sealed record Field<T>(string Heading, Func<T, string?> Cell, bool IsNumber = false)
{
    /// <summary>Whether a cell must stay on one line.</summary>
    public bool IsWhole { get; init; } = IsNumber;

    /// <summary>The rows that this column has printed in red; null for none.</summary>
    public Predicate<T>? Alarms { get; init; }

    public Field(string heading, Func<T, double?> number, string format)
        : this(heading, row => number(row)?.ToString(format, CultureInfo.InvariantCulture), IsNumber: true) { }
}

/// <summary>Tables that fit the page's width, and repeat their headings on each page.</summary>
internal static class PdfTable
{
    // In points.
    private const float UsualSize = 7.5f,
        SmallestSize = 5,
        Gutter = 9,
        Padding = 2,
        NarrowestText = 58;

    // A longer cell continues in a further row, so that none is ever taller than a page.
    private const int MaxLines = 20;

    // Fewer rows than this are not left at the foot of a page.
    private const int RowsTogether = 5;

    /// <summary>
    /// Adds a table, leaving out the columns that are empty in every row. A table without rows adds nothing.
    /// </summary>
    public static void Table<T>(this Pages pages, IReadOnlyCollection<T> rows, params IEnumerable<Field<T>> fields)
    {
        var columns = fields
            .Select(field => new Column(
                field.Heading,
                field.IsNumber,
                field.IsWhole,
                [.. rows.Select(row => field.Cell(row) ?? "")]
            ))
            .Where(column => column.Cells.Exists(cell => cell.Length > 0))
            .ToList();
        if (columns.Count == 0)
            return;
        var pen = new Pen(UsualSize);
        float[] widths;
        while (!TryFit(columns, pen, out widths) && pen.Size > SmallestSize)
            pen = pen with { Size = pen.Size - 0.5f };

        var bold = pen with { IsBold = true, Colour = Pen.Muted };
        var headings = columns
            .Select((column, i) => bold.Wrap(column.Heading, widths[i]).Take(MaxLines).ToList())
            .ToList();
        var alarming = rows.Select(row => fields.Any(field => field.Alarms?.Invoke(row) == true)).ToList();
        var isFirst = true;
        for (var row = 0; row < rows.Count; row++)
        {
            var cells = columns.Select((column, i) => pen.Wrap(column.Cells[row], widths[i])).ToList();
            for (var skipped = 0; skipped < cells.Max(cell => cell.Count); skipped += MaxLines)
            {
                var part = cells.ConvertAll(cell => cell.Skip(skipped).Take(MaxLines).ToList());
                if (isFirst || !pages.Fits(HeightOf(part)))
                    Add(
                        headings,
                        bold,
                        room: HeightOf(headings)
                            + HeightOf(part)
                            + (Math.Min(rows.Count - row, RowsTogether) - 1) * (pen.LineHeight + 2 * Padding)
                    );
                Add(part, alarming[row] ? pen with { Colour = Pen.Alarm } : pen, room: 0);
                isFirst = false;
            }
        }
        pages.Gap();

        float HeightOf(List<List<string>> cells) => cells.Max(cell => cell.Count) * pen.LineHeight + 2 * Padding;

        void Add(List<List<string>> cells, Pen with, float room) =>
            pages.Add(
                HeightOf(cells),
                canvas =>
                {
                    var x = 0f;
                    foreach (var (i, lines) in cells.Index())
                    {
                        // Headings sit on their rule.
                        var top = with.IsBold ? HeightOf(cells) - Padding - lines.Count * pen.LineHeight : Padding;
                        Pages.Write(
                            canvas,
                            lines,
                            with,
                            columns[i].IsNumber ? x + widths[i] : x,
                            top,
                            columns[i].IsNumber ? SKTextAlign.Right : SKTextAlign.Left
                        );
                        x += widths[i] + Gutter;
                    }
                    Pages.Rule(canvas, HeightOf(cells), x - Gutter, with.IsBold ? Pen.Muted : 0xFFE6EAEE);
                },
                room
            );
    }

    /// <summary>
    /// Gives each column what it needs, then shares out the rest. False where even the least would not fit, and was
    /// squeezed.
    /// </summary>
    private static bool TryFit(List<Column> columns, Pen pen, out float[] widths)
    {
        var bold = pen with { IsBold = true };
        var least = new float[columns.Count];
        var most = new float[columns.Count];
        foreach (var (i, column) in columns.Index())
        {
            var cells = column.Cells.Max(pen.Width);
            var word = Math.Min(NarrowestText, column.Heading.Split(' ').Max(bold.Width));
            least[i] = Math.Max(word, column.IsWhole ? cells : Math.Min(cells, NarrowestText));
            most[i] = Math.Max(least[i], Math.Max(cells, Math.Min(2 * NarrowestText, bold.Width(column.Heading))));
        }
        var room = Pages.Width - Gutter * (columns.Count - 1);
        var needed = least.Sum();
        var wanted = most.Sum();
        widths =
            wanted <= room ? [.. most.Select(width => width + Math.Min(2 * Gutter, (room - wanted) / columns.Count))]
            : needed <= room
                ? [.. least.Zip(most, (low, high) => low + (high - low) * (room - needed) / (wanted - needed))]
            : [.. least.Select(width => width * room / needed)];
        return needed <= room;
    }

    private sealed record Column(string Heading, bool IsNumber, bool IsWhole, List<string> Cells);
}
