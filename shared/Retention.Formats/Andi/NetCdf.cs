using System.Globalization;
using System.Text;
using Retention.Formats.Text;
using Retention.Science;
using Retention.Science.Signals;

namespace Retention.Formats.Andi;

/// <summary>The types of netCDF-3, by their codes.</summary>
internal enum NetCdfType
{
    Byte = 1,
    Char,
    Short,
    Int,
    Float,
    Double,
}

/// <summary>A netCDF-3 file, classic or with 64-bit offsets: the container of ANDI.</summary>
internal sealed class NetCdf
{
    public const int DimensionTag = 10,
        VariableTag = 11,
        AttributeTag = 12;

    private readonly ReadOnlyMemory<byte> content;
    private readonly List<string> warnings;
    private readonly Dictionary<string, byte[]> globals;
    private readonly Dictionary<string, Variable> variables = [];
    private readonly int records;
    private readonly long recordBytes;

    public NetCdf(ReadOnlyMemory<byte> content, List<string> warnings)
    {
        this.content = content;
        this.warnings = warnings;
        var header = new ByteCursor(content.Span, 3);
        var hasLongOffsets = header.Byte() == 2;
        records = header.Int32() is >= 0 and var count ? count : throw header.Damaged("its writer never finished it");
        var dimensions = new List<int>();
        for (var left = ListLength(ref header, DimensionTag); left > 0; left--)
        {
            Name(ref header);
            dimensions.Add(
                header.Int32() is >= 0 and var length ? length : throw header.Damaged("a dimension is negative")
            );
        }
        globals = Attributes(ref header);
        for (var left = ListLength(ref header, VariableTag); left > 0; left--)
            variables[Name(ref header)] = ReadVariable(ref header, dimensions, hasLongOffsets);

        var interleaved = variables.Values.Where(variable => variable.IsRecord).ToList();
        recordBytes = interleaved is [var lone] ? lone.Bytes : interleaved.Sum(variable => Padded(variable.Bytes));
        foreach (var (name, variable) in variables.Where(pair => Slabs(pair.Value) > 0))
        {
            var end = variable.Offset + (Slabs(variable) - 1.0) * recordBytes + variable.Bytes;
            if (variable.Offset < header.Position || end > content.Length)
                throw new InputException(
                    $"the file is cut off or damaged: '{name}' does not lie within its {content.Length} bytes."
                );
        }
    }

    public static bool Matches(ReadOnlySpan<byte> content) => content is [(byte)'C', (byte)'D', (byte)'F', 1 or 2, ..];

    public static long Padded(long bytes) => (bytes + 3) & ~3L;

    public bool Has(string variable) => variables.ContainsKey(variable);

    public string? Attribute(string name) => TextDecoding.Field(globals.GetValueOrDefault(name), warnings);

    public string? Attribute(string variable, string name) =>
        TextDecoding.Field(variables.GetValueOrDefault(variable)?.Attributes.GetValueOrDefault(name), warnings);

    /// <summary>The number of values of a variable; 0 where it is absent.</summary>
    public long Length(string name) =>
        variables.TryGetValue(name, out var variable) ? variable.Count * Slabs(variable) : 0;

    /// <summary>All values of a variable; none where it is absent.</summary>
    public double[] Numbers(string name) => Numbers(name, 0, Length(name));

    /// <summary>Some values of a variable, which must have them.</summary>
    public double[] Numbers(string name, long start, long count)
    {
        RequireValues(name, start, count);
        var values = new double[count];
        Read(name, start, values);
        return values;
    }

    /// <summary>All values of a variable that is as long as a trace.</summary>
    public Memory<double> TraceNumbers(string name)
    {
        RequireValues(name, 0, Length(name));
        var values = WorkingMemory.ForTrace((int)Length(name));
        Read(name, 0, values.Span);
        return values;
    }

    /// <summary>The rows of a two-dimensional variable of characters.</summary>
    public List<string?> Strings(string name)
    {
        var rows = new List<string?>();
        if (
            variables.GetValueOrDefault(name) is not { Type: NetCdfType.Char } variable
            || variable.Count * Slabs(variable) / variable.RowLength > Limits.Rows
        )
            return rows;
        for (var slab = 0; slab < Slabs(variable); slab++)
        {
            for (var start = 0; start < variable.Count; start += variable.RowLength)
                rows.Add(
                    TextDecoding.Field(
                        content.Span.Slice((int)(variable.Offset + slab * recordBytes + start), variable.RowLength),
                        warnings
                    )
                );
        }
        return rows;
    }

