using Retention.Formats.Tables;
using Retention.Formats.Text;
using Retention.Science;

namespace Retention.Formats.Delimited;

/// <summary>Checks that the column that was taken for a trace's times holds times.</summary>
internal static class TraceAxis
{
    // Fewer rows could rise by chance.
    private const int MinRows = 20;

    private static readonly string[] OtherAxes =
        "ml volume vol cv wavelength nm mz scan scans point points index".Split(' ');

    /// <summary>Warns of a heading that names another axis.</summary>
    /// <exception cref="InputException">The separator has split each time at its decimal comma.</exception>
    public static void Check(TableLayout table, TimeColumn time)
    {
        var column = time.Column;
        if (IsSplitAtDecimalComma(table, column))
            throw new InputException(
                "commas part both the columns and the decimals, as in 0,25,17,5. "
                    + "Export the trace with another separator, or with decimal points.",
                place: table.Place
            );
        if (time.Unit is null && !column.IsOverruled && column.Is(OtherAxes))
            table.Warnings.Add(
                $"{column.Label} is no time, but was read as minutes, so times, widths and areas are on its scale."
            );
    }

    // The whole minutes stand still while the next column, read as their decimals, keeps time.
    private static bool IsSplitAtDecimalComma(TableLayout table, TableColumn time)
    {
        if (table.Grid.Separator != ',' || table.HasHeadings || table.Columns.Count < time.Index + 3)
            return false;
        if (time.Values.Count < MinRows || ColumnValues.Rise(time.Values))
            return false;
        var joined = time
            .Cells.Zip(table.Columns[time.Index + 1].Cells, (whole, decimals) => $"{whole}.{decimals}")
            .Select(text => text.Count(c => c == '.') == 1 ? Numbers.Parse(text, '.') : null)
            .OfType<double>()
            .ToList();
        return joined.Count == time.Values.Count && ColumnValues.Rise(joined);
    }
}
