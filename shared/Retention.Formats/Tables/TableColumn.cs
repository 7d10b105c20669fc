using Retention.Formats.Text;
using Retention.Science;
using Retention.Science.Analysis;
using Retention.Science.Signals;

namespace Retention.Formats.Tables;

/// <summary>A column, with its heading taken apart into a name and a unit.</summary>
public sealed class TableColumn
{
    private string key = "";
    private string nameKey = "";

    internal TableColumn(int index, string heading)
    {
        Index = index;
        Heading = Accents.Compose(heading);
        Restate(Heading);
    }

    /// <summary>The position, from 0.</summary>
    public int Index { get; }

    /// <summary>The heading as written; empty where there is none.</summary>
    public string Heading { get; }

    /// <summary>The heading without its unit.</summary>
    public string Name => Parts.Name;

    /// <summary>
    /// The unit in <c>Signal (mAU)</c>, <c>Signal [mAU]</c>, <c>Signal / mAU</c> or <c>time_min</c>, or in the cells.
    /// </summary>
    public string? Unit => Parts.Unit;

    /// <summary>The unit, where it is one of time.</summary>
    public TimeUnit? TimeUnit { get; private set; }

    /// <summary>Whether most of the filled cells are numbers.</summary>
    public bool IsNumeric { get; internal set; }

    /// <summary>
    /// The heading by which the column is read: as written, or with its cells' unit, or as the user overruled it.
    /// </summary>
    internal string Title { get; private set; } = "";

    internal HeadingParts Parts { get; private set; } = new("", null);

    internal char DecimalMark { get; set; } = '.';

    /// <summary>The cells of the table's first rows, against which a heading is checked.</summary>
    internal IReadOnlyList<string> Cells { get; set; } = [];

    /// <summary>The numbers among <see cref="Cells"/>.</summary>
    internal IReadOnlyList<double> Values => field ??= [.. Cells.Select(ValueOf).OfType<double>()];

    /// <summary>Whether the user said what the column is.</summary>
    internal bool IsOverruled { get; set; }

    /// <summary>Whether the user said that the column is to play no part.</summary>
    internal bool IsIgnored { get; set; }

    /// <summary>What the table's reader took the column for; null while it is unused.</summary>
    internal string? Meaning { get; private set; }

    /// <summary>The unit in which it is read, where that is not <see cref="Unit"/>.</summary>
    internal string? UnitRead { get; set; }

    /// <summary>Why it has its meaning, or has none.</summary>
    internal string? Note { get; set; }

    /// <summary>Whether <c>MS</c> stands in place of a unit. It may be a detector's name, or milliseconds.</summary>
    internal bool EndsInMs => (Unit ?? Name) == "MS";

    internal bool IsFree => Meaning is null && !IsIgnored;

    internal string Label => Heading.Length > 0 ? $"'{Heading}'" : $"column {Index + 1}";

    /// <summary>
    /// Whether the heading, with or without its unit, is one of the names. Only letters and digits count, in any case:
    /// <c>Temperature (°C)</c> is <c>temperature_c</c>, and also <c>temperature</c>.
    /// </summary>
    public bool Is(params ReadOnlySpan<string> names)
    {
        foreach (var name in names)
        {
            if (Spelling.Key(name) is { Length: > 0 } wanted && (wanted == key || wanted == nameKey))
                return true;
        }
        return false;
    }

    internal bool IsExactly(string name) => key.Length > 0 && Spelling.Key(name) == key;

    internal void Restate(string title)
    {
        Title = title;
        Parts = HeadingParts.Of(title);
        key = Spelling.Key(title);
        nameKey = Spelling.Key(Name);
        TimeUnit = EndsInMs ? null : TimeUnits.Parse(Unit ?? Name);
    }

    internal TableColumn Use(string meaning, string? note = null)
    {
        Meaning = meaning;
        Note = note;
        return this;
    }

    /// <summary>Takes back the column's meaning.</summary>
    internal void Release(string? note)
    {
        Meaning = null;
        Note = note;
    }

    /// <summary>A cell's number whatever its unit, for judging the column; null where it holds none.</summary>
    internal double? ValueOf(string cell) =>
        Numbers.Parse(CellText.NumberPart(cell), DecimalMark) ?? CellText.ClockMinutes(cell);

    /// <summary>The option that would give this column another meaning.</summary>
    internal string Overruling(string meaning) =>
        $"--read-as \"{(Heading.Length > 0 ? Heading : Index + 1)}={meaning}\"";

    internal ColumnReading ToReading() =>
        new(
            Index + 1,
            Heading,
            Meaning,
            Meaning is null ? null : (UnitRead ?? Unit).Tidy(),
            IsOverruled ? "set by the user" : Note
        );
}
