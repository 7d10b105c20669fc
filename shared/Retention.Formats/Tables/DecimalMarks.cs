using Retention.Formats.Delimited;
using Retention.Formats.Text;
using Retention.Science;
using Retention.Science.Signals;

namespace Retention.Formats.Tables;

/// <summary>Decides once for a table whether 1,234 is a little over one or over a thousand.</summary>
internal static class DecimalMarks
{
    private const int GroupedFrom = 1000;

    /// <summary>Gives each column its decimal mark, and returns the table's.</summary>
    /// <exception cref="InputException">The table uses both marks, and has a number that either would fit.</exception>
    public static char Settle(TableLayout table)
    {
        var columns = Gather(table);
        var proven = columns.SelectMany(column => column.Proven).Distinct().ToList();
        var mark = proven is [var only, ..] ? only : Infer(columns) ?? Presume(columns, table);
        foreach (var column in table.Columns)
            column.DecimalMark = mark;
        foreach (var column in columns.Where(column => column.Doubtful is not null))
        {
            if (proven.Count > 1)
                column.Column.DecimalMark = column.Proven is [var own] ? own : throw Mixed(column);
            if (column.LooksMistyped)
                table.Warnings.Add(
                    $"In {column.Column.Label}, {ReadAs(column)}, since other numbers have another decimal mark."
                );
        }
        return mark;
    }

    private static List<Evidence> Gather(TableLayout table)
    {
        var columns = table
            .Columns.Where(column => column.IsNumeric && !column.IsIgnored)
            .Select(column => new Evidence(column))
            .ToList();
        var rows = 0;
        foreach (var row in table.Peek())
        {
            foreach (
                var column in columns.Where(column =>
                    row.StoredNumbers?.ElementAtOrDefault(column.Column.Index) != true
                )
            )
                column.Take(CellText.NumberPart(row[column.Column.Index]));
            var isSettled = table.Grid.Separator is null || columns.Exists(column => column.Proven.Count > 0);
            if (++rows >= TableLayout.HeadRows && isSettled)
                break;
        }
        return columns;
    }

    private static char? Infer(List<Evidence> columns) => columns.Find(column => column.CannotBeGrouped)?.DoubtfulMark;

    private static char Presume(List<Evidence> columns, TableLayout table)
    {
        var doubtful = columns.FindAll(column => column.Doubtful is not null);
        if (doubtful.Count == 0)
            return '.';
        // Semicolons part the cells where the comma is the decimal mark.
        var usual = table.Grid.Separator == ';' ? ',' : '.';
        var other = doubtful.Find(column => column.DoubtfulMark != usual);
        if (other is null)
            return usual;
        // Whole numbers among them, such as 950 beside 1,234, suggest thousands.
        var isAlone = doubtful.TrueForAll(column => column.DoubtfulMark != usual);
        var mark = isAlone && !doubtful.Exists(column => column.HasWholeNumbers) ? other.DoubtfulMark : usual;
        other.Column.DecimalMark = mark;
        table.Warnings.Add($"Nothing shows the decimal mark of {other.Column.Label}: {ReadAs(other)}.");
        return mark;
    }

    private static string ReadAs(Evidence column) =>
        FormattableString.Invariant(
            $"'{column.Doubtful}' was read as {Numbers.Parse(column.Doubtful, column.Column.DecimalMark)}"
        );

    private static InputException Mixed(Evidence column) =>
        new(
            "the table has both decimal points and decimal commas, "
                + $"so '{column.Doubtful}' in {column.Column.Label} could be read two ways. Use one mark."
        );

    private sealed class Evidence(TableColumn column)
    {
        private bool hasUngroupedThousands;
        private bool hasGroupedFractions;

        public TableColumn Column => column;

        /// <summary>The marks that can only be decimal marks.</summary>
        public List<char> Proven { get; } = [];

        /// <summary>The first number that either mark would fit.</summary>
        public string? Doubtful { get; private set; }

        public char DoubtfulMark => Doubtful?.Contains(',') == true ? ',' : '.';

        public bool HasWholeNumbers { get; private set; }

        /// <summary>
        /// Whether its doubtful mark is a decimal mark: no run's peaks all lie beyond 1000 minutes, and 1234 beside
        /// 1,234 is not grouped.
        /// </summary>
        public bool CannotBeGrouped =>
            Doubtful is not null && (hasUngroupedThousands || (IsMinutes && !HasWholeNumbers));

        /// <summary>
        /// Whether its doubtful numbers are read as thousands although they do not look like the column's others.
        /// </summary>
        public bool LooksMistyped =>
            DoubtfulMark != column.DecimalMark && !hasGroupedFractions && (CannotBeGrouped || Proven.Count > 0);

        private bool IsMinutes => column.Is(Headings.Time) && column.TimeUnit is null or TimeUnit.Min;

        public void Take(string cell)
        {
            if (Numbers.Parse(cell, '.') is not { } value)
                return;
            if (!cell.AsSpan().ContainsAny('.', ','))
            {
                HasWholeNumbers = true;
                hasUngroupedThousands |= value >= GroupedFrom && cell.All(char.IsAsciiDigit);
            }
            else if (Numbers.DecimalMarkOf(cell) is not { } mark)
                Doubtful ??= cell;
            else if (!Proven.Contains(mark))
                Proven.Add(mark);
            hasGroupedFractions |= cell.Contains('.') && cell.Contains(',');
        }
    }
}
