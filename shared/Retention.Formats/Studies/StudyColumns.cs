using Retention.Formats.Delimited;
using Retention.Formats.Tables;
using Retention.Science;
using Retention.Science.Studies;

namespace Retention.Formats.Studies;

/// <summary>A column of numbers, and the way from its unit to its quantity's.</summary>
internal sealed record NumberColumn(Quantity Quantity, TableColumn Column, Func<double, double> Convert);

/// <summary>What each column of a study's table is for.</summary>
internal sealed class StudyColumns
{
    public const string Kind = "study table";

    // Kelvin is often rounded to the degree beside Celsius.
    private const double RoundedKelvin = 0.5;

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
    private static readonly string[] StatisticWords =
    [
        "sd",
        "rsd",
        "cv",
        "recovery",
        "se",
        "error",
        "uncertainty",
        "per",
        "%",
    ];
    private static readonly string[] TransformWords = ["log", "ln", "lg", "log10"];
    private static readonly string[] PlainWords =
    [
        "mean",
        "average",
        "avg",
        "measured",
        "exp",
        "obs",
        "observed",
        "i",
        "u",
        "iu",
        "dimensionless",
    ];

    private readonly Table table;
    private readonly IReadOnlyList<Quantity> reads;
    private readonly List<string> unused = [];

    public StudyColumns(Table table, IReadOnlyList<Quantity> reads)
    {
        this.table = table;
        this.reads = reads;
        Run = table.Take(new("run", RunNames));
        LeftOut = table.Take(new("left_out", LeftOutNames));
        var columns = table.Columns.Where(column =>
            column.IsFree && column.Title.Length > 0 && !column.Is([.. RunNames, .. RemarkNames])
        );
        foreach (var column in columns.OrderBy(column => !column.IsOverruled).ToList())
            Assign(column);
        if (
            AdjustedTime is { } adjusted
            && (Numbers.ContainsKey(Quantity.Time) || Numbers.ContainsKey(Quantity.RetentionFactor))
        )
        {
            adjusted.Column.Release("the table also has the time or k");
            AdjustedTime = null;
        }
        Overrules.CheckUsed(
            table.Columns,
            Kind,
            ["compound", "phase", "group", "run", "left_out", .. reads.Select(one => one.Name)]
        );
        if (unused.Count > 0)
            table.Layout.Warnings.Add($"not used: {string.Join(", ", unused)}; only text that recurs forms groups");
    }

    /// <summary>Headings that help to find the row of headings.</summary>
    public static string[] Expected { get; } = [.. QuantityHeading.Names, .. Headings.Name, Observation.PhaseLabel];

    public Dictionary<string, TableColumn> Labels { get; } = [];

    /// <summary>The columns that hold for every measurement of their row.</summary>
    public Dictionary<Quantity, NumberColumn> Numbers { get; } = [];

    /// <summary>
    /// Columns such as <c>index_sds</c> or <c>k (25 °C)</c>. Those with the same qualifier make one measurement.
    /// </summary>
    public List<(Qualifier Qualifier, NumberColumn Number)> Qualified { get; } = [];

    /// <summary>Times from which the hold-up time has been subtracted, as in <c>t'R</c>.</summary>
    public NumberColumn? AdjustedTime { get; private set; }

    public TableColumn? Run { get; }

    public TableColumn? LeftOut { get; }

    public bool Gives(Quantity quantity) =>
        Numbers.ContainsKey(quantity)
        || (quantity == Quantity.Time && AdjustedTime is not null)
        || Qualified.Exists(one => one.Number.Quantity == quantity || one.Qualifier.Condition == quantity);

    private void Assign(TableColumn column)
    {
        if (TakeAdjustedTime(column) || TakeWithCondition(column))
            return;
        var heading = Understand(column);
        if (heading is not null && reads.Contains(heading.Quantity))
            AddNumber(column, heading);
        else if (heading is not null)
            column.Note = $"this study does not read the {heading.Quantity.Label}";
        else if (LabelOf(column) is { } label)
            Labels[Labels.ContainsKey(label) ? column.Heading : label] = column.Use(
                label is Observation.CompoundLabel or Observation.PhaseLabel ? label : "group"
            );
        else if (PhaseOf(column) is { } phase && !table.Columns.Any(other => other.IsExactly("index")))
            AddQualified(new(null, 0, phase), new(Quantity.Index, column, value => value));
        else if (column.Cells.Any(cell => !CellText.IsAbsent(cell)))
            unused.Add(column.Label);
    }

