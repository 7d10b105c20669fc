using Retention.Formats.Tables;
using Retention.Formats.Text;

namespace Retention.Formats.Delimited;

/// <summary>The meanings that a column of a peak table can have.</summary>
internal static class PeakFields
{
    // Beyond the heaviest waxes that high-temperature GC elutes.
    public const int MaxCarbon = 200;

    // Methane's. Whole numbers below it are ranks or codes.
    private const double MinIndex = 100;

    private static readonly string[] ShareWords =
    [
        "%",
        "percent",
        "pct",
        "rel",
        "relative",
        "norm",
        "normalised",
        "normalized",
    ];

    public static Field Time { get; } =
        new("time", Headings.Time)
        {
            Words = ["rt", "tr", "time", "retention", "zeit", "retentionszeit", "temps", "tiempo", "tempo"],
            Objection = TimeObjection,
        };

    public static Field Name { get; } =
        new("name", Headings.Name)
        {
            Words = ["compound", "compounds", "component", "analyte", "substance"],
            Objection = NameObjection,
        };

    public static Field Carbon { get; } = new("carbon", Headings.Carbon);

    public static Field Area { get; } = new("area", Headings.Area) { Words = Headings.Area, Objection = SizeObjection };

    public static Field Height { get; } =
        new("height", Headings.Height) { Words = Headings.Height, Objection = SizeObjection };

    public static Field Start { get; } = new("start", Headings.Start) { Objection = TimeUnitObjection };

    public static Field End { get; } = new("end", Headings.End) { Objection = TimeUnitObjection };

    public static Field WidthHalf { get; } = new("fwhm", Headings.WidthHalf) { Objection = TimeUnitObjection };

    public static Field Index { get; } = new("index", Headings.Index) { Objection = IndexObjection };

    public static Field Sample { get; } = new("sample", [.. Headings.Sample, .. Headings.Channel]);

    public static IEnumerable<string> Meanings =>
        new[] { Time, Name, Carbon, Area, Height, Start, End, WidthHalf, Index, Sample }.Select(one => one.Meaning);

    /// <summary>Whether the column holds areas as shares of their sum.</summary>
    public static bool IsAreaShare(TableColumn column) =>
        column.IsNumeric && IsShare(column) && HeadingParts.WordsOf(column.Title).Exists(Headings.Area.Contains);

    public static bool IsShare(TableColumn column) => HeadingParts.WordsOf(column.Title).Exists(ShareWords.Contains);

    public static bool IsCarbonNumber(double? value) => value is >= 1 and <= MaxCarbon && double.IsInteger(value.Value);

    private static string? TimeObjection(TableColumn column)
    {
        if (Field.IsAltered(column))
            return "it is not the time since injection";
        var holdsText =
            !column.IsNumeric && column.Cells.Any(cell => !CellText.IsAbsent(cell) && CellText.Fault(cell) is null);
        return holdsText ? "it holds no times" : null;
    }

    private static string? NameObjection(TableColumn column)
    {
        // A known heading may stand over codes such as 101, but "Component Area" is no name.
        var isKnown = column.Is(Headings.Name) && !column.Is(Headings.ShortCarbon);
        return column.IsNumeric && !isKnown ? "it holds numbers" : null;
    }

    private static string? SizeObjection(TableColumn column)
    {
        if (IsShare(column))
            return "it is a percentage";
        if (Field.IsAltered(column))
            return "it is not the measured size";
        var isKnown = column.Is(Headings.Area) || column.Is(Headings.Height);
        return isKnown || column.IsNumeric ? null : "it holds no numbers";
    }

    private static string? TimeUnitObjection(TableColumn column) =>
        column is { Unit: not null and not ("50%" or "mm:ss"), TimeUnit: null } ? "its unit is not one of time" : null;

    private static string? IndexObjection(TableColumn column)
    {
        if (column.Unit is { } unit && Units.IsOfSignal(unit))
            return "it has a detector's unit";
        if (Field.IsAltered(column))
            return "it is not this run's index";
        var areRanks =
            column.Is("index")
            && column.Values is [_, ..]
            && column.Values.All(value => double.IsInteger(value) && value < MinIndex);
        return areRanks || ColumnValues.Count(column.Values) ? "it numbers the rows" : null;
    }
}
