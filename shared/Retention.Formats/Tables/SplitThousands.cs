using System.Text.RegularExpressions;
using Retention.Formats.Text;

namespace Retention.Formats.Tables;

/// <summary>
/// Finds a number such as 1,260.5 that lacks its quotation marks in comma-separated text. A row with a cell too many is
/// refused elsewhere. In a row that omits its last cells the halves fit, and only their values can show the error.
/// </summary>
internal static partial class SplitThousands
{
    // The first half must be so many times smaller than all others of its column, and the whole within that of them.
    private const double Factor = 20;

    public static void Warn(TableLayout table, IReadOnlyList<TableRow> rows)
    {
        if (table.Grid.Separator != ',' || !table.HasHeadings)
            return;
        foreach (var (left, right) in table.Columns.Zip(table.Columns.Skip(1)))
        {
            if (!left.IsNumeric || left.IsIgnored)
                continue;
            bool MayBeSplit(TableRow row) => Thousands().IsMatch(row[left]) && Hundreds().IsMatch(row[right]);
            var suspects = rows.Where(MayBeSplit).ToList();
            if (suspects.Count == 0)
                continue;
            var others = rows.Where(row => !MayBeSplit(row) && left.ValueOf(row[left]) is not null).ToList();
            if (Likeliest(suspects, others, left, right) is { } split)
                table.Warnings.Add(
                    $"In {split.Place}, {left.Label} was read as {split[left]} and {right.Label} as {split[right]}. "
                        + $"If {split[left]},{split[right]} is one number, write it without the comma."
                );
        }
    }

    private static TableRow? Likeliest(
        List<TableRow> suspects,
        List<TableRow> others,
        TableColumn left,
        TableColumn right
    )
    {
        var lefts = Values(others, left);
        // Nobody writes 029.5 for a value of its own, but 007 may be a label.
        if (right.IsNumeric && suspects.Find(row => row[right] is ['0', _, _, '.', ..]) is { } padded)
            return padded;
        if (lefts.Count == 0)
            return null;
        var least = lefts.Min();
        var most = lefts.Max();
        return suspects.Find(row =>
        {
            var first = Numbers.Parse(row[left], '.');
            var whole = Numbers.Parse(row[left] + row[right], '.');
            return first < least / Factor && whole > least / Factor && whole < most * Factor;
        });
    }

    private static List<double> Values(List<TableRow> rows, TableColumn column) =>
        [.. rows.Select(row => column.ValueOf(row[column])).OfType<double>()];

    [GeneratedRegex("^[1-9][0-9]{0,2}$")]
    private static partial Regex Thousands();

    [GeneratedRegex(@"^[0-9]{3}(\.[0-9]+)?$")]
    private static partial Regex Hundreds();
}