    private bool TakeAdjustedTime(TableColumn column)
    {
        var words = HeadingParts.WordsOf(column.Title);
        if (!words.Exists(word => word is "'" or "adjusted" or "adj" or "reduced"))
            return false;
        var name = string.Join(' ', column.Parts.Words.Where(word => word is not ("adjusted" or "adj" or "reduced")));
        var unit = column.Unit is null or "adjusted" ? "" : $" ({column.Unit})";
        if (QuantityHeading.Of(new TableColumn(0, name + unit)) is not { } heading || heading.Quantity != Quantity.Time)
            return false;
        if (reads.Contains(Quantity.Time))
        {
            AdjustedTime = Number(column, heading);
            column.Use("adjusted time", "the hold-up time was added to it");
        }
        return true;
    }

    private bool TakeWithCondition(TableColumn column)
    {
        if (!column.IsNumeric || Qualifier.ConditionIn(column.Title) is not var (rest, qualifier))
            return false;
        if (rest.Length == 0 && reads.Contains(qualifier.Condition!))
            throw Refuse(
                $"the table has a column for each {qualifier.Condition!.Label}, "
                    + $"but {column.Label} does not say what it holds. "
                    + $"Head it as in 'k ({column.Title})', or give one measurement in each row."
            );
        if (Understand(new TableColumn(0, rest)) is not { } heading || !reads.Contains(heading.Quantity))
            return false;
        AddQualified(qualifier, Number(column, heading));
        return true;
    }

    // Case counts in this one heading: chemists write K for the distribution coefficient and k for the retention
    // factor.
    private QuantityHeading? Understand(TableColumn column)
    {
        if (column.Name != "K")
            return QuantityHeading.Of(column);
        var hasSmallK = table.Columns.Any(other => other.Name == "k");
        if (!hasSmallK && reads.Contains(Quantity.Distribution))
            throw Refuse(
                "'K' may be the distribution coefficient or the retention factor. "
                    + "Head it distribution_coefficient or k."
            );
        return new(hasSmallK ? Quantity.Distribution : Quantity.RetentionFactor, value => value);
    }

    private void AddNumber(TableColumn column, QuantityHeading heading)
    {
        var quantity = heading.Quantity;
        if (
            quantity.Unit is null
            && quantity != Quantity.Conductivity
            && column.Unit is not null
            && TakeQualifiedPureNumber(column, heading)
        )
            return;
        if (Numbers.TryGetValue(quantity, out var said) && said.Column.IsOverruled && !column.IsOverruled)
            return;
        var number = Number(column, heading);
        if (Numbers.TryAdd(quantity, number))
            return;
        var first = Numbers[quantity];
        bool Differs(TableRow row) =>
            Math.Abs(first.Convert(row.Number(first.Column) ?? 0) - number.Convert(row.Number(column) ?? 0))
            > RoundedKelvin;
        if (quantity != Quantity.Temperature || table.Rows.Any(row => row.Cells.HasNumber && Differs(row)))
            throw Refuse(
                $"{first.Column.Label} and {column.Label} both give the {quantity.Label}. Remove one, "
                    + $"or give {column.Overruling("ignore")}."
            );
        column.Release($"{first.Column.Label} gives the {quantity.Label}");
    }

    // A pure number has no unit, so its bracket says something else: a statistic, a scale, or the phase or compound
    // that it is for.
    private bool TakeQualifiedPureNumber(TableColumn column, QuantityHeading heading)
    {
        var words = HeadingParts.WordsOf(column.Unit!);
        if (words.TrueForAll(PlainWords.Contains))
            return false;
        if (words.Exists(TransformWords.Contains) || Text.Units.HasFactor(column.Unit!))
            throw Refuse($"{column.Label} is not the {heading.Quantity.Label} itself. Give the plain values.");
        if (words.Exists(StatisticWords.Contains))
            unused.Add(column.Label);
        else
            AddQualified(new(null, 0, column.Unit), Number(column, heading));
        return true;
    }

