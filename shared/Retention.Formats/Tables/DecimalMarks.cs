using Retention.Formats.Text;

namespace Retention.Formats.Tables;

/// <summary>Decides whether 1,234 is a little over one or over a thousand, from the numbers around it.</summary>
internal static class DecimalMarks
{
    public static void Settle(TableLayout table)
    {
        var columns = table.Columns.Where(column => column.IsNumeric).Select(column => new Evidence(column)).ToList();
        var rows = 0;
        foreach (var row in table.Body)
        {
            columns.ForEach(column => column.Take(row[column.Column.Index]));
            if (++rows >= TableLayout.HeadRows && columns.Exists(column => column.Proven is not null))
                break;
        }
        var elsewhere = columns.Find(column => column.Proven is not null)?.Proven;
        foreach (var column in columns)
            column.Column.DecimalMark = column.Proven ?? elsewhere ?? Presume(column, table);
    }

    private static char Presume(Evidence column, TableLayout table)
    {
        if (column.Doubtful is not { } example)
            return '.';
        // Semicolons part the cells where the comma is the decimal mark.
        var (hasComma, commaIsUsual) = (example.Contains(','), table.Grid.Separator == ';');
        var mark = hasComma && (commaIsUsual || !column.HasWholeNumbers) ? ',' : '.';
        if (hasComma ? !commaIsUsual : commaIsUsual && column.HasWholeNumbers)
        {
            table.Warnings.Add(
                FormattableString.Invariant(
                    $"Nothing shows the decimal mark of {column.Column.Label}: '{example}' was read as {Numbers.Parse(example, mark)}."
                )
            );
        }
        return mark;
    }

    private sealed class Evidence(TableColumn column)
    {
        public TableColumn Column => column;

        public char? Proven { get; private set; }

        public string? Doubtful { get; private set; }

        public bool HasWholeNumbers { get; private set; }

        public void Take(string cell)
        {
            if (Proven is not null || !Numbers.IsNumber(cell))
                return;
            if (cell.AsSpan().ContainsAny('.', ','))
                (Proven, Doubtful) = (Numbers.DecimalMarkOf(cell), Doubtful ?? cell);
            else
                HasWholeNumbers = true;
        }
    }
}
