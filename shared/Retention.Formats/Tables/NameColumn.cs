using Retention.Formats.Delimited;

namespace Retention.Formats.Tables;

/// <summary>The compounds' names, where no heading says which column holds them.</summary>
internal static class NameColumn
{
    // Text that differs from row to row under these words is no name.
    private static readonly string[] NotNames =
        "type code flag flags cas formula smiles inchi inchikey comment comments note notes remark remarks class group status mark date time method candidates reference source".Split(
            ' '
        );

    /// <summary>The only unused column of names. Where there are several, none is taken, with a warning.</summary>
    public static TableColumn? Guess(Table table)
    {
        var texts = table
            .Columns.Where(column => column.IsFree && !column.IsOverruled && ColumnValues.AreNames(column))
            .Where(column => !column.Parts.Words.Any(NotNames.Contains) && !column.Is(PeakFields.Sample.Headings))
            .ToList();
        if (texts is [var only])
            return only.Use(PeakFields.Name.Meaning, "the only column of names");
        if (texts is [var first, ..])
            table.Layout.Warnings.Add(
                $"No names were read, since {string.Join(" or ", texts.Select(text => text.Label))} could "
                    + $"hold them. Give {first.Overruling("name")}."
            );
        return null;
    }
}
