using System.Buffers.Binary;
using System.Text;

namespace Retention.Formats.Andi;

/// <summary>Builds a classic netCDF-3 file of text and single-precision numbers, with no record dimension.</summary>
internal sealed class NetCdfWriter
{
    private readonly OrderedDictionary<string, int> dimensions = [];
    private readonly List<(string Name, string Value)> globals = [];
    private readonly List<Variable> variables = [];

    /// <summary>Adds a global attribute, unless its value is unknown.</summary>
    public void Attribute(string name, string? value)
    {
        if (value is not null)
            globals.Add((name, value));
    }

    /// <summary>
    /// Adds a scalar where <paramref name="dimension"/> is null, else a list. An empty list is left out.
    /// </summary>
    public void Numbers(
        string name,
        string? dimension,
        ReadOnlySpan<double> values,
        params (string Name, string Value)[] attributes
    )
    {
        if (values.IsEmpty)
            return;
        var data = new byte[values.Length * sizeof(float)];
        for (var i = 0; i < values.Length; i++)
            BinaryPrimitives.WriteSingleBigEndian(data.AsSpan(i * sizeof(float)), (float)values[i]);
        variables.Add(
            new Variable(
                name,
                dimension is null ? [] : [Dimension(dimension, values.Length)],
                NetCdfType.Float,
                data,
                attributes
            )
        );
    }

    /// <summary>Adds a list of texts, each cut between characters to leave room for its closing zero.</summary>
    public void Strings(string name, string dimension, int width, IReadOnlyList<string?> values)
    {
        if (values.Count == 0)
            return;
        var data = new byte[values.Count * width];
        for (var i = 0; i < values.Count; i++)
            System.Text.Unicode.Utf8.FromUtf16(values[i], data.AsSpan(i * width, width - 1), out _, out _);
        variables.Add(
            new Variable(
                name,
                [Dimension(dimension, values.Count), Dimension($"_{width}_byte_string", width)],
                NetCdfType.Char,
                data,
                []
            )
        );
    }

    public byte[] ToArray()
    {
        // Offsets have a fixed width, so a header written with any of them has the right length.
        var file = Header(dataStart: (int)Header(0).Length);
        file.Capacity = (int)(file.Length + variables.Sum(variable => NetCdf.Padded(variable.Data.Length)));
        variables.ForEach(variable => WritePadded(file, variable.Data));
        return file.GetBuffer();
    }

    private int Dimension(string name, int length)
    {
        dimensions.TryAdd(name, length);
        return dimensions.IndexOf(name);
    }

    private MemoryStream Header(int dataStart)
    {
        var file = new MemoryStream();
        file.Write("CDF\x01"u8);
        WriteInts(file, 0, NetCdf.DimensionTag, dimensions.Count);
        foreach (var (name, length) in dimensions)
        {
            WriteText(file, name);
            WriteInts(file, length);
        }
        WriteAttributes(file, globals);
        WriteInts(file, NetCdf.VariableTag, variables.Count);
        foreach (var variable in variables)
        {
            var size = (int)NetCdf.Padded(variable.Data.Length);
            WriteText(file, variable.Name);
            WriteInts(file, [variable.Dimensions.Length, .. variable.Dimensions]);
            WriteAttributes(file, variable.Attributes);
            WriteInts(file, (int)variable.Type, size, dataStart);
            dataStart += size;
        }
        return file;
    }

    private static void WriteAttributes(Stream file, IReadOnlyList<(string Name, string Value)> attributes)
    {
        WriteInts(file, attributes.Count == 0 ? 0 : NetCdf.AttributeTag, attributes.Count);
        foreach (var (name, value) in attributes)
        {
            WriteText(file, name);
            WriteInts(file, (int)NetCdfType.Char);
            // Vendors' readers are written in C, and their files close every text with a zero.
            WriteText(file, value + '\0');
        }
    }

    private static void WriteText(Stream file, string text)
    {
        var bytes = Encoding.UTF8.GetBytes(text);
        WriteInts(file, bytes.Length);
        WritePadded(file, bytes);
    }

    private static void WriteInts(Stream file, params ReadOnlySpan<int> values)
    {
        Span<byte> bytes = stackalloc byte[sizeof(int)];
        foreach (var value in values)
        {
            BinaryPrimitives.WriteInt32BigEndian(bytes, value);
            file.Write(bytes);
        }
    }

    private static void WritePadded(Stream file, byte[] bytes)
    {
        file.Write(bytes);
        file.Write(new byte[NetCdf.Padded(bytes.Length) - bytes.Length]);
    }

    private sealed record Variable(
        string Name,
        int[] Dimensions,
        NetCdfType Type,
        byte[] Data,
        (string Name, string Value)[] Attributes
    );
}
