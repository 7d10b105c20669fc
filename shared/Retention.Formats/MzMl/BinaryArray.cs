using System.Buffers.Binary;
using System.IO.Compression;
using Retention.Science;

namespace Retention.Formats.MzMl;

/// <summary>A controlled term of the PSI-MS vocabulary, as an mzML element carries it.</summary>
internal sealed record Term(string? Accession, string? Name, string? Value, string? UnitAccession, string? UnitName);

/// <summary>One array of a spectrum or chromatogram, decoded only when it is wanted.</summary>
internal sealed class BinaryArray(double? statedLength)
{
    public const string Time = "MS:1000595",
        Intensity = "MS:1000515";
    private const string Zlib = "MS:1000574",
        Uncompressed = "MS:1000576";
    private const string Float32 = "MS:1000521",
        Float64 = "MS:1000523",
        Int32 = "MS:1000519",
        Int64 = "MS:1000522";

    private static readonly string[] Numpress =
    [
        "MS:1002312",
        "MS:1002313",
        "MS:1002314",
        "MS:1002746",
        "MS:1002747",
        "MS:1002748",
    ];

    public List<Term> Terms { get; } = [];

    public string Base64 { get; set; } = "";

    public Term? Find(string accession) => Terms.Find(term => term.Accession == accession);

    public double[] Decode(string place)
    {
        var other = Terms.Find(term =>
            Numpress.Contains(term.Accession)
            || (
                term.Accession is not (Zlib or Uncompressed)
                && term.Name?.Contains("compression", StringComparison.OrdinalIgnoreCase) == true
            )
        );
        if (other is not null)
            throw new InputException(
                $"'{other.Name ?? other.Accession}' is not supported. Convert the file with zlib or no compression.",
                place: place
            );
        var type = Terms.Find(term => term.Accession is Float32 or Float64 or Int32 or Int64)?.Accession
            ?? throw new InputException("an array does not say what type its numbers have.", place: place);
        var size = type is Float32 or Int32 ? 4 : 8;
        Limits.Check((long)(statedLength ?? 0), Limits.Points, "points");

        var bytes = Unpack(Limits.Points * size, place).Span;
        if (bytes.Length % size != 0)
            throw new InputException("an array ends in the middle of a number.", place: place);
        Traces.CheckCount(statedLength, bytes.Length / size, place: place);
        var values = new double[bytes.Length / size];
        for (var i = 0; i < values.Length; i++)
        {
            var number = bytes[(i * size)..];
            values[i] = type switch
            {
                Float32 => BinaryPrimitives.ReadSingleLittleEndian(number),
                Float64 => BinaryPrimitives.ReadDoubleLittleEndian(number),
                Int32 => BinaryPrimitives.ReadInt32LittleEndian(number),
                _ => (double)BinaryPrimitives.ReadInt64LittleEndian(number),
            };
        }
        return values;
    }

    private ReadOnlyMemory<byte> Unpack(int mostBytes, string place)
    {
        try
        {
            var bytes = Convert.FromBase64String(Base64);
            if (Find(Zlib) is null || bytes.Length == 0)
                return bytes;
            using var inflated = new ZLibStream(new MemoryStream(bytes), CompressionMode.Decompress);
            return Bytes.ReadToEnd(inflated, mostBytes, "unpacked bytes in an array");
        }
        catch (Exception fault) when (fault is FormatException or InvalidDataException or IOException)
        {
            throw new InputException("an array is damaged and cannot be unpacked.", place: place);
        }
    }
}
