namespace SpecializedDG.Cases.Data.Tiff;

/// <summary>The tags that matter to a raster of numbers, from TIFF 6.0, GeoTIFF 1.1 and GDAL.</summary>
internal enum Tag
{
    NewSubfileType = 254,
    ImageWidth = 256,
    ImageLength = 257,
    BitsPerSample = 258,
    Compression = 259,
    PhotometricInterpretation = 262,
    FillOrder = 266,
    StripOffsets = 273,
    SamplesPerPixel = 277,
    RowsPerStrip = 278,
    StripByteCounts = 279,
    PlanarConfiguration = 284,
    Predictor = 317,
    TileWidth = 322,
    TileLength = 323,
    TileOffsets = 324,
    TileByteCounts = 325,
    ExtraSamples = 338,
    SampleFormat = 339,
    ModelPixelScale = 33550,
    ModelTiepoint = 33922,
    ModelTransformation = 34264,
    GeoKeyDirectory = 34735,
    GeoDoubleParams = 34736,
    GeoAsciiParams = 34737,
    GdalMetadata = 42112,
    GdalNoData = 42113,
}

/// <summary>The tags of one image of a TIFF or BigTIFF file.</summary>
internal sealed class TiffDirectory
{
    /// <summary>More than the overviews and masks of any raster, and an end to a chain that is a circle.</summary>
    private const int MostImages = 64;

    private readonly Dictionary<Tag, (int Type, double Count, double Offset)> entries = [];
    private readonly double next;

    /// <param name="file">The file.</param>
    /// <param name="isBigEndian">Its byte order.</param>
    /// <param name="width">The bytes of an offset: 4, or 8 in a BigTIFF.</param>
    /// <param name="start">Where the directory begins.</param>
    private TiffDirectory(BinaryFile file, bool isBigEndian, int width, double start)
    {
        (File, IsBigEndian) = (file, isBigEndian);
        var (counter, entry) = (width == 8 ? 8 : 2, 4 + (2 * width));
        var table = file.Bytes(start + counter, (Whole(file.Bytes(start, counter)) * entry) + width);
        for (var at = 0; at + entry <= table.Length && at < ushort.MaxValue * entry; at += entry)
        {
            var (type, count) = ((int)Whole(table.AsSpan(at + 2, 2)), Whole(table.AsSpan(at + 4, width)));
            var isInside = count * (TypeOf(type)?.Size ?? 1) <= width;
            var offset = isInside ? start + counter + at + 4 + width : Whole(table.AsSpan(at + 4 + width, width));
            entries[(Tag)(int)Whole(table.AsSpan(at, 2))] = (type, count, offset);
        }

        next = Whole(table.AsSpan(^width));
    }

    public BinaryFile File { get; }

    public bool IsBigEndian { get; }

    /// <summary>The main image, then its masks and overviews.</summary>
    public static List<TiffDirectory> All(BinaryFile file)
    {
        var head = file.Bytes(0, 4);
        var (isBigEndian, width) = (head[0] == 'M', head.Contains((byte)43) ? 8 : 4);
        var start = new NumberType(NumberKind.Unsigned, width, isBigEndian).Values(file.Bytes(width, width))[0];
        List<TiffDirectory> images = [];
        for (; start != 0 && images.Count < MostImages; start = images[^1].next)
        {
            images.Add(new(file, isBigEndian, width, start));
        }

        return images.Count > 0 ? images : throw file.Damaged("it has no image");
    }

    public bool Has(Tag tag) => entries.ContainsKey(tag);

    /// <summary>Empty if the tag is absent.</summary>
    public double[] Numbers(Tag tag) => Bytes(tag, out var type) is var bytes && bytes.Length > 0 ? type.Values(bytes) : [];

    public string Text(Tag tag) => Encoding.Latin1.GetString(Bytes(tag, out _)).TrimEnd('\0');

    /// <summary>A number from 1 to <paramref name="most"/>.</summary>
    public int Count(Tag tag, int most, int? absent = null) => Numbers(tag) switch
    {
        [] => absent ?? throw File.Damaged($"it lacks the tag {tag}"),
        [var value, ..] => value >= 1 && value <= most ? (int)value : throw File.Damaged($"its {tag} is {Fault.Show(value)}"),
    };

    private byte[] Bytes(Tag tag, out NumberType type)
    {
        type = default;
        if (!entries.TryGetValue(tag, out var entry))
        {
            return [];
        }

        type = TypeOf(entry.Type) ?? throw File.Damaged($"its {tag} has the type {entry.Type}");
        return entry.Count <= SampleAxis.MostSamples ? File.Bytes(entry.Offset, entry.Count * type.Size)
            : throw File.Damaged($"its {tag} has {Fault.Show(entry.Count)} values");
    }

    private double Whole(ReadOnlySpan<byte> bytes) => new NumberType(NumberKind.Unsigned, bytes.Length, IsBigEndian).Bits(bytes);

    private NumberType? TypeOf(int type) => type switch
    {
        1 or 2 or 7 => new(NumberKind.Unsigned, 1, IsBigEndian),
        3 => new(NumberKind.Unsigned, 2, IsBigEndian),
        4 => new(NumberKind.Unsigned, 4, IsBigEndian),
        16 => new(NumberKind.Unsigned, 8, IsBigEndian),
        8 => new(NumberKind.Signed, 2, IsBigEndian),
        9 => new(NumberKind.Signed, 4, IsBigEndian),
        17 => new(NumberKind.Signed, 8, IsBigEndian),
        11 => new(NumberKind.Float, 4, IsBigEndian),
        12 => new(NumberKind.Float, 8, IsBigEndian),
        _ => null,
    };
}
