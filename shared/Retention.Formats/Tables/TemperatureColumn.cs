using Retention.Formats.Text;
using Retention.Science;

namespace Retention.Formats.Tables;

/// <summary>The column of temperatures in a library or a sequence. With no unit, it is in degrees Celsius.</summary>
internal sealed record TemperatureColumn(TableColumn Column, bool IsKelvin)
{
    // Few separations are held above 273 °C, and every one above 0 °C is at 273 K or more.
    private const double IcePointK = 273;

    public static readonly Field Field = new(
        "temperature",
        [
            "temperaturek",
            "tempk",
            "temperaturec",
            "tempc",
            "temperature",
            "temp",
            "columntemperature",
            "oventemperature",
        ]
    );

    public static TemperatureColumn? Find(Table table)
    {
        var taken = table.Columns.FirstOrDefault(one => one.Meaning == Field.Meaning);
        if ((taken ?? table.Take(Field)) is not { } column)
            return null;
        var unit = Spelling.Key(column.Unit ?? "");
        var isKelvin = column.Is("temperaturek", "tempk") || unit is "k" or "kelvin";
        if (!isKelvin && unit is not ("" or "c" or "ºc" or "oc" or "degc" or "celsius"))
            throw new InputException(
                $"the unit of {column.Label} is not known. Head it temperature_c or temperature_k.",
                table.FileName
            );
        column.UnitRead = isKelvin ? "K" : "°C";
        var doubt =
            $"No value of {column.Label} is below {IcePointK}, and they were read as °C. "
            + "If they are in kelvin, head the column temperature_k.";
        var looksLikeKelvin = !isKelvin && column.Values.Count > 0 && column.Values.Min() >= IcePointK;
        if (looksLikeKelvin && !table.Warnings.Contains(doubt))
            table.Layout.Warnings.Add(doubt);
        return new(column, isKelvin);
    }

    public double? Celsius(TableRow row) =>
        row.Number(Column) switch
        {
            <= 0 when IsKelvin => throw row.Refusal($"{Column.Label} must be above zero."),
            // Rounded, so that 313.15 K is the same condition as 40 °C.
            { } kelvin when IsKelvin => Math.Round(new Temperature(kelvin).Celsius, 6),
            var celsius => celsius,
        };
}
