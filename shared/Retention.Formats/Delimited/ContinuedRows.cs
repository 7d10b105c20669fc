using Retention.Formats.Tables;

namespace Retention.Formats.Delimited;

/// <summary>The rows of a table and of its later pages, which repeat its headings while time goes on.</summary>
internal sealed class ContinuedRows(TableLayout first)
{
    private const int MaxTrailing = 10;

    private bool isRead;

    /// <summary>The next table of the grid, once the rows are read; null where there is none.</summary>
    public TableLayout? Next { get; private set; }

    /// <summary>The last rows after the data, where the next table's title stands.</summary>
    public List<GridRow> Trailing { get; } = [];

    public IEnumerable<GridRow> Read(TableColumn? time)
    {
        var last = "";
        for (var page = first; page is not null; page = Continues(time, last) ? Next : null)
        {
            foreach (var row in first.ReadRows(page, KeepTrailing))
            {
                if (time is not null && (row[time.Index] is [>= '0' and <= '9', ..] || row.HasNumber))
                {
                    last = row[time.Index] is [>= '0' and <= '9', ..] ? row[time.Index] : last;
                    Trailing.Clear();
                }
                else
                    KeepTrailing(row);
                yield return row;
            }
            Next = page.Next();
        }
        isRead = true;
    }

    /// <summary>Finds the next table behind one that could not be read.</summary>
    public void SkipRest()
    {
        if (isRead)
            return;
        _ = first.Peek().Count();
        Next = first.Next();
    }

    private void KeepTrailing(GridRow row)
    {
        if (Trailing.Count < MaxTrailing)
            Trailing.Add(row);
    }

    private bool Continues(TableColumn? time, string last)
    {
        if (time is null || Next is null || !first.HasHeadingsOf(Next))
            return false;
        var continues =
            Next.Columns[time.Index].Cells.Select(time.ValueOf).FirstOrDefault(value => value is not null)
            > time.ValueOf(last);
        // Under a title of its own, it is another sample whose peaks happen to come later.
        if (
            !continues
            || (
                FileParts.TitleIn(Trailing) is { } title
                && !title.StartsWith("page", StringComparison.OrdinalIgnoreCase)
                && title != FileParts.TitleIn(first.Preamble)
            )
        )
            return false;
        first.Assumptions.Add(
            $"The headings are repeated in {Next.Place}, and the rows below were read as the same table."
        );
        return true;
    }
}
