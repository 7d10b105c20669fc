using Retention.Formats.Text;
using Retention.Science;

namespace Retention.Formats.Tables;

/// <summary>A meaning that a column can have, and the headings and values that show it.</summary>
/// <param name="Meaning">Its name in a reading and after <c>--read-as</c>.</param>
/// <param name="Headings">Its usual headings, the most telling first.</param>
internal sealed record Field(string Meaning, string[] Headings)
{
    // Beside a quantity's name, each of these words makes it another quantity.
    private static readonly HashSet<string> Altering =
    [
        .. "% ' percent pct rel relative ratio norm normalised normalized log ln total sum".Split(' '),
        .. "expected exp lit literature lib library ref reference predicted target nominal".Split(' '),
        .. "adjusted adj reduced net corrected corr delta δ diff difference shift dev deviation".Split(' '),
        .. "sd rsd std stdev error uncertainty window tolerance range lower upper width step interval".Split(' '),
        .. "istd is internal hold dead void run date stamp acq acquired acquisition inj injection".Split(' '),
        .. "start begin end stop left right type unit units factor per".Split(' '),
    ];

    /// <summary>Words that show the meaning in a longer heading, as RT does in <c>Component RT</c>.</summary>
    public string[] Words { get; init; } = [];

    /// <summary>
    /// Why a column with a fitting heading is something else, by its unit or values; null where it is not.
    /// </summary>
    public Func<TableColumn, string?> Objection { get; init; } = _ => null;

    public static bool IsAltered(TableColumn column) =>
        column.Parts.Words.Any(Altering.Contains) || HeadingParts.WordsOf(column.Unit ?? "").Any(Altering.Contains);

    /// <summary>Whether the column's heading and values allow this meaning.</summary>
    public bool Fits(TableColumn column) => Rank(column) is not null && Objection(column) is null;

    /// <summary>Why a column whose heading fits does not have this meaning; null for any other column.</summary>
    public string? NoteOn(TableColumn column) => Rank(column) is null ? null : Objection(column);

    /// <summary>
    /// The unused columns that could have this meaning, the likeliest first. One that the user named stands alone.
    /// </summary>
    public List<TableColumn> Candidates(IReadOnlyList<TableColumn> columns)
    {
        var free = columns.Where(column => column.IsFree).ToList();
        if (free.FindAll(column => column.IsOverruled && (column.Is(Meaning) || column.Is(Headings))) is [_, ..] named)
            return named;
        var fitting = free.Where(column => !column.IsOverruled && Rank(column) is not null).OrderBy(Rank).ToList();
        foreach (var column in fitting)
            column.Note = Objection(column);
        return fitting.FindAll(column => column.Note is null);
    }

    /// <summary>
    /// Gives the meaning to the likeliest column, and warns where another is as likely; null where there is none.
    /// </summary>
    /// <exception cref="InputException">Two columns have the very same heading.</exception>
    public TableColumn? Take(TableLayout table) => Among(table.Columns, table);

    /// <summary>As <see cref="Take"/>, among some of the table's columns.</summary>
    public TableColumn? Among(IReadOnlyList<TableColumn> columns, TableLayout table)
    {
        if (Candidates(columns) is not [var best, .. var others])
            return null;
        if (others.Exists(other => other.IsExactly(best.Title)))
            throw new InputException(
                $"two columns are headed '{best.Title}'. Rename or remove one, or name it by position: "
                    + $"--read-as {best.Index + 1}={Meaning}."
            );
        foreach (var other in others)
            other.Note = $"{best.Label} gives the {Meaning}";
        // The same time in two units is no choice.
        if (others.Find(other => Rank(other) == Rank(best) && other.TimeUnit is null) is { } rival)
            table.Warnings.Add(
                $"Both {best.Label} and {rival.Label} could give the {Meaning}. The first was read; "
                    + $"for the other, give {rival.Overruling(Meaning)}."
            );
        return best.Use(Meaning);
    }

    // Lower is likelier; null where the heading does not fit.
    private int? Rank(TableColumn column)
    {
        for (var i = 0; i < Headings.Length; i++)
        {
            if (!column.Is(Headings[i]))
                continue;
            var isQualified = !column.IsExactly(Headings[i]) && column.Unit is { } unit && !Units.IsKnown(unit);
            return isQualified ? Headings.Length + i : i;
        }
        return column.Parts.Words.Any(Words.Contains) && !IsAltered(column) ? 2 * Headings.Length : null;
    }
}
