using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace SpecializedDG.Cases.Data.NetCdf;

/// <summary>Reads the variables in the root group of a NetCDF-4 file, which is HDF5 with dimension scales.</summary>
internal sealed class Hdf5File(BinaryFile file, Hdf5Stream stream)
{
    private const string BareDimension = "This is a netCDF dimension but not a netCDF variable";

    private readonly Dictionary<NativeObjectReference1, string> scaleNames = [];

    public static List<Variable> Variables(BinaryFile file) => new Hdf5File(file, new(file)).ReadRoot();

    private static NumberType? TypeOf(IH5DataType type) => (type.Class, type.Size) switch
    {
        (H5DataTypeClass.FloatingPoint, 4 or 8) => new(NumberKind.Float, type.Size, !BitConverter.IsLittleEndian),
        (H5DataTypeClass.FixedPoint, 1 or 2 or 4 or 8) =>
            new(type.FixedPoint.IsSigned ? NumberKind.Signed : NumberKind.Unsigned, type.Size, !BitConverter.IsLittleEndian),
        _ => null,
    };

    private static Entry? Attribute(NativeDataset owner, string name) => (owner.AttributeExists(name) ? owner.Attribute(name) : null) switch
    {
        null or { Space.Type: H5DataspaceType.Null } => null,
        var found when TypeOf(found.Type) is { } type => new(null, Numbers(type, found), type.Kind),
        { Type.Class: H5DataTypeClass.String or H5DataTypeClass.VariableLength } found => new(string.Concat(found.Read<string[]>()), []),
        _ => null,
    };

    /// <summary>The library copies the bits of a number into any type of its size.</summary>
    private static double[] Numbers(NumberType type, IH5Attribute attribute)
    {
        double[] As<T>()
            where T : struct => type.Values(MemoryMarshal.AsBytes<T>(attribute.Read<T[]>()));
        return type.Size switch { 1 => As<byte>(), 2 => As<ushort>(), 4 => As<uint>(), _ => As<ulong>() };
    }

    private static double[] Numbers(NativeDataset data, int[] start, int[] count)
    {
        var type = TypeOf(data.Type)!.Value;
        var box = new HyperslabSelection(start.Length, [.. start.Select(index => (ulong)index)], [.. count.Select(size => (ulong)size)]);

        // The library walks row by row, and would unpack a chunk for each unless the cache holds a whole layer of the box.
        var chunk = data.Layout.Class == H5DataLayoutClass.Chunked ? data.Layout.Chunks : [];
        var chunks = chunk.Zip(count).Skip(1).Aggregate(1, (all, along) => checked(all * ((along.Second / (int)along.First) + 2)));
        var access = new H5DatasetAccess(ChunkCache: new SimpleReadingChunkCache(chunks, ulong.MaxValue));
        double[] As<T>()
            where T : struct => type.Values(MemoryMarshal.AsBytes<T>(data.Read<T[]>(access, box)));
        return type.Size switch { 1 => As<byte>(), 2 => As<ushort>(), 4 => As<uint>(), _ => As<ulong>() };
    }

    private List<Variable> ReadRoot() => Guarded(() =>
    {
        var root = H5File.Open(stream);
        return root.Children().OfType<NativeDataset>()
            .Where(data => Attribute(data, "NAME")?.Text?.StartsWith(BareDimension, StringComparison.Ordinal) != true)
            .Select(data => new Variable(data.Name, TypeOf(data.Type), Dimensions(root, data), name => Guarded(() => Attribute(data, name)),
                (start, count) => Guarded(() => Numbers(data, start, count))))
            .ToList();
    });

    private (string Name, long Length)[] Dimensions(NativeFile root, NativeDataset data)
    {
        var scales = data.AttributeExists("DIMENSION_LIST") ? data.Attribute("DIMENSION_LIST").Read<NativeObjectReference1[][]>() : [];
        string Name(int d) => scales.ElementAtOrDefault(d) is [var scale, ..]
            ? scaleNames.GetValueOrDefault(scale) ?? (scaleNames[scale] = root.Get(scale).Name.TrimStart('/'))
            : data.AttributeExists("CLASS") ? data.Name : $"{d + 1}";
        return [.. data.Space.Dimensions.Select((length, d) => (Name(d), (long)Math.Min(length, long.MaxValue)))];
    }

    /// <summary>The library meets a damaged file with exceptions of every kind.</summary>
    private T Guarded<T>(Func<T> read)
    {
        try
        {
            stream.Renew();
            return read();
        }
        catch (Exception error) when (error is not InputException)
        {
            throw Fault.In(file.Path,
                $"this NetCDF-4 file is damaged, or stored in a way that cannot be read ({error.Message.TrimEnd('.')}). "
                + "Copy it again, or convert it: nccopy -k cdf5 IN.nc OUT.nc");
        }
    }
}
