using System.Text.Json;
using System.Text.Json.Serialization;

namespace Retention.Science.Spectra;

/// <summary>Writes a spectrum as one text, which is a quarter of the size of a list of objects.</summary>
internal sealed class MassSpectrumJsonConverter : JsonConverter<MassSpectrum>
{
    public override MassSpectrum Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        try
        {
            return MassSpectrum.Parse(reader.GetString()!);
        }
        catch (FormatException fault)
        {
            throw new JsonException(fault.Message, fault);
        }
    }

    public override void Write(Utf8JsonWriter writer, MassSpectrum value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value.ToString());
}
