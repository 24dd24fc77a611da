namespace SpecializedDG.Cases.Data.NetCdf;

/// <summary>Reads the classic formats of NetCDF: CDF-1, CDF-2 with long offsets, and CDF-5 with long counts too.</summary>
internal sealed class ClassicFile
{
    private const int DimensionList = 10, VariableList = 11, AttributeList = 12, Characters = 2;

    /// <summary>Far more dimensions, variables or attributes in one list than the NetCDF library allowed for most of its life.</summary>
    private const int MostEntries = 1 << 16;

    private readonly BinaryFile file;
    private readonly int version;
    private double position = 4;

    private ClassicFile(BinaryFile file) => (this.file, version) = (file, file.Bytes(0, 4)[3]);

    private int CountSize => version == 5 ? 8 : 4;

    public static List<Variable> Variables(BinaryFile file) => new ClassicFile(file).ReadHeader();

    private static double Padded(double size) => 4 * Math.Ceiling(size / 4);

    private List<Variable> ReadHeader()
    {
        var records = Whole(CountSize);
        var dimensions = List(DimensionList, () => (Name: Name(), Length: Whole(CountSize)));
        Attributes();
        var layouts = List(VariableList, () => ReadLayout(dimensions));

        // The records of a lone variable are not padded. A file that was streamed does not say how many it has.
        var growing = layouts.Where(layout => layout.HasRecords).ToList();
        var recordSize = growing is [var lone] ? lone.Size : growing.Sum(layout => Padded(layout.Size));
        if (records == Math.ScaleB(1, 8 * CountSize) - 1 && recordSize > 0)
        {
            records = Math.Max(0, Math.Floor((file.Length - growing.Min(layout => layout.Begin)) / recordSize));
        }

        foreach (var layout in layouts.Where(layout => records > 0 || !layout.HasRecords))
        {
            file.Require(layout.Begin, layout.Size + (layout.HasRecords ? (records - 1) * recordSize : 0));
            if (layout.Begin < position)
            {
                throw file.Damaged($"the data of {Fault.Quote(layout.Name)} begin inside the header");
            }
        }

        return [.. layouts.Select(layout => new Variable(layout.Name, layout.IsText ? null : layout.Type,
            [.. layout.Dimensions.Select(dimension => (dimension.Name, (long)(dimension.Length == 0 ? records : dimension.Length)))],
            name => layout.Attributes.FirstOrDefault(attribute => attribute.Name == name).Value,
            (start, count) => Read(layout, (long)recordSize, start, count)))];
    }

    private Layout ReadLayout(List<(string Name, double Length)> dimensions)
    {
        var name = Name();
        var own = Repeat(() => Whole(CountSize) is var id && id < dimensions.Count ? dimensions[(int)id]
            : throw file.Damaged($"{Fault.Quote(name)} has a dimension that the file lacks"));
        var (attributes, type) = (Attributes(), (int)Whole(4));

        // The size that the header gives cannot hold that of a large variable.
        Whole(CountSize);
        return own.Skip(1).All(dimension => dimension.Length > 0)
            ? new(name, own, attributes, TypeOf(type), type == Characters, Whole(version == 1 ? 4 : 8))
            : throw file.Damaged($"{Fault.Quote(name)} has an inner dimension of length 0");
    }

    private double[] Read(Layout layout, long recordSize, int[] start, int[] count)
    {
        var strides = new long[start.Length];
        for (var d = start.Length - 1; d >= 0; d--)
        {
            strides[d] = d == 0 && layout.HasRecords ? recordSize
                : d == start.Length - 1 ? layout.Type.Size : strides[d + 1] * (long)layout.Dimensions[d + 1].Length;
        }

        var values = new double[count.Aggregate(1L, (product, length) => product * length)];
        var run = strides[^1] == layout.Type.Size ? count[^1] : 1;
        var bytes = new byte[run * layout.Type.Size];
        for (var at = 0; at < values.Length; at += run)
        {
            var (offset, rest) = ((long)layout.Begin, at);
            for (var d = start.Length - 1; d >= 0; rest /= count[d--])
            {
                offset += (start[d] + (rest % count[d])) * strides[d];
            }

            file.Read(offset, bytes);
            layout.Type.Decode(bytes, values.AsSpan(at, run));
        }

        return values;
    }

    private List<(string Name, Entry Value)> Attributes() => List(AttributeList, () =>
    {
        var (name, code) = (Name(), (int)Whole(4));
        var type = TypeOf(code);
        var bytes = Take(Whole(CountSize) * type.Size);
        return (name, code == Characters ? new Entry(Encoding.UTF8.GetString(bytes), []) : new(null, type.Values(bytes), type.Kind));
    });

    private List<T> List<T>(int tag, Func<T> read) => Whole(4) is var found && (found == tag || found == 0) ? Repeat(read)
        : throw file.Damaged($"its header makes no sense at byte {position - 4}");

    private List<T> Repeat<T>(Func<T> read) => Whole(CountSize) is var count && count <= MostEntries
        ? [.. Enumerable.Range(0, (int)count).Select(_ => read())]
        : throw file.Damaged($"its header claims a list of {Fault.Show(count)} entries");

    private string Name() => Encoding.UTF8.GetString(Take(Whole(CountSize)));

    private double Whole(int size) => new NumberType(NumberKind.Unsigned, size, IsBigEndian: true).Bits(Take(size));

    private byte[] Take(double count)
    {
        var bytes = file.Bytes(position, count);
        position += Padded(count);
        return bytes;
    }

    private NumberType TypeOf(int code) => code switch
    {
        1 or Characters => new(NumberKind.Signed, 1, true),
        3 => new(NumberKind.Signed, 2, true),
        4 => new(NumberKind.Signed, 4, true),
        5 => new(NumberKind.Float, 4, true),
        6 => new(NumberKind.Float, 8, true),
        7 => new(NumberKind.Unsigned, 1, true),
        8 => new(NumberKind.Unsigned, 2, true),
        9 => new(NumberKind.Unsigned, 4, true),
        10 => new(NumberKind.Signed, 8, true),
        11 => new(NumberKind.Unsigned, 8, true),
        _ => throw file.Damaged($"its header names the type {code}"),
    };

    /// <summary>A variable as the header describes it. The dimension of records has the length 0.</summary>
    private sealed record Layout(string Name, List<(string Name, double Length)> Dimensions, List<(string Name, Entry Value)> Attributes,
        NumberType Type, bool IsText, double Begin)
    {
        public bool HasRecords => Dimensions is [(_, 0), ..];

        /// <summary>The bytes of all of it, or of one record.</summary>
        public double Size => Dimensions.Aggregate((double)Type.Size, (size, dimension) => size * Math.Max(1, dimension.Length));
    }
}