    private void AddQualified(Qualifier qualifier, NumberColumn number)
    {
        if (
            Qualified.Find(one => one.Qualifier == qualifier && one.Number.Quantity == number.Quantity).Number is
            { } first
        )
            throw Refuse(
                $"{first.Column.Label} and {number.Column.Label} both give the {number.Quantity.Label}. "
                    + "Give one measurement in each row."
            );
        Qualified.Add((qualifier, number));
        var note = qualifier.Condition is { } condition
            ? FormattableString.Invariant($"at {qualifier.Value:0.###} {condition.Unit}")
            : $"for {qualifier.Label}";
        number.Column.Use(number.Quantity.Label, note);
        number.Column.UnitRead = number.Quantity.Unit is null ? "" : number.Column.UnitRead;
    }

    private NumberColumn Number(TableColumn column, QuantityHeading heading)
    {
        var quantity = heading.Quantity;
        if (heading.Convert is null || (!heading.StatesUnit && quantity == Quantity.Temperature))
            throw Refuse($"the unit of {column.Label} is not known. Head it {QuantityHeading.Preferred(quantity)}.");
        if (!heading.StatesUnit)
            table.Layout.Warnings.Add($"{column.Label} states no unit, and is read as {quantity.Unit}");
        column.UnitRead = heading.StatedUnit ?? quantity.Unit;
        return new(quantity, column.Use(quantity.Label), heading.Convert);
    }

    private string? LabelOf(TableColumn column)
    {
        if (column.Is(Headings.Name))
            return Observation.CompoundLabel;
        if (column.Is(Observation.PhaseLabel, "stationary phase"))
            return Observation.PhaseLabel;
        var isGroup = column.Is("column", "group", "set", Observation.SeriesLabel) || FormsGroups(column);
        return isGroup ? (column.Heading.Length > 0 ? column.Heading : column.Title).ToLowerInvariant() : null;
    }

    // Text that differs in every row, such as a vial's label, would leave each point in a group of its own.
    private bool FormsGroups(TableColumn column)
    {
        var texts = table.Rows.Where(row => row.Cells.HasNumber).Select(row => row[column]).ToList();
        if (column.IsOverruled || texts.TrueForAll(Text.Numbers.IsMissing))
            return false;
        if (column.IsNumeric)
        {
            var isStatistic = HeadingParts
                .WordsOf(column.Heading)
                .Exists(word => word != "%" && StatisticWords.Contains(word));
            return !isStatistic
                && texts.Exists(text => CellText.UnitOf(text) is not null)
                && RecursWithinCompounds(column);
        }
        var isSparse = 2 * texts.Count(text => text.Length > 0) <= texts.Count && texts[0].Length == 0;
        var isUnique = texts.Count > 2 && texts.Distinct().Count() == texts.Count;
        return !isSparse && !(isUnique && table.Columns.Any(other => other.Is(Headings.Name)));
    }

    // Percentages such as a solvent's share are conditions if each is shared by several measurements of one compound.
    private bool RecursWithinCompounds(TableColumn column)
    {
        var names = table.Columns.FirstOrDefault(other => other.Is(Headings.Name));
        return table
                .Rows.Where(row => row.Cells.HasNumber)
                .CountBy(row => (row[names], row[column]))
                .Count(group => group.Value > 1) > 1;
    }

    private static string? PhaseOf(TableColumn column)
    {
        if (
            column.Title.Split(['_', ' '], 2) is not [var first, var phase]
            || first.ToUpperInvariant() is not ("INDEX" or "RI")
        )
            return null;
        return HeadingParts.WordsOf(phase).Exists(StatisticWords.Contains) ? null : phase;
    }

    private InputException Refuse(string cause) => new(cause, table.FileName);
}
