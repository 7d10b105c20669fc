using Retention.Formats.Delimited;
using Retention.Formats.Tables;
using Retention.Formats.Text;
using Retention.Science;
using Retention.Science.Signals;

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

    public static double? Positive(TableRow row, TableColumn? column) =>
        row.Number(column) switch
        {
            <= 0 => throw row.Refusal($"{column!.Label} must be above 0, not {row.Text(column)}."),
            > MaxValue => throw row.Refusal($"{column!.Label} cannot be as large as {row.Text(column)}."),
            var number => number,
        };

    /// <summary>
    /// A time or a width, in its own heading's unit, or else in that of the column of times, or else in minutes.
    /// </summary>
    public static double? Minutes(TableRow row, TableColumn? column, TableColumn times) =>
        Positive(row, column) / (column?.TimeUnit ?? times.TimeUnit ?? TimeUnit.Min).PerMinute();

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
}
