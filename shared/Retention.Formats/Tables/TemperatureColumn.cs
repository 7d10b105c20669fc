using Retention.Formats.Text;
using Retention.Science;

namespace Retention.Formats.Tables;

/// <summary>The column of temperatures in a library or a sequence. With no unit, it is in degrees Celsius.</summary>
internal sealed record TemperatureColumn(TableColumn Column, bool IsKelvin)
{
    public static TemperatureColumn? Find(Table table)
    {
        if (table.Find("temperaturek", "tempk") is { } kelvin)
            return new(kelvin, IsKelvin: true);
        return table.Find("temperaturec", "tempc", "temperature", "temp") is not { } column
            ? null
            : Spelling.Key(column.Unit ?? "") switch
            {
                "" or "c" or "ºc" or "oc" or "degc" or "celsius" => new(column, IsKelvin: false),
                "kelvin" => new(column, IsKelvin: true),
                _ => throw new InputException(
                    $"the unit of {column.Label} is not known. Head it temperature_c or temperature_k.",
                    table.FileName
                ),
            };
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
