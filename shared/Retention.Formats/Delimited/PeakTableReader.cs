using Retention.Formats.Tables;
using Retention.Formats.Text;
using Retention.Science;
using Retention.Science.Peaks;
using Retention.Science.Signals;

namespace Retention.Formats.Delimited;

/// <summary>Tables whose rows are peaks: a time, and perhaps a name, a carbon number, an area and more.</summary>
internal static class PeakTableReader
{
    // Beyond the heaviest waxes that high-temperature GC elutes.
    private const int MostCarbons = 200;

    /// <summary>Whether two columns with no headings are carbon numbers and their times: both rise, and one is whole.</summary>
    public static bool IsBareLadder(TableLayout layout) =>
        layout is { HasHeadings: false, Columns.Count: 2 }
        && layout.Body.Take(MostCarbons + 1).ToList() is { Count: > 1 } rows
        && layout
            .Columns.Select(column => rows.Select(row => Numbers.Parse(row[column.Index], column.DecimalMark)).ToList())
            .ToList()
            is var both
        && both.TrueForAll(values => values.Zip(values.Skip(1)).All(pair => pair.First < pair.Second))
        && both.Exists(values => values.TrueForAll(IsCarbonNumber));

    public static Recording Read(string format, Table table, TimeUnit? timeUnit)
    {
        var warnings = table.Warnings.ToList();
        var (time, name, carbon) = table.HasHeadings ? ByHeading(table) : ByContent(table, warnings);
        var unit = TraceColumns.UnitOf(time, timeUnit);
        var (area, height, index) = (
            table.Find(Headings.Area),
            table.Find(Headings.Height),
            table.Find(Headings.Index)
        );
        var (start, end, width) = (
            table.Find(Headings.Start),
            table.Find(Headings.End),
            table.Find(Headings.WidthHalf)
        );
        // Our areas are in signal times seconds, and a heading such as "Area (mAU*min)" says otherwise.
        var toSeconds = area?.Unit?.EndsWith("min", StringComparison.OrdinalIgnoreCase) == true ? 60 : 1;

        var peaks = new List<Peak>();
        foreach (var row in table.Rows)
        {
            if (
                IsTotal(row.Text(name))
                || IsTotal(table.Columns.Select(row.Text).FirstOrDefault(text => text is not null))
            )
                continue;
            double? Minutes(TableColumn? column) =>
                row.Number(column) / (column?.TimeUnit ?? unit ?? TimeUnit.Min).PerMinute();
            peaks.Add(
                new Peak
                {
                    TimeMin = row.RequireNumber(time) is >= 0 and < Traces.LargestValue
                        ? Minutes(time)!.Value
                        : throw row.Refusal($"a peak cannot have the time {row.Text(time)}."),
                    Name = row.Text(name),
                    Carbon = CarbonOf(row, carbon),
                    Area = row.Number(area) * toSeconds,
                    Height = row.Number(height),
                    StartMin = Minutes(start),
                    EndMin = Minutes(end),
                    WidthHalfMin = Minutes(width),
                    // A first column headed "index" only numbers the rows.
                    AssignedIndex = index is { Index: 0 } && index.Is(Headings.Counter) ? null : row.Number(index),
                }
            );
        }
        if (peaks.Count == 0)
            throw table.LacksRows();
        return new Recording
        {
            Format = format,
            PeakTable = [.. peaks.OrderBy(peak => peak.TimeMin)],
            TimeUnitAssumed = unit is null,
            Warnings = warnings,
        };
    }

    private static (TableColumn Time, TableColumn? Name, TableColumn? Carbon) ByHeading(Table table) =>
        table.Columns.Any(column => column.Is(Headings.All))
            ? (table.Require(Headings.Time), table.Find(Headings.Name), table.Find([.. Headings.Carbon, "c", "n"]))
            : throw Unknown();

    private static (TableColumn Time, TableColumn? Name, TableColumn? Carbon) ByContent(
        Table table,
        List<string> warnings
    )
    {
        var numeric = table.Columns.Where(column => column.IsNumeric).ToList();
        var whole = numeric
            .Where(column => table.Rows.All(row => row.Number(column) is null || IsCarbonNumber(row.Number(column))))
            .ToList();
        var carbon = numeric.Count == 2 && whole.Count == 1 ? whole[0] : null;
        if (
            numeric.Count == 0
            || table.Columns.Count > numeric.Count + 1
            || (table.Columns.Count == 1 && table.Rows.Count > MostCarbons)
        )
            throw Unknown();
        // "Version:,3" is a setting of some export, and no peak.
        if (table.Rows.Any(row => row.Text(table.Columns[0]) is [.., ':']))
            throw Unknown();
        if (numeric.Count > 1 && carbon is null)
            throw new InputException(
                "nothing says what its columns are. Add a row of headings, such as compound,time_min,carbon."
            );
        var time = numeric.First(column => column != carbon);
        warnings.Add(
            $"The table has no headings: {time.Label} was read as the peaks' times"
                + (carbon is null ? "." : $", and {carbon.Label} as their carbon numbers.")
        );
        return (time, table.Columns.FirstOrDefault(column => !column.IsNumeric), carbon);
    }

    public static int? CarbonOf(TableRow row, TableColumn? column)
    {
        // Also as chemists write them: C12, n-C12.
        var number =
            row.Text(column)?.TrimStart('n', '-') is ['C' or 'c', .. var digits]
            && Numbers.Printed(digits) is { } written
                ? written
                : row.Number(column);
        return number is null ? null
            : IsCarbonNumber(number) ? (int)number
            : throw row.Refusal(
                $"the carbon number is {row.Text(column)}, but must be a whole number from 1 to {MostCarbons}."
            );
    }

    private static bool IsTotal(string? label) => label?.ToUpperInvariant().TrimEnd(':', 'S') is "TOTAL" or "SUM";

    private static bool IsCarbonNumber(double? value) =>
        value is >= 1 and <= MostCarbons && double.IsInteger(value.Value);

    private static InputException Unknown() =>
        new(
            "this is neither an instrument's file that we know, nor columns of time and signal, nor a table of peaks with a column of times."
        );
}
