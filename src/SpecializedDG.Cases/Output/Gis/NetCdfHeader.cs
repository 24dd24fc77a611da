using System.Buffers.Binary;

namespace SpecializedDG.Cases.Output.Gis;

/// <summary>A text, or else one number.</summary>
internal sealed record NetCdfAttribute(string Name, string? Text, double Number = 0)
{
    public NetCdfAttribute(string name, double number)
        : this(name, null, number)
    {
    }

    public static NetCdfAttribute[] IfKnown(string name, string? text) => text is null ? [] : [new(name, text)];
}

/// <summary>The length 0 marks the dimension along which records are added.</summary>
internal sealed record NetCdfDimension(string Name, int Length);

/// <summary>An array of doubles, its last dimension fastest.</summary>
internal sealed record NetCdfVariable(string Name, NetCdfDimension[] Dimensions, NetCdfAttribute[] Attributes)
{
    /// <summary>The values of a variable that has no records.</summary>
    public IEnumerable<double>? Fixed { get; init; }

    /// <summary>Of all its values, or of those in one record.</summary>
    public long Bytes => Dimensions.Aggregate((long)sizeof(double), (bytes, dimension) => bytes * Math.Max(1, dimension.Length));
}

/// <summary>The header of a classic NetCDF file with 64-bit offsets, and where the values lie behind it. All is big-endian.</summary>
internal sealed class NetCdfHeader
{
    /// <summary>The most doubles in one record of one variable, whose size is told in 32 bits.</summary>
    public const long MostValues = (uint.MaxValue - 3L) / sizeof(double);

    /// <summary>Where the number of records stands.</summary>
    public const int CountOffset = 4;

    private const uint DimensionList = 10, VariableList = 11, AttributeList = 12, CharType = 2, DoubleType = 6;

    private readonly Dictionary<string, long> starts = [];
    private readonly NetCdfAttribute[] attributes;
    private readonly NetCdfVariable[] variables;

    public NetCdfHeader(NetCdfAttribute[] attributes, NetCdfVariable[] variables)
    {
        (this.attributes, this.variables) = (attributes, [.. variables.OrderBy(variable => variable.Fixed is null)]);

        // The header's length does not depend on the offsets in it.
        long next = Encode().Length;
        foreach (var variable in this.variables)
        {
            starts[variable.Name] = next;
            next += variable.Bytes;
        }

        RecordBytes = variables.Where(variable => variable.Fixed is null).Sum(variable => variable.Bytes);
        (FirstRecord, Bytes) = (next - RecordBytes, Encode());
    }

    /// <summary>The header of a file without records.</summary>
    public byte[] Bytes { get; }

    public long FirstRecord { get; }

    public long RecordBytes { get; }

    public long StartOf(NetCdfVariable variable, int record) => starts[variable.Name] + (record * RecordBytes);

    /// <summary>Writes a whole file without records.</summary>
    public void WriteEmpty(Stream stream)
    {
        stream.Write(Bytes);
        foreach (var value in variables.SelectMany(variable => variable.Fixed ?? []))
        {
            Put(stream, value);
        }
    }

    public static void Put(Stream stream, uint number)
    {
        Span<byte> bytes = stackalloc byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, number);
        stream.Write(bytes);
    }

    public static void Put(Stream stream, double number)
    {
        Span<byte> bytes = stackalloc byte[sizeof(double)];
        BinaryPrimitives.WriteDoubleBigEndian(bytes, number);
        stream.Write(bytes);
    }

    private static void Put(Stream stream, string text)
    {
        var bytes = Encoding.UTF8.GetBytes(text);
        Put(stream, (uint)bytes.Length);
        stream.Write([.. bytes, .. new byte[-bytes.Length & 3]]);
    }

    private static void PutList<T>(Stream stream, uint tag, T[] items, Action<T> put)
    {
        Put(stream, items.Length == 0 ? 0 : tag);
        Put(stream, (uint)items.Length);
        Array.ForEach(items, put);
    }

    private static void Put(Stream stream, NetCdfAttribute[] attributes) => PutList(stream, AttributeList, attributes, attribute =>
    {
        Put(stream, attribute.Name);
        Put(stream, attribute.Text is null ? DoubleType : CharType);
        if (attribute.Text is null)
        {
            Put(stream, 1u);
            Put(stream, attribute.Number);
        }
        else
        {
            Put(stream, attribute.Text);
        }
    });

    private byte[] Encode()
    {
        using var stream = new MemoryStream();
        NetCdfDimension[] dimensions = [.. variables.SelectMany(variable => variable.Dimensions).Distinct()];
        stream.Write("CDF\u0002\0\0\0\0"u8);
        PutList(stream, DimensionList, dimensions, dimension =>
        {
            Put(stream, dimension.Name);
            Put(stream, (uint)dimension.Length);
        });
        Put(stream, attributes);
        PutList(stream, VariableList, variables, variable =>
        {
            Put(stream, variable.Name);
            Put(stream, (uint)variable.Dimensions.Length);
            Array.ForEach(variable.Dimensions, dimension => Put(stream, (uint)Array.IndexOf(dimensions, dimension)));
            Put(stream, variable.Attributes);
            Put(stream, DoubleType);
            Put(stream, (uint)Math.Min(variable.Bytes, uint.MaxValue));
            var start = starts.GetValueOrDefault(variable.Name);
            Put(stream, (uint)(start >> 32));
            Put(stream, (uint)start);
        });
        return stream.ToArray();
    }
}
