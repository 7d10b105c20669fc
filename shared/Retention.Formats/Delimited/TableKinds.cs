using Retention.Formats.Tables;
using Retention.Formats.Text;

namespace Retention.Formats.Delimited;

/// <summary>Tells a trace from a table of peaks, by headings and values together.</summary>
internal static class TableKinds
{
    // The longest ladders have nearly so many evenly spaced members, so only more rows overrule a heading such as Area.
    private const int MinPointsAgainstHeading = 100;
    private const int MinPoints = 20;
    private const int MinRowsToJudge = 4;
    private const double MinEvenness = 0.9;

    private static readonly string[] PeakTimes =
    [
        "rt",
        "retentiontime",
        "rettime",
        "tr",
        "retention",
        "retentionszeit",
        "migrationtime",
    ];

    /// <param name="table">The table, in which only the time has been given its meaning.</param>
    /// <param name="time">The column of times.</param>
    public static bool IsTrace(TableLayout table, TableColumn time)
    {
        var others = table.Columns.Where(column => column.IsFree).ToList();
        var said = others.FindAll(column => column.IsOverruled && !column.Is("sample", "time"));
        if (said.Count > 0)
            return said.Exists(column => column.Is(Headings.Signal));
        if (!others.Exists(column => column.IsNumeric || column.Is(Headings.Signal)))
            return false;
        if (
            others.Exists(column =>
                column.Is(Headings.Carbon)
                || (column.Is(Headings.Name) && ColumnValues.AreNames(column) && !IsLabel(column))
            )
        )
            return false;
        if (IsSampled(table, time, MinPointsAgainstHeading))
            return true;
        var namesSignal = others.Exists(column => column.Is(Headings.Signal));
        if (others.Exists(column => MeasuresPeaks(column, namesSignal)))
            return false;
        if (!namesSignal && CarbonColumn.Guess(table, time) is not null)
            return false;
        if (IsSampled(table, time, MinPoints))
            return true;
        if (others.Exists(column => ColumnValues.AreNames(column) && column.Cells.Count > 2))
            return false;
        var showsDetector = namesSignal || others.Exists(column => Units.IsOfSignal(column.Unit ?? column.Name));
        var isRetentionTime = time.Is(PeakTimes);
        if (LooksLikePeaks(time))
            return !isRetentionTime && (showsDetector || !PeakFields.Time.Fits(time));
        return showsDetector || !isRetentionTime || time.Values.Count >= MinPoints;
    }

    /// <summary>Whether the times are too few and too uneven for a detector's.</summary>
    public static bool LooksLikePeaks(TableColumn time) =>
        time.Values.Count is >= MinRowsToJudge and < MinPointsAgainstHeading
        && ColumnValues.Evenness(time.Values) < MinEvenness;

    /// <summary>
    /// Whether the column says which trace a row belongs to: it repeats a few values, as text or under a fitting
    /// heading.
    /// </summary>
    public static bool IsLabel(TableColumn column)
    {
        if (column.IsOverruled)
            return column.Is("sample");
        var mayLabel =
            !column.IsNumeric
            || column.Is(Headings.Sample)
            || column.Is(Headings.Channel)
            || column.Is(Headings.Mass)
            || column.Is(Headings.Name);
        return mayLabel
            && column.Cells.Count > 1
            && !column.Cells.Contains("")
            && 2 * column.Cells.Distinct().Count() <= column.Cells.Count;
    }

    private static bool MeasuresPeaks(TableColumn column, bool namesSignal)
    {
        if (PeakFields.Area.Fits(column) || PeakFields.IsAreaShare(column) || column.Is(Headings.PeakNumber))
            return true;
        if (column.Is(Headings.Name) || column.Is("mz"))
            return !IsLabel(column);
        return !namesSignal && (PeakFields.Height.Fits(column) || (column.Index > 0 && PeakFields.Index.Fits(column)));
    }

    // Traces that are listed one under the other, or row about, are each sampled by the clock.
    private static bool IsSampled(TableLayout table, TableColumn time, int minPoints)
    {
        if (time.Values.Count < minPoints)
            return false;
        var labels = table.Columns.Where(column => column != time && IsLabel(column)).ToList();
        var first = table.Head.Find(HeadingRows.HasValue);
        var ofFirst = table
            .Head.Where(row => labels.TrueForAll(label => row[label.Index] == first[label.Index]))
            .Select(row => time.ValueOf(row[time.Index]))
            .OfType<double>()
            .ToList();
        return IsEven(time.Values) || (ofFirst.Count >= MinPoints && IsEven(ofFirst));
    }

    public static bool IsEven(IReadOnlyList<double> times) =>
        ColumnValues.NeverFall(times) && ColumnValues.Evenness(times) >= MinEvenness;
}
