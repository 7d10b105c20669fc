using Retention.Formats.Tables;
using Retention.Formats.Text;
using Retention.Science;

namespace Retention.Formats.Sequences;

/// <summary>
/// Settles how a sheet's numbers are meant. Its cells come from several hands and spreadsheets, so one cell proves less
/// about another than in a file.
/// </summary>
internal static class SheetNumbers
{
    /// <summary>The trimmed cells, in which no number can be read in two ways.</summary>
    /// <exception cref="InputException">A number's decimal mark or unit is in doubt.</exception>
    public static List<string[]> Settle(SequenceSheet sheet, List<string> warnings)
    {
        var rows = sheet.Rows.Select(row => row.Select(cell => cell.Trim()).ToArray()).ToList();
        var numbers = (
            from column in sheet.Headings.Index()
            where SheetColumn.Parse(column.Item).Column?.IsText != true
            from row in rows.Index()
            where Numbers.IsNumber(CellText.NumberPart(row.Item[column.Index]))
            select new Cell(row.Index, column.Index, column.Item, row.Item[column.Index])
        ).ToList();
        var marks = numbers.Select(cell => cell.Mark).OfType<char>().ToHashSet();
        foreach (var column in numbers.GroupBy(cell => cell.Column).Select(cells => cells.ToList()))
        {
            RefuseMissingUnit(column);
            var doubtful = column.FindAll(cell => cell.IsDoubtful);
            if (doubtful.Count == 0)
                continue;
            if (marks.Count > 1)
                throw Ambiguous(doubtful[0]);
            warnings.AddRange(Presumption(doubtful[0], column, isMarkProven: numbers.Exists(cell => cell.ProvesMark)));
            // A fourth decimal shows that the mark is the decimal mark.
            foreach (var cell in doubtful)
                rows[cell.Row][cell.Column] = $"{cell.Number}0 {CellText.UnitOf(cell.Text)}".Trim();
        }
        return rows;
    }

    // Whole numbers in the column, such as 100 beside 1,000, suggest thousands.
    private static IEnumerable<string> Presumption(Cell doubtful, List<Cell> column, bool isMarkProven)
    {
        if (column.Exists(cell => cell.ProvesMark))
            return [];
        var hasWholeNumbers = column.Exists(cell => cell.Mark is null);
        if (doubtful.Mark == ',' && hasWholeNumbers && !isMarkProven)
            throw Ambiguous(doubtful);
        var isPlain =
            doubtful.Mark == '.' && !hasWholeNumbers && !doubtful.Number.EndsWith(".000", StringComparison.Ordinal);
        if (isPlain)
            return [];
        var value = Numbers.Parse(doubtful.Number, doubtful.Mark!.Value);
        return
        [
            FormattableString.Invariant(
                $"In row {doubtful.Row + 1}, '{doubtful.Heading}' is '{doubtful.Text}', which is read as {value}."
            ),
        ];
    }

    private static void RefuseMissingUnit(List<Cell> column)
    {
        if (SheetColumn.Parse(column[0].Heading) is not ({ TakesUnit: true }, null))
            return;
        var withUnit = column.Find(cell => CellText.UnitOf(cell.Text) is not null);
        if (withUnit is not null && column.Find(cell => CellText.UnitOf(cell.Text) is null) is { } bare)
            throw bare.Refusal(
                $"but row {withUnit.Row + 1} has '{withUnit.Text}'. Give the unit in the heading, or in every cell."
            );
    }

    private static InputException Ambiguous(Cell cell)
    {
        var parts = cell.Number.Split('.', ',');
        return cell.Refusal($"which can be read in two ways. Write {cell.Number}0 or {parts[0]}{parts[1]}.");
    }

    private sealed record Cell(int Row, int Column, string Heading, string Text)
    {
        public string Number { get; } = CellText.NumberPart(Text);

        /// <summary>Whether its mark could also part thousands.</summary>
        public bool IsDoubtful => Mark is not null && Numbers.DecimalMarkOf(Number) is null;

        public bool ProvesMark => Mark is not null && !IsDoubtful;

        /// <summary>Its decimal mark, certain or not; null for a whole number with no mark.</summary>
        public char? Mark =>
            Numbers.DecimalMarkOf(Number) ?? (Number.IndexOfAny(['.', ',']) is >= 0 and var at ? Number[at] : null);

        public InputException Refusal(string cause) =>
            new($"'{Heading}' is '{Text}', {cause}", SequenceSheet.Name, $"row {Row + 1}");
    }
}
