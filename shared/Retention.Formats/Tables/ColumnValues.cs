namespace Retention.Formats.Tables;

/// <summary>What a column's values show, whatever its heading says.</summary>
internal static class ColumnValues
{
    // Two consecutive numbers are chance.
    private const int MinCounted = 3;

    // Rounded times and dropped scans make steps differ, but not by half.
    private const double StepTolerance = 0.5;

    /// <summary>Whether the numbers go up by one from row to row.</summary>
    public static bool Count(IReadOnlyList<double> values) =>
        values.Count >= MinCounted && double.IsInteger(values[0]) && Steps(values).All(step => step == 1);

    /// <summary>Whether the numbers are those of the rows: 1, 2, 3 or 0, 1, 2.</summary>
    public static bool NumberRows(IReadOnlyList<double> values) =>
        values is [0 or 1, _, ..] && Steps(values).All(step => step == 1);

    public static bool Rise(IReadOnlyList<double> values) => values.Count > 1 && Steps(values).All(step => step > 0);

    public static bool NeverFall(IReadOnlyList<double> values) =>
        values.Count > 1 && values[^1] > values[0] && Steps(values).All(step => step >= 0);

    /// <summary>
    /// The share of the steps forward that are near the usual one: about 1 for a detector's clock, and about half for
    /// peaks.
    /// </summary>
    public static double Evenness(IReadOnlyList<double> values)
    {
        var steps = Steps(values).Where(step => step != 0).Order().ToList();
        if (steps.Count == 0)
            return 0;
        var usual = steps[steps.Count / 2];
        return (double)steps.Count(step => Math.Abs(step - usual) <= StepTolerance * usual) / steps.Count;
    }

    /// <summary>Whether most rows have a text of their own, as names do and codes or a sample's label do not.</summary>
    public static bool AreNames(TableColumn column) =>
        !column.IsNumeric
        && 2 * column.Cells.Where(cell => cell.Any(char.IsLetter) && !CellText.IsAbsent(cell)).Distinct().Count()
            > column.Cells.Count;

    private static IEnumerable<double> Steps(IReadOnlyList<double> values) =>
        values.Zip(values.Skip(1), (before, after) => after - before);
}
