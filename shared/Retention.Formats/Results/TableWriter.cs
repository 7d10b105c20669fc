using System.Text.Json;
using Retention.Science;

namespace Retention.Formats.Results;

/// <summary>The kinds of file that hold results.</summary>
public enum TableFormat
{
    /// <summary>Comma-separated text in UTF-8, with decimal points.</summary>
    Csv,

    /// <summary>An Excel workbook.</summary>
    Xlsx,

    /// <summary>JSON.</summary>
    Json,
}

/// <summary>
/// Writes results for spreadsheets and scripts. Numbers keep every digit, and text never becomes a formula.
/// </summary>
public static class TableWriter
{
    /// <summary>The format that a file's name asks for; null where it asks for none of them.</summary>
    public static TableFormat? FormatOf(string path) =>
        Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".csv" => TableFormat.Csv,
            ".xlsx" => TableFormat.Xlsx,
            ".json" => TableFormat.Json,
            _ => null,
        };

    /// <summary>
    /// The file's bytes. A workbook has a sheet for each table and JSON a list for each; CSV holds the first alone.
    /// </summary>
    public static byte[] Write(TableFormat format, params IReadOnlyList<ResultTable> tables)
    {
        ArgumentOutOfRangeException.ThrowIfZero(tables.Count);
        return format switch
        {
            TableFormat.Csv => CsvTable.Write(tables[0]),
            TableFormat.Xlsx => Workbook.Write(tables),
            _ => JsonSerializer.SerializeToUtf8Bytes(
                tables.ToDictionary(table => table.Name, Objects),
                ResultJson.Options
            ),
        };
    }

    /// <summary>A cell's number; null for text, and for what is unknown or not finite.</summary>
    internal static double? NumberOf(object? cell) =>
        cell switch
        {
            double number => double.IsFinite(number) ? number : null,
            int number => number,
            long number => number,
            _ => null,
        };

    /// <summary>A cell that is no number, as text; null where it is empty.</summary>
    internal static string? TextOf(object? cell) =>
        cell switch
        {
            null or double => null,
            bool truth => truth ? "true" : "false",
            DateTimeOffset moment => moment.ToString(
                "yyyy-MM-ddTHH:mm:sszzz",
                System.Globalization.CultureInfo.InvariantCulture
            ),
            Enum choice => ResultJson.Spell(choice),
            _ => Convert.ToString(cell, System.Globalization.CultureInfo.InvariantCulture),
        };

    private static IEnumerable<Dictionary<string, object?>> Objects(ResultTable table) =>
        table.Rows.Select(row =>
            table
                .Headings.Zip(row)
                .ToDictionary(pair => pair.First, pair => pair.Second is double ? NumberOf(pair.Second) : pair.Second)
        );
}
