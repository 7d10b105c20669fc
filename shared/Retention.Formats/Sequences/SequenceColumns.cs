using Retention.Formats.Tables;
using Retention.Formats.Text;
using Retention.Science;
using Retention.Science.Sequences;

namespace Retention.Formats.Sequences;

/// <summary>What each column of a sequence table is.</summary>
internal sealed class SequenceColumns
{
    public const string Kind = "sequence";

    public static readonly string[] FileHeadings =
    [
        "file",
        "filename",
        "datafile",
        "datafilename",
        "rawfile",
        "path",
        "datei",
    ];

    private static readonly string[] WeightUnits = ["g", "mg", "kg", "ug", "µg"];
    private static readonly string[] VolumeUnits = ["l", "ml", "ul", "µl"];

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
        if (Amount is not null)
            TakeUnitOfAmounts(Amount);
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
        InjectionVolume = TakeMeasure(
            "injection_volume",
            "injectionvolume injvolume injvol injectionvol injektionsvolumen",
            VolumeUnits
        );
        Weight = TakeMeasure("weight", "weight sampleweight samplewt wt samplemass einwaage", WeightUnits);
        Volume = TakeMeasure("volume", "volume samplevolume finalvolume flaskvolume vol volumen", VolumeUnits);
        // Vendors head the injection's volume "Volume (µl)".
        if (
            Volume is { IsOverruled: false }
            && (InjectionVolume ?? Weight) is null
            && Units.AreSame(UnitOf(Volume), "µl")
        )
        {
            InjectionVolume = Volume.Use("injection_volume");
            Volume = null;
        }
        Purity = Take(new("purity", ["purity", "puritypercent", "standardpurity", "reinheit"]));
        Exclude = Take(new("exclude", ["exclude", "excluded", "exclusion", "exclusionreason"]));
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
                $"{factor!.Label} must be a plain factor, such as 10 for a tenfold dilution. If it is, "
                    + $"give {factor.Overruling(factor.Meaning + " (x)")}."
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

    public TableColumn? Weight { get; }

    public TableColumn? Volume { get; }

    public TableColumn? InjectionVolume { get; }

    public TableColumn? Purity { get; }

    public TableColumn? Exclude { get; }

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

    /// <summary>The factor from a column's unit to the method's.</summary>
    /// <exception cref="InputException">Both state a unit, and one cannot be turned into the other.</exception>
    public double FactorTo(string? unit, TableColumn? column)
    {
        if (column is null)
            return 1;
        var own = column.Unit ?? (column.IsExactly("concentrationmm") ? "mM" : null);
        if (own is null || !table.Rows.Any(row => row.Number(column) > 0))
            return 1;
        if (unit is null && !Units.HasFactor(own))
        {
            table.Layout.Warnings.Add(
                $"The method states no unit, so the results are in that of {column.Label} and are not labelled."
            );
            return 1;
        }
        var factor = Units.AmountFactor(own, unit ?? "")
            ?? throw Refusal(
                $"the unit of {column.Label}, {own}, cannot be converted to the method's unit, "
                    + $"{unit ?? "which is not set"}. State both in one unit."
            );
        if (factor != 1)
            table.Layout.Warnings.Add($"{column.Label} was converted from {own} to the method's {unit}.");
        return factor;
    }

    /// <summary>
    /// Whether a column is absent, or holds only the 0 or 1 with which vendors fill one that is not used.
    /// </summary>
    public bool IsUnfilled(TableColumn? column) =>
        column is null || table.Rows.All(row => row[column].Length == 0 || column.ValueOf(row[column]) is 0 or 1);

    /// <summary>The unit of a weight or volume, also as in <c>weight_mg</c>; null where the heading has none.</summary>
    public static string? UnitOf(TableColumn column) =>
        column.Unit
        ?? WeightUnits
            .Concat(VolumeUnits)
            .FirstOrDefault(unit => Units.AreSame(unit, HeadingParts.WordsOf(column.Title).LastOrDefault()));

    private TableColumn? TakeMeasure(string meaning, string headings, string[] units)
    {
        var plain = headings.Split(' ');
        var column = Take(
            new(meaning, [.. plain, .. plain.SelectMany(heading => units.Select(unit => heading + unit))])
        );
        if (column is { IsOverruled: false } && UnitOf(column) is null && !column.Is(plain))
            throw Refusal($"the unit of {column.Label} is unclear. Put it in brackets, as in {meaning} ({units[1]}).");
        return column;
    }

    // A column of units beside the amounts says what a heading would. A sample's amount is not used, nor is its unit.
    private void TakeUnitOfAmounts(TableColumn amount)
    {
        if (
            Take(new("unit", ["amountunit", "amountunits", "concunit", "concunits", "unit", "units", "einheit"]))
            is not { } column
        )
            return;
        var units = table
            .Rows.Where(row => SequenceRoles.Parse(row[Role]) is InjectionRole.Standard or InjectionRole.Control)
            .Where(row => amount.ValueOf(row[amount]) > 0 && !Numbers.IsMissing(row[column]))
            .Select(row => row.Text(column))
            .Prepend(amount.Unit)
            .OfType<string>()
            .ToList();
        if (units is not [var unit, ..])
            return;
        if (units.Find(other => Units.AmountFactor(other, unit) != 1) is { } second)
            throw Refusal($"{amount.Label} is in both {unit} and {second}. State all amounts in one unit.");
        if (amount.Unit is null)
            amount.Restate($"{amount.Title} ({unit})");
    }

    private bool HasStandards() => table.Rows.Any(row => SequenceRoles.Parse(row[Role]) == InjectionRole.Standard);

    private TableColumn? Take(Field field)
    {
        meanings.Add(field.Meaning);
        return table.Take(field);
    }

    private InputException Refusal(string cause) => new(cause, table.FileName);
}
