namespace Retention.Science.Studies;

/// <summary>Notices temperatures that are possible as they are read, but far likelier on the other scale.</summary>
internal static class TemperatureScale
{
    /// <summary>A warning; null if the temperatures are usual ones, or there are none.</summary>
    public static string? Doubt(IEnumerable<Observation> observations)
    {
        List<double> celsius =
        [
            .. observations
                .Select(observation => observation.Find(Quantity.Temperature))
                .OfType<double>()
                .Select(kelvin => new Temperature(kelvin).Celsius),
        ];
        if (celsius.Exists(value => value < 0))
            return "some temperatures are below 0 °C; if the column is in °C, head it temperature_c";
        if (Temperature.LookLikeKelvin(celsius))
            return $"no temperature is below {celsius.Min():0.##} °C; if they are in kelvin, head them temperature_k";
        return null;
    }
}
