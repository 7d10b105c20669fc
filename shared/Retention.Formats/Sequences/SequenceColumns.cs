using Retention.Formats.Tables;
using Retention.Formats.Text;
using Retention.Science;

namespace Retention.Formats.Sequences;

/// <summary>What each column of a sequence table is.</summary>
internal sealed class SequenceColumns
{
    public const string Kind = "sequence";

    // A heading with one of these words looks as if it changes amounts, so its column is used or refused.
    private static readonly string[] AmountWords = (
        "dil dilut dilution diluted verdünnung mult multiplier multiplicator divisor factor faktor fact weight wt mass einwaage volume vol "
        + "purity potency density moisture recovery correction amount amt conc concentration istd exclude excluded"
    ).Split(' ');

    private static readonly string[] FileHeadings =
    [
        "file",
        "filename",
        "datafile",
        "datafilename",
        "rawfile",
        "path",
        "datei",
    ];

    private readonly Table table;
    private readonly List<string> meanings = [];

    public SequenceColumns(Table table)
    {
        this.table = table;
        File = Take(new("file", FileHeadings)) ?? throw table.Lacks("there is no column 'file'.");
        Role = Take(new("role", ["role", "type", "sampletype", "injectiontype", "injtype", "function", "typ"]));
        Sample = Take(new("sample", ["sample", "samplename", "name", "sampleid", "probe"]));
        Level = Take(new("level", ["level", "callevel", "calibrationlevel", "levelname", "lvl", "stdlevel"]));
        // As in study tables, concentration_mM is the surfactant's, unless nothing else can give the standards'
        // amounts.
        var needsAmounts = Level is null && table.Find("amount") is null && HasStandards();
        Surfactant = Take(new("surfactant_mM", needsAmounts ? ["surfactantmm"] : ["surfactantmm", "concentrationmm"]));
        InternalStandard = Take(
            new(
                "istd_amount",
                ["internalstandardamount", "istdamount", "isamount", "istdamt", "istdconc", "intstdamount"]
            )
        );
        Amount = Take(
            new(
                "amount",
                ["amount", "concentration", "conc", "amt", "concentrationmm", "nominalconcentration", "stdconc"]
            )
        );
        Dilution = Take(
            new(
                "dilution",
                [
                    "dilution",
                    "dilutionfactor",
                    "dil",
                    "dilfactor",
                    "dilfact",
                    "dilfac",
                    "dilf",
                    "df",
                    "diln",
                    "dilut",
                    "verdünnung",
                    "verdünnungsfaktor",
                    "verd",
                    "dilución",
                ]
            )
        );
        Multiplier = Take(
            new("multiplier", ["multiplier", "mult", "multipl", "multiplikator", "multiplicationfactor"])
        );
        Channel = Take(new("channel", ["channel"]));
        Acquired = Take(new("acquired", ["acquired", "acquiredat"]));
        Column = Take(new("column", ["column", "capillary"]));
        Phase = Take(new("phase", ["phase"]));
        Programme = Take(new("programme", ["programme", "program", "gradient"]));
        HeatingRate = Take(
            new("rate_k_per_min", ["heatingratekpermin", "ratekpermin", "heatingratekmin", "heatingratecmin"])
        );
        Voltage = Take(new("voltage_kV", ["voltagekv"]));
        Temperature = TemperatureColumn.Find(table);
        Overrules.CheckUsed(table.Columns, Kind, [.. meanings, TemperatureColumn.Field.Meaning]);
        foreach (
            var factor in new[] { Dilution, Multiplier }.Where(column =>
                column?.Unit is not (null or "x" or "×" or "-" or "fold" or "factor" or "1:x" or "1:n")
            )
        )
            throw Refusal(
                $"{factor!.Label} must be a plain factor, such as 10 for a tenfold dilution. If it is, give {factor.Overruling(factor.Meaning + " (x)")}."
            );
    }

    /// <summary>Headings that help to find the row of headings.</summary>
    public static string[] Expected { get; } =
    [.. FileHeadings, "role", "sample", "level", "type", "samplename", "sampletype", "dilution", "amount"];

    public TableColumn File { get; }

    public TableColumn? Role { get; }

    public TableColumn? Sample { get; }

