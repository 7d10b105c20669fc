using Retention.Formats.Delimited;
using Retention.Formats.Tables;
using Retention.Science;
using Retention.Science.Studies;

namespace Retention.Formats.Studies;

/// <summary>What each column of a study's table is for.</summary>
internal sealed class StudyColumns
{
    // These describe a row. If they formed groups, every replicate would stand alone.
    private static readonly string[] RunNames = ["run", "file", "injection", "replicate", "rep"];
    private static readonly string[] RemarkNames =
    [
        "note",
        "notes",
        "comment",
        "comments",
        "remark",
        "remarks",
        "date",
    ];
    private static readonly string[] LeftOutNames = ["left out", "exclude", "excluded"];
    private static readonly string[] NotPhases = ["sd", "error", "uncertainty", "per_k"];

    private readonly Table table;

    public StudyColumns(Table table, IReadOnlyList<Quantity> reads)
    {
        this.table = table;
        (Run, LeftOut) = (table.Find(RunNames), table.Find(LeftOutNames));
        var unused = new List<string>();
        foreach (
            var column in table.Columns.Where(column =>
                column.Heading.Length > 0 && column != LeftOut && !column.Is([.. RunNames, .. RemarkNames])
            )
        )
        {
            var heading = Understand(column, reads);
            if (heading is not null && reads.Contains(heading.Quantity))
                AddNumber(column, heading);
            else if (heading is null && LabelOf(column) is { } label)
                Labels[Labels.ContainsKey(label) ? column.Heading : label] = column;
            else if (heading is null && PhaseOf(column) is { } phase && table.Find("index") is null)
                IndexByPhase.Add((phase, column));
            else if (heading is null && column.IsNumeric)
                unused.Add(column.Label);
        }
        if (unused.Count > 0)
            Warnings.Add($"not used: {string.Join(", ", unused)}; only text forms groups");
    }

    /// <summary>Headings that help to find the row of headings.</summary>
    public static string[] Expected { get; } = [.. QuantityHeading.Names, .. Headings.Name, Observation.PhaseLabel];

    public Dictionary<string, TableColumn> Labels { get; } = [];

    public Dictionary<Quantity, (TableColumn Column, Func<double, double> Convert)> Numbers { get; } = [];

    /// <summary>Columns such as <c>index_sds</c>, of a table with one row for each compound.</summary>
    public List<(string Phase, TableColumn Column)> IndexByPhase { get; } = [];

    public TableColumn? Run { get; }

    public TableColumn? LeftOut { get; }

    public List<string> Warnings { get; } = [];

    // Case counts in this one heading: chemists write K for the distribution coefficient and k for the retention factor.
    private QuantityHeading? Understand(TableColumn column, IReadOnlyList<Quantity> reads)
    {
        if (column.Name != "K")
            return QuantityHeading.Of(column);
        var hasSmallK = table.Columns.Any(other => other.Name == "k");
        if (!hasSmallK && reads.Contains(Quantity.Distribution))
            throw Refuse(
                "'K' may be the distribution coefficient or the retention factor. Head it distribution_coefficient or k."
            );
        return new(hasSmallK ? Quantity.Distribution : Quantity.RetentionFactor, value => value);
    }

    private void AddNumber(TableColumn column, QuantityHeading heading)
    {
        var quantity = heading.Quantity;
        if (heading.Convert is null || (!heading.StatesUnit && quantity == Quantity.Temperature))
            throw Refuse($"the unit of {column.Label} is not known. Head it {QuantityHeading.Preferred(quantity)}.");
        if (!heading.StatesUnit)
            Warnings.Add($"{column.Label} states no unit, and is read as {quantity.Unit}");
        if (Numbers.TryAdd(quantity, (column, heading.Convert)))
            return;
        // A sheet often has the temperature on both scales, with kelvin rounded to the degree.
        var (first, convert) = Numbers[quantity];
        if (
            quantity != Quantity.Temperature
            || table.Rows.Any(row =>
                Math.Abs(convert(row.Number(first) ?? 0) - heading.Convert(row.Number(column) ?? 0)) > 0.5
            )
        )
            throw Refuse($"{first.Label} and {column.Label} both give the {quantity.Label}. Remove one.");
    }

    private string? LabelOf(TableColumn column) =>
        column.Is(Headings.Name) ? Observation.CompoundLabel
        : column.Is(Observation.PhaseLabel, "stationary phase") ? Observation.PhaseLabel
        : column.Is("column", "group", "set", Observation.SeriesLabel) || HoldsText(column)
            ? column.Heading.ToLowerInvariant()
        : null;

    private bool HoldsText(TableColumn column) =>
        !column.IsNumeric && table.Rows.Any(row => row.Text(column) is { } text && !Text.Numbers.IsMissing(text));

    private static string? PhaseOf(TableColumn column) =>
        column.Heading.Split(['_', ' '], 2) is [var first, var phase]
        && first.Equals("index", StringComparison.OrdinalIgnoreCase)
        && !NotPhases.Contains(phase, StringComparer.OrdinalIgnoreCase)
            ? phase
            : null;

    private InputException Refuse(string cause) => new(cause, table.FileName);
}
