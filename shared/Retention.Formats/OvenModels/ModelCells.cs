using Retention.Formats.Delimited;
using Retention.Formats.Tables;
using Retention.Science;

namespace Retention.Formats.OvenModels;

/// <summary>The cells that the tables of oven models have in common.</summary>
internal static class ModelCells
{
    // No time, width or retention factor comes near this, and below it no fit overflows.
    private const double MaxValue = 1e9;

    public static TableColumn NameColumn(Table table) => table.Require(["compound", .. Headings.Name]);

    public static string Name(TableRow row, TableColumn column) =>
        row.Text(column) ?? throw row.Refusal($"{column.Label} is empty. Give the compound's name in every row.");

    public static int? Carbon(TableRow row, TableColumn? column) => CarbonColumn.Read(row, column);

    public static TimeColumn Times(Table table) => new(table.Require(Headings.Time), table.Layout, given: null);

    public static double? Positive(TableRow row, TableColumn column) =>
        RequirePositive(row.Number(column), row, column);

    /// <summary>A time or a width; null where the cell is empty or says so.</summary>
    public static double? Minutes(TableRow row, TimeColumn times) =>
        RequirePositive(times.Minutes(row.Text(times.Column) ?? "") ?? row.Number(times.Column), row, times.Column);

    /// <summary>Does something with a method, so that a refusal names the method's file.</summary>
    public static T InMethod<T>(string path, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException refusal)
        {
            throw refusal.In(path);
        }
    }

    private static double? RequirePositive(double? value, TableRow row, TableColumn column) =>
        value switch
        {
            <= 0 => throw row.Refusal($"{column.Label} must be above 0, not {row.Text(column)}."),
            > MaxValue => throw row.Refusal($"{column.Label} cannot be as large as {row.Text(column)}."),
            _ => value,
        };
}
