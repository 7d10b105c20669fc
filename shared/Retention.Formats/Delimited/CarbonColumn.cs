using Retention.Formats.Tables;
using Retention.Science.Indices;

namespace Retention.Formats.Delimited;

/// <summary>A ladder's carbon numbers, where the heading alone does not settle that a column holds them.</summary>
internal static class CarbonColumn
{
    // Ladders for simulated distillation skip up to so many carbons.
    private const int MaxStep = 10;

    /// <summary>
    /// The column that holds carbon numbers by its values: whole, rising with time, and not the rows' own numbers.
    /// </summary>
    public static TableColumn? Guess(TableLayout table, TableColumn time)
    {
        var numeric = table.Columns.Where(column => column != time && column.IsNumeric && !column.IsIgnored).ToList();
        var free = numeric.FindAll(column => column.IsFree && !column.IsOverruled);
        if (free.Find(column => IsShort(column) && Fits(table, time, column)) is { } headed)
            return headed;
        // Under any other heading, only in a table that holds nothing else.
        var isBare = numeric.Count == 1 && !table.Columns.Any(ColumnValues.AreNames);
        return isBare && free is [var only] && MayBeUnnamed(only) && Fits(table, time, only) ? only : null;
    }

    /// <summary>The cell's carbon number, also as chemists write it: C12, n-C12.</summary>
    public static int? Read(TableRow row, TableColumn? column)
    {
        if ((HomologueLabels.CarbonOf(row.Text(column)) ?? row.Number(column)) is not { } number)
            return null;
        if (!PeakFields.IsCarbonNumber(number))
            throw row.Refusal(
                $"the carbon number is {row.Text(column)}, but must be a whole number from 1 to {PeakFields.MaxCarbon}."
            );
        return (int)number;
    }

    // "N°" is the French for "No.".
    private static bool IsShort(TableColumn column) =>
        column.Is(Headings.ShortCarbon) && !column.Title.Contains('°') && column.Unit is null;

    private static bool MayBeUnnamed(TableColumn column) =>
        column.Unit is null
        && !column.Title.AsSpan().ContainsAny('°', 'º')
        && column.Title != "#"
        && !column.Is([
            .. Headings.Counter,
            .. Headings.PeakNumber,
            .. Headings.Signal,
            .. Headings.Sample,
            .. Headings.Mass,
            "id",
        ]);

    private static bool Fits(TableLayout table, TableColumn time, TableColumn column)
    {
        var rows = table
            .Head.Where(row =>
                column.ValueOf(row[column.Index]) is not null && time.ValueOf(row[time.Index]) is not null
            )
            .OrderBy(row => time.ValueOf(row[time.Index]))
            .ToList();
        var carbons = rows.ConvertAll(row => column.ValueOf(row[column.Index])!.Value);
        var areHomologues =
            ColumnValues.Rise(carbons)
            && carbons.TrueForAll(carbon => PeakFields.IsCarbonNumber(carbon))
            && carbons.Zip(carbons.Skip(1)).All(pair => pair.Second - pair.First <= MaxStep);
        if (!areHomologues || ColumnValues.NumberRows(carbons))
            return false;
        // Where every peak has a size and a name, the table is a sample's unless the names agree.
        var names = table.Columns.FirstOrDefault(ColumnValues.AreNames);
        var hasAreas = table.Columns.Any(one => one.Is(Headings.Area));
        return names is null
            || !hasAreas
            || rows.Count < time.Values.Count
            || rows.Zip(carbons).Any(pair => HomologueLabels.CarbonOf(pair.First[names.Index]) == pair.Second);
    }
}