    public TableColumn? Level { get; }

    public TableColumn? Amount { get; }

    public TableColumn? Dilution { get; }

    /// <summary>A vendor's second factor on a sample's amounts.</summary>
    public TableColumn? Multiplier { get; }

    public TableColumn? InternalStandard { get; }

    public TableColumn? Channel { get; }

    public TableColumn? Acquired { get; }

    public TableColumn? Column { get; }

    public TableColumn? Phase { get; }

    public TableColumn? Programme { get; }

    public TableColumn? HeatingRate { get; }

    public TableColumn? Surfactant { get; }

    public TableColumn? Voltage { get; }

    public TemperatureColumn? Temperature { get; }

    /// <summary>Refuses an unused column that would change amounts, and warns of the other unused ones.</summary>
    public void CheckUnused()
    {
        foreach (var column in table.Columns.Where(column => column.IsFree && column.Heading.Length > 0))
        {
            if (
                !HeadingParts
                    .WordsOf(column.Title)
                    .Exists(word => AmountWords.Contains(word.TrimEnd("0123456789".ToCharArray())))
            )
                table.Layout.Warnings.Add($"The column {column.Label} means nothing in a sequence, and is ignored.");
            else if (WhyHarmless(column) is { } reason)
                column.Note = reason;
            else
                throw Refusal(
                    $"the column {column.Label} looks as if it changes amounts, but cannot be applied. "
                        + "Fold it into 'dilution' and remove it, "
                        + $"or give {column.Overruling("dilution")} or {column.Overruling("ignore")}."
                );
        }
    }

    /// <summary>The factor from a column's unit to the method's.</summary>
    /// <exception cref="InputException">Both state a unit, and one cannot be turned into the other.</exception>
    public double FactorTo(string? unit, TableColumn? column)
    {
        if (column is null)
            return 1;
        var own = column.Unit ?? (column.IsExactly("concentrationmm") ? "mM" : null);
        if (own is null || !table.Rows.Any(row => row.Number(column) > 0))
            return 1;
        if (unit is null && Units.IsKnown(own))
        {
            table.Layout.Warnings.Add(
                $"The method states no unit, so the results are in that of {column.Label} and are not labelled."
            );
            return 1;
        }
        var factor = Units.AmountFactor(own, unit ?? "")
            ?? throw Refusal(
                $"the unit of {column.Label} cannot be converted to the method's unit, {unit ?? "which is not set"}. State both in one unit."
            );
        if (factor != 1)
            table.Layout.Warnings.Add($"{column.Label} was converted from {own} to the method's {unit}.");
        return factor;
    }

    private string? WhyHarmless(TableColumn column)
    {
        var cells = table.Rows.Select(row => row.Text(column) ?? "").ToList();
        var values = cells.Select(column.ValueOf).Distinct().ToList();
        var words = HeadingParts.WordsOf(column.Title);
        var excludes = words[0].StartsWith("exclude", StringComparison.Ordinal);
        // Vendors fill unused factors with 1 and unused amounts with 0.
        var neutral = words.Contains("%") ? 100 : 1;
        var isUnset = cells.TrueForAll(cell =>
            Numbers.IsMissing(cell) || cell.ToUpperInvariant() is "NO" or "FALSE" || column.ValueOf(cell) == 0
        );
        var isNeutral = !excludes && cells.TrueForAll(cell => cell.Length == 0 || column.ValueOf(cell) == neutral);
        if (isUnset || isNeutral)
            return "it changes nothing";
        var isInjected =
            words.Exists(word => word.StartsWith("inj", StringComparison.Ordinal)) || Units.AreSame(column.Unit, "µl");
        if (isInjected && values.Count == 1)
            return "it is the same in every injection";
        var isText = !column.IsNumeric && !cells.Exists(cell => cell is [>= '0' and <= '9', ..]);
        return isText && !excludes ? "it holds no numbers" : null;
    }

    private bool HasStandards() =>
        table.Rows.Any(row => SequenceRoles.Parse(row[Role]) == Science.Sequences.InjectionRole.Standard);

    private TableColumn? Take(Field field)
    {
        meanings.Add(field.Meaning);
        return table.Take(field);
    }

    private InputException Refusal(string cause) => new(cause, table.FileName);
}
