using System.Text.Json;
using Retention.Science;

namespace Retention.Formats.Results;

/// <summary>Results in rows and columns, ready for <see cref="TableWriter"/>.</summary>
/// <param name="Name">What the rows are, such as <c>peaks</c>: the name of the sheet, or of the list in JSON.</param>
/// <param name="Headings">The columns' headings, such as <c>time_min</c>.</param>
/// <param name="Rows">The cells: text, numbers, truth values, or null for what is unknown.</param>
public sealed record ResultTable(
    string Name,
    IReadOnlyList<string> Headings,
    IReadOnlyList<IReadOnlyList<object?>> Rows
)
{
    /// <summary>
    /// A table with a column for each field that the rows have in JSON: <c>timeMin</c> becomes <c>time_min</c>. An
    /// inner object gives a column for each of its fields, a list of words or numbers is joined, and a list of objects
    /// is left out.
    /// </summary>
    public static ResultTable Of<T>(string name, IEnumerable<T> rows) =>
        OfParts(name, rows.Select(row => new object?[] { row }));

    /// <summary>
    /// As <see cref="Of"/>, for rows that join the fields of several objects. Of two fields with one name, the first
    /// counts.
    /// </summary>
    internal static ResultTable OfParts(string name, IEnumerable<object?[]> rows)
    {
        var columns = new OrderedDictionary<string, bool>();
        var flat = new List<Dictionary<string, object?>>();
        foreach (var parts in rows)
        {
            var cells = new Dictionary<string, object?>();
            foreach (var part in parts.OfType<object>())
                Flatten("", JsonSerializer.SerializeToElement(part, ResultJson.Options), cells, columns);
            flat.Add(cells);
        }
        List<string> headings = [.. columns.Where(column => column.Value).Select(column => column.Key)];
        return new ResultTable(name, headings, [.. flat.Select(cells => headings.ConvertAll(cells.GetValueOrDefault))]);
    }

    /// <summary>The table without the columns that are empty in every row.</summary>
    internal ResultTable WithoutEmptyColumns() =>
        Rows.Count == 0 ? this : With([.. Headings.Where((_, i) => Rows.Any(row => row[i] is not null))]);

    /// <summary>The table with these columns first, empty where it lacked them.</summary>
    internal ResultTable Leading(params string[] headings) => With([.. headings.Union(Headings)]);

    private ResultTable With(List<string> headings)
    {
        var sources = headings.ConvertAll(Headings.ToList().IndexOf);
        return new ResultTable(Name, headings, [.. Rows.Select(row => sources.ConvertAll(i => i < 0 ? null : row[i]))]);
    }

    /// <summary>A column is marked false once it proves to hold what fits no cell.</summary>
    private static void Flatten(
        string prefix,
        JsonElement row,
        Dictionary<string, object?> cells,
        OrderedDictionary<string, bool> columns
    )
    {
        foreach (var field in row.EnumerateObject())
        {
            var heading = prefix + HeadingOf(field.Name);
            var value = field.Value;
            var fitsCell =
                value.ValueKind != JsonValueKind.Object
                && (
                    value.ValueKind != JsonValueKind.Array
                    || value.EnumerateArray().All(item => CellOf(item) is not null)
                );
            columns[heading] = fitsCell && columns.GetValueOrDefault(heading, true);
            if (value.ValueKind == JsonValueKind.Object)
                Flatten(heading + "_", value, cells, columns);
            else if (fitsCell && value.ValueKind == JsonValueKind.Array)
                cells.TryAdd(heading, value.GetArrayLength() == 0 ? null : string.Join("; ", value.EnumerateArray()));
            else
                cells.TryAdd(heading, CellOf(value));
        }
    }

    // A heading that came from a user's table keeps its spelling.
    private static string HeadingOf(string field) =>
        field is [>= 'a' and <= 'z', ..] && field.All(char.IsAsciiLetterOrDigit)
            ? JsonNamingPolicy.SnakeCaseLower.ConvertName(field)
            : field;

    private static object? CellOf(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.String => value.GetString(),
            JsonValueKind.Number => value.GetDouble(),
            JsonValueKind.True or JsonValueKind.False => value.GetBoolean(),
            _ => null,
        };
}
