using System.Globalization;
using Retention.Formats.Tables;
using Retention.Formats.Text;
using Retention.Science;
using Retention.Science.Sequences;

namespace Retention.Formats.Sequences;

/// <summary>A column that a <see cref="SequenceSheet"/> can have.</summary>
public sealed class SheetColumn
{
    private readonly Func<SequenceRow, object?> value;

    private SheetColumn(string name, string label, Func<SequenceRow, object?> value)
    {
        Name = name;
        Label = label;
        this.value = value;
    }

    /// <summary>Every column, in the order in which a sheet shows them.</summary>
    /// <remarks>
    /// The role stands between the names and the numbers, so that values that are a column off are refused.
    /// </remarks>
    public static IReadOnlyList<SheetColumn> All { get; } =
    [
        new("file", "File", row => row.File) { IsUsual = true, IsText = true },
        new("sample", "Sample", row => row.Sample) { IsUsual = true, IsText = true },
        new("role", "Role", row => ResultJson.Spell(row.Role)) { IsUsual = true, IsText = true },
        new("level", "Level", row => row.Level) { IsUsual = true },
        new("amount", "Amount", row => row.Amount) { IsUsual = true, TakesUnit = true },
        new("dilution", "Dilution", row => row.Dilution) { IsUsual = true },
        new("weight", "Weight", row => row.Weight)
        {
            IsUsual = true,
            TakesUnit = true,
            UnitOf = row => row.WeightUnit,
        },
        new("volume", "Volume", row => row.Volume)
        {
            IsUsual = true,
            TakesUnit = true,
            UnitOf = row => row.VolumeUnit,
        },
        new("exclude", "Excluded because", row => row.Exclusion) { IsUsual = true, IsText = true },
        new("purity", "Purity (%)", row => row.PurityPercent),
        new("injection_volume", "Injection volume", row => row.InjectionVolume) { TakesUnit = true },
        new("istd_amount", "Internal standard", row => row.InternalStandardAmount) { TakesUnit = true },
        new("multiplier", "Multiplier", _ => null),
        new("channel", "Channel", row => row.Channel) { IsText = true },
        new("acquired", "Acquired", row => row.AcquiredAt) { IsText = true },
        new("column", "Column", row => row.Conditions.Column) { IsText = true },
        new("phase", "Phase", row => row.Conditions.Phase) { IsText = true },
        new("temperature_c", "Temperature (°C)", row => row.Conditions.TemperatureC),
        new("programme", "Programme", row => row.Conditions.Programme) { IsText = true },
        new("rate_k_per_min", "Heating rate (K/min)", row => row.Conditions.HeatingRateKPerMin),
        new("surfactant_mM", "Surfactant (mmol/l)", row => row.Conditions.SurfactantMM),
        new("voltage_kV", "Voltage (kV)", row => row.Conditions.VoltageKV),
    ];

    /// <summary>Its heading in a table, without a unit.</summary>
    public string Name { get; }

    /// <summary>Its heading on a page.</summary>
    public string Label { get; }

    /// <summary>Whether a sheet has it even while it is empty.</summary>
    public bool IsUsual { get; private init; }

    /// <summary>Whether it holds words, and not numbers.</summary>
    public bool IsText { get; private init; }

    /// <summary>Whether its heading may state a unit.</summary>
    public bool TakesUnit { get; private init; }

    internal Func<SequenceRow, string?> UnitOf { get; private init; } = _ => null;

    /// <summary>The column that a sheet's heading names, null for one of no such kind, and the heading's unit.</summary>
    public static (SheetColumn? Column, string? Unit) Parse(string heading)
    {
        if (All.FirstOrDefault(column => column.Name == heading) is { } plain)
            return (plain, null);
        var parts = HeadingParts.Of(heading);
        return (All.FirstOrDefault(column => column.TakesUnit && column.Name == parts.Name), parts.Unit);
    }

    internal string HeadingIn(string? unit) => unit is null ? Name : $"{Name} ({unit})";

    /// <summary>The text that is read back as the row's value, whichever decimal mark other cells have.</summary>
    internal string CellOf(SequenceRow row) =>
        value(row) switch
        {
            null => "",
            DateTimeOffset moment => moment.ToString("yyyy-MM-dd HH:mm:ss.FFFFFFFzzz", CultureInfo.InvariantCulture),
            double number => Unambiguous(number.ToString(CultureInfo.InvariantCulture)),
            var other => Convert.ToString(other, CultureInfo.InvariantCulture)!,
        };

    internal string CellWithUnit(SequenceRow row) =>
        CellOf(row) is { Length: > 0 } cell ? $"{cell} {UnitOf(row)}".Trim() : "";

    // 1.234 could be over a thousand, and 1.2340 cannot.
    private static string Unambiguous(string number) =>
        number.Contains('.') && Numbers.DecimalMarkOf(number) is null ? number + "0" : number;
}
