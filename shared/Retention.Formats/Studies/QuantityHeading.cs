using Retention.Formats.Delimited;
using Retention.Formats.Tables;
using Retention.Science;
using Retention.Science.Studies;

namespace Retention.Formats.Studies;

/// <summary>A heading understood: the quantity that it names, and the way from its unit to ours.</summary>
/// <param name="Quantity">The quantity.</param>
/// <param name="Convert">Null where the heading states a unit that is not known.</param>
/// <param name="StatesUnit">False where the quantity's own unit is presumed.</param>
internal sealed record QuantityHeading(Quantity Quantity, Func<double, double>? Convert, bool StatesUnit = true)
{
    private static readonly Unit[] TimeUnits = [new("min|minutes|mm:ss"), new("s|sec|seconds", 1.0 / 60)];
    private static readonly Unit[] AmountUnits =
    [
        new("mM|mmol/l|mmol per l"),
        new("M|mol/l|mol per l", 1000),
        new("uM|µM|μM", 0.001),
    ];
    private static readonly Unit[] LengthUnits = [new("mm"), new("um|µm|μm", 0.001), new("cm", 10), new("m", 1000)];

    // With no units, any that the heading states is accepted: the quantity is a pure number, or its unit does not
    // matter.
    private static readonly (Quantity Quantity, string[] Names, Unit[] Units)[] Spellings =
    [
        (
            Quantity.Temperature,
            ["temperature", "temp", "T"],
            [new("K|kelvin"), new("C|degC|ºC|celsius", Offset: Temperature.FromCelsius(0).Kelvin)]
        ),
        (Quantity.Concentration, ["concentration", "conc", "surfactant concentration", "C"], AmountUnits),
        (Quantity.RetentionFactor, ["k", "retention factor", "capacity factor"], []),
        (Quantity.Distribution, ["distribution coefficient", "partition coefficient", "distribution constant"], []),
        (Quantity.Index, ["index", "retention index", "RI", "kovats index", "I"], []),
        (Quantity.Carbon, [.. Headings.Carbon, "z"], []),
        (Quantity.Time, ["time", "retention time", "migration time", "RT", "tR"], TimeUnits),
        (Quantity.HoldUpTime, ["hold up", "hold up time", "dead time", "void time", "t0", "tM"], TimeUnits),
        (Quantity.MicelleTime, ["micelle time", "tMC"], TimeUnits),
        (Quantity.Plates, ["plates", "plate number"], []),
        (Quantity.MobileToStationary, ["mobile to stationary", "VM/VS"], []),
        (Quantity.Diameter, ["diameter"], LengthUnits),
        (Quantity.Film, ["film", "film thickness"], [new("um|µm|μm")]),
        (Quantity.Length, ["length"], [new("m"), new("cm", 0.01), new("mm", 0.001)]),
        (Quantity.Cmc, ["cmc"], AmountUnits),
        (Quantity.MolarVolume, ["molar volume"], [new("ml/mol|ml per mol")]),
        (Quantity.Conductivity, ["conductivity", "conductivity uS per cm", "conductivity mS per cm"], []),
        (
            Quantity.Velocity,
            ["velocity", "linear velocity", "u"],
            [new("cm/s|cm per s"), new("mm/s|mm per s", 0.1), new("m/s|m per s", 100)]
        ),
        (Quantity.PlateHeight, ["plate height", "HETP", "H"], LengthUnits),
        (Quantity.HeatingRate, ["rate", "heating rate"], [new("K/min|K per min|C/min|C per min")]),
        (Quantity.Spacing, ["spacing"], TimeUnits),
        (
            Quantity.Enthalpy,
            ["enthalpy", "enthalpy of vaporisation"],
            [new("kJ/mol|kJ per mol"), new("J/mol|J per mol", 0.001)]
        ),
        (Quantity.LogP, ["log P", "log Kow", "log Pow"], []),
    ];

    /// <summary>The unit that the heading states; null where it states none that is known.</summary>
    public string? StatedUnit { get; private init; }

    /// <summary>Every name, by which a row of headings is told from a title.</summary>
    public static string[] Names { get; } =
    [.. Spellings.SelectMany(spelling => spelling.Names.Append(spelling.Quantity.Name)), "temperature_c"];

    /// <summary>The headings under which a quantity is best given.</summary>
    public static string Preferred(Quantity quantity) =>
        quantity == Quantity.Temperature ? "temperature_c or temperature_k" : quantity.Name;

    /// <summary>Null for a heading that names no quantity.</summary>
    public static QuantityHeading? Of(TableColumn column)
    {
        foreach (var (quantity, names, units) in Spellings)
        {
            if (units.FirstOrDefault(unit => unit.Ends(column, names)) is { } stated)
                return new(quantity, value => value * stated.Factor + stated.Offset)
                {
                    StatedUnit = column.Unit ?? stated.Spellings.Split('|')[0],
                };
        }
        foreach (var (quantity, names, units) in Spellings)
        {
            if (column.Is(names))
                return new(
                    quantity,
                    units.Length == 0 || column.Unit is null ? value => value : null,
                    units.Length == 0 || column.Unit is not null
                );
        }
        return null;
    }

    private sealed record Unit(string Spellings, double Factor = 1, double Offset = 0)
    {
        public bool Ends(TableColumn column, string[] names) =>
            Spellings.Split('|').Any(unit => names.Any(name => column.IsExactly(name + unit)));
    }
}
