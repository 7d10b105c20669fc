using Retention.Formats.Tables;
using Retention.Science;

namespace Retention.Formats.Delimited;

/// <summary>A table of peaks with no headings: times, and perhaps names and carbon numbers.</summary>
internal static class HeadlessPeaks
{
    /// <summary>Whether two columns are carbon numbers and their times: both rise, and one is whole.</summary>
    public static bool IsLadder(TableLayout layout) =>
        layout.Columns is [var left, var right]
        && layout.Head.Count <= PeakFields.MaxCarbon
        && layout.Columns.All(column => column.Values.Count == layout.Head.Count && ColumnValues.Rise(column.Values))
        && (HoldsCarbons(left) || HoldsCarbons(right));

    /// <summary>Gives the columns their meanings, and returns that of the times.</summary>
    /// <exception cref="InputException">The columns could be several things.</exception>
    public static TableColumn Assign(TableLayout layout)
    {
        var numeric = layout.Columns.Where(column => column.IsNumeric && column.IsFree).ToList();
        var isList = layout.Columns.Count == 1 && layout.Head.Count > PeakFields.MaxCarbon;
        // "Version:,3" is a setting of some export, and no peak.
        var holdsSettings = layout.Head.Exists(row => row[0] is [.., ':']);
        if (
            numeric.Count == 0
            || layout.Columns.Count(column => column.IsFree) > numeric.Count + 1
            || isList
            || holdsSettings
        )
            throw Unknown();
        var carbon = numeric.Count == 2 && numeric.FindAll(HoldsCarbons) is [var whole] ? whole : null;
        if (numeric.Count > 1 && carbon is null)
            throw new InputException(
                "nothing says what its columns are. Add a row of headings, such as compound,time_min,carbon, "
                    + "or name them: --read-as 2=time."
            );
        var time = numeric.First(column => column != carbon);
        layout.Warnings.Add(
            $"The table has no headings: {time.Label} was read as the peaks' times"
                + (carbon is null ? "." : $", and {carbon.Label} as their carbon numbers.")
        );
        carbon?.Use(PeakFields.Carbon.Meaning, "whole numbers");
        layout.Columns.FirstOrDefault(column => !column.IsNumeric && column.IsFree)?.Restate(PeakFields.Name.Meaning);
        return time.Use(PeakFields.Time.Meaning);
    }

    public static InputException Unknown() =>
        new(
            "this is neither an instrument's file that we know, nor columns of time and signal, "
                + "nor a table of peaks with a column of times."
        );

    private static bool HoldsCarbons(TableColumn column) =>
        column.Values.All(value => PeakFields.IsCarbonNumber(value));
}
