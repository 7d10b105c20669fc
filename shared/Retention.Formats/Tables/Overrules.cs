using Retention.Science;
using Retention.Science.Methods;

namespace Retention.Formats.Tables;

/// <summary>Puts the user's word on a column in place of its heading.</summary>
internal static class Overrules
{
    /// <summary>Restates the columns that are named.</summary>
    /// <returns>
    /// A sentence for each meaning that names no column. That is no fault, since one method serves several tables.
    /// </returns>
    public static List<string> Apply(IReadOnlyList<TableColumn> columns, IReadOnlyList<ColumnMeaning> meanings)
    {
        var unapplied = new List<string>();
        foreach (var meaning in meanings)
        {
            var named = Named(columns, meaning.Heading);
            if (named.Count == 0)
                unapplied.Add($"No column is headed '{meaning.Heading}', so none was read as {meaning.Meaning}.");
            foreach (var column in named)
                Restate(column, meaning.Meaning);
        }
        return unapplied;
    }

    /// <summary>
    /// Refuses a meaning that the table's reader did not take up, so that a slip of the pen never goes unseen.
    /// </summary>
    public static void CheckUsed(IReadOnlyList<TableColumn> columns, string kind, IEnumerable<string> meanings)
    {
        if (columns.FirstOrDefault(column => column.IsOverruled && column.IsFree) is { } unused)
            throw new InputException(
                $"{unused.Label} cannot be read as '{unused.Title}' in a {kind}. "
                    + $"The meanings are {string.Join(", ", meanings)} and {ColumnMeaning.Ignore}."
            );
    }

    private static List<TableColumn> Named(IReadOnlyList<TableColumn> columns, string heading)
    {
        // Signs count first: "Area" and "Area %" have different keys, but "tR" and "t'R" have the same.
        var headed = columns
            .Where(column => column.Heading.Equals(heading, StringComparison.OrdinalIgnoreCase))
            .ToList();
        if (headed.Count == 0)
            headed = [.. columns.Where(column => new TableColumn(0, column.Heading).Is(heading))];
        if (headed.Count > 0 || !int.TryParse(heading, out var position))
            return headed;
        // A position would also name a column of the ladder, so it serves only where a heading cannot.
        if (columns.ElementAtOrDefault(position - 1) is not { } placed)
            return [];
        var isNameless = placed.Heading.Length == 0 || columns.Count(column => column.Heading == placed.Heading) > 1;
        return isNameless ? [placed] : [];
    }

    private static void Restate(TableColumn column, string meaning)
    {
        column.IsOverruled = true;
        column.IsIgnored = meaning.Equals(ColumnMeaning.Ignore, StringComparison.OrdinalIgnoreCase);
        var keepsUnit =
            !column.IsIgnored
            && HeadingParts.Of(meaning).Unit is null
            && column.Unit is { } unit
            && Text.Units.IsKnown(unit);
        column.Restate(keepsUnit ? $"{meaning} ({column.Unit})" : meaning);
    }
}