    private void RequireValues(string name, long start, long count)
    {
        if (count > 0 && start + count > Length(name))
            throw new InputException($"the file is damaged: '{name}' holds too few values.");
        Limits.Check(count, Limits.Points, "points");
    }

    private void Read(string name, long start, Span<double> values)
    {
        if (values.IsEmpty)
            return;
        var variable = variables[name];
        var count = values.Length;
        var (slab, within) = Math.DivRem(start, variable.Count);
        for (var i = 0; i < count; slab++, within = 0)
        {
            var position = variable.Offset + slab * recordBytes + within * SizeOf(variable.Type);
            var data = new ByteCursor(content.Span, (int)position);
            for (; within < variable.Count && i < count; within++)
                values[i++] = Number(ref data, variable.Type);
        }
    }

    private int Slabs(Variable variable) => variable.IsRecord ? records : 1;

    private static Variable ReadVariable(ref ByteCursor header, List<int> dimensions, bool hasLongOffsets)
    {
        var isRecord = false;
        var count = 1L;
        var rowLength = 1;
        for (int axis = 0, rank = header.Int32(); axis < rank; axis++)
        {
            var length =
                header.Int32() is >= 0 and var id && id < dimensions.Count
                    ? dimensions[id]
                    : throw header.Damaged("a dimension is unknown");
            isRecord |= length == 0;
            rowLength = Math.Max(length, 1);
            count = Math.Min(count * rowLength, int.MaxValue);
        }
        var attributes = Attributes(ref header);
        var type = Type(ref header);
        // The stated size follows from the shape, and some writers get it wrong.
        header.Int32();
        return new Variable(
            type,
            count,
            rowLength,
            isRecord,
            hasLongOffsets ? header.Int64() : header.Int32(),
            attributes
        );
    }

    /// <summary>As undecoded text, so that only one that is used can cause a warning.</summary>
    private static Dictionary<string, byte[]> Attributes(ref ByteCursor header)
    {
        var attributes = new Dictionary<string, byte[]>();
        for (var left = ListLength(ref header, AttributeTag); left > 0; left--)
        {
            var name = Name(ref header);
            var type = Type(ref header);
            var bytes = PaddedBytes(ref header, SizeOf(type));
            var first = new ByteCursor(bytes);
            attributes[name] =
                type == NetCdfType.Char || bytes.IsEmpty
                    ? bytes.ToArray()
                    : Encoding.ASCII.GetBytes(Number(ref first, type).ToString(CultureInfo.InvariantCulture));
        }
        return attributes;
    }

    private static int ListLength(ref ByteCursor header, int tag)
    {
        var found = header.Int32();
        var length = header.Int32();
        return length == 0 || (found == tag && length is > 0 and <= Limits.Members)
            ? length
            : throw header.Damaged("its header is not netCDF's");
    }

    private static string Name(ref ByteCursor header) =>
        TextDecoding.Field(PaddedBytes(ref header, 1), warnings: []) ?? "";

    private static ReadOnlySpan<byte> PaddedBytes(scoped ref ByteCursor header, int size)
    {
        var bytes = header.Take((long)header.Int32() * size);
        header.Take(Padded(bytes.Length) - bytes.Length);
        return bytes;
    }

    private static NetCdfType Type(ref ByteCursor header) =>
        (NetCdfType)header.Int32() is var type && Enum.IsDefined(type)
            ? type
            : throw header.Damaged("a type is unknown");

    private static int SizeOf(NetCdfType type) =>
        type switch
        {
            NetCdfType.Double => 8,
            NetCdfType.Int or NetCdfType.Float => 4,
            NetCdfType.Short => 2,
            _ => 1,
        };

    private static double Number(ref ByteCursor data, NetCdfType type) =>
        type switch
        {
            NetCdfType.Double => data.Double(),
            NetCdfType.Float => data.Single(),
            NetCdfType.Int => data.Int32(),
            NetCdfType.Short => data.Int16(),
            _ => (sbyte)data.Byte(),
        };

    /// <summary>For a record variable, its count and bytes are those of one record.</summary>
    private sealed record Variable(
        NetCdfType Type,
        long Count,
        int RowLength,
        bool IsRecord,
        long Offset,
        Dictionary<string, byte[]> Attributes
    )
    {
        public long Bytes => Count * SizeOf(Type);
    }
}
