using System.Security;

namespace SpecializedDG.Cases.Output.Gis;

/// <summary>What the pixels of a GeoTIFF hold.</summary>
/// <param name="Names">One for each band.</param>
/// <param name="Bytes">Of a value: 4 or 8.</param>
/// <param name="NoData">Stands for every value that is not finite.</param>
internal sealed record Bands(IReadOnlyList<string> Names, int Bytes, double NoData);

/// <summary>
/// A little-endian GeoTIFF without compression, with north at the top and a strip for each row of cells of each band.
/// A cell gives its bands one after the other, each with side × side pixels, x fastest.
/// </summary>
internal sealed class GeoTiffWriter : ICellWriter
{
    public const ushort GeoAsciiParams = 34737;

    /// <summary>Offsets have 32 bits. The rest is room for the tags.</summary>
    public const long MostPixelBytes = 4_000_000_000;

    private const ushort ImageWidth = 256, ImageLength = 257, BitsPerSample = 258, Compression = 259, Photometric = 262;
    private const ushort StripOffsets = 273, SamplesPerPixel = 277, RowsPerStrip = 278, StripByteCounts = 279, PlanarConfiguration = 284;
    private const ushort ExtraSamples = 338, SampleFormat = 339, ModelPixelScale = 33550, ModelTiepoint = 33922;
    private const ushort GeoKeyDirectory = 34735, GeoDoubleParams = 34736, GdalMetadata = 42112, GdalNoData = 42113;
    private const ushort AsciiType = 2, ShortType = 3, LongType = 4, DoubleType = 12;
    private const ushort Uncompressed = 1, BlackIsZero = 1, Contiguous = 1, Separate = 2, Unspecified = 0, FloatingPoint = 3;
    private const int FirstPixel = 8, EntryBytes = 12;

    private readonly Stream stream;
    private readonly Bands bands;
    private readonly GeoKeys? keys;
    private readonly Axis x, y;
    private readonly int side;
    private readonly byte[][] strips;

    public GeoTiffWriter(Stream stream, Mesh mesh, int side, Bands bands, GeoKeys? keys)
    {
        (this.stream, this.side, this.bands, this.keys, x, y) = (stream, side, bands, keys, mesh.Axes[0], mesh.Axes[1]);
        strips = [.. bands.Names.Select(_ => new byte[x.Cells * side * side * bands.Bytes])];
    }

    public void Write(Index3 first, int count, ReadOnlySpan<double> values)
    {
        for (int cell = first.X, next = 0; cell < first.X + count; cell++)
        {
            foreach (var strip in strips)
            {
                for (var pixel = 0; pixel < side * side; pixel++, next++)
                {
                    var (row, column) = (side - 1 - (pixel / side), (cell * side) + (pixel % side));
                    var target = strip.AsSpan(((row * x.Cells * side) + column) * bands.Bytes);
                    var value = double.IsFinite(values[next]) ? values[next] : bands.NoData;
                    _ = bands.Bytes == sizeof(float) ? BitConverter.TryWriteBytes(target, (float)value)
                        : BitConverter.TryWriteBytes(target, value);
                }
            }
        }

        for (var band = 0; first.X + count == x.Cells && band < strips.Length; band++)
        {
            stream.Position = StartOf((band * y.Cells) + y.Cells - 1 - first.Y);
            stream.Write(strips[band]);
        }
    }

    /// <summary>The directory follows the pixels, and the values that do not fit into its entries follow it.</summary>
    public void Finish()
    {
        var (entries, start) = (Entries().Where(entry => entry.Count > 0).ToList(), StartOf(strips.Length * y.Cells));
        using var writer = new BinaryWriter(stream, Encoding.UTF8, leaveOpen: true);
        using var outside = new MemoryStream();
        stream.Position = 0;
        writer.Write("II*\0"u8);
        writer.Write((uint)start);
        stream.Position = start;
        writer.Write((ushort)entries.Count);
        var end = start + sizeof(ushort) + (EntryBytes * entries.Count) + sizeof(uint);
        foreach (var (tag, type, count, bytes) in entries)
        {
            writer.Write(tag);
            writer.Write(type);
            writer.Write(count);
            if (bytes.Length <= sizeof(uint))
            {
                writer.Write([.. bytes, .. new byte[sizeof(uint) - bytes.Length]]);
            }
            else
            {
                writer.Write(checked((uint)(end + outside.Length)));
                outside.Write([.. bytes, .. new byte[bytes.Length % 2]]);
            }
        }

        writer.Write(0u);
        outside.WriteTo(stream);
    }

    private static Entry Of<T>(ushort tag, ushort type, IEnumerable<T> values)
        where T : struct
    {
        T[] all = [.. values];
        return new(tag, type, all.Length, MemoryMarshal.AsBytes<T>(all).ToArray());
    }

    private static Entry Shorts(ushort tag, params IEnumerable<ushort> values) => Of(tag, ShortType, values);

    private static Entry Longs(ushort tag, params IEnumerable<long> values) => Of(tag, LongType, values.Select(value => (uint)value));

    private static Entry Text(ushort tag, string text, Encoding encoding) =>
        Of(tag, AsciiType, text.Length == 0 ? [] : encoding.GetBytes(text + '\0'));

    private long StartOf(int strip) => FirstPixel + ((long)strip * strips[0].Length);

    /// <summary>In the order of their tags, as TIFF demands.</summary>
    private Entry[] Entries()
    {
        var (count, all) = (strips.Length, Enumerable.Range(0, strips.Length * y.Cells));
        var names = bands.Names.Select((name, band) =>
            $"<Item name=\"DESCRIPTION\" sample=\"{band}\" role=\"description\">{SecurityElement.Escape(name)}</Item>");
        return
        [
            Longs(ImageWidth, (long)x.Cells * side),
            Longs(ImageLength, (long)y.Cells * side),
            Shorts(BitsPerSample, Enumerable.Repeat((ushort)(8 * bands.Bytes), count)),
            Shorts(Compression, Uncompressed),
            Shorts(Photometric, BlackIsZero),
            Longs(StripOffsets, all.Select(StartOf)),
            Shorts(SamplesPerPixel, (ushort)count),
            Longs(RowsPerStrip, side),
            Longs(StripByteCounts, all.Select(_ => strips[0].LongLength)),
            Shorts(PlanarConfiguration, count == 1 ? Contiguous : Separate),
            Shorts(ExtraSamples, Enumerable.Repeat(Unspecified, count - 1)),
            Shorts(SampleFormat, Enumerable.Repeat(FloatingPoint, count)),
            Of(ModelPixelScale, DoubleType, [x.Spacing / side, y.Spacing / side, 0]),
            Of(ModelTiepoint, DoubleType, [0, 0, 0, x.Lower, y.Upper, 0]),
            Shorts(GeoKeyDirectory, keys?.Directory ?? []),
            Of(GeoDoubleParams, DoubleType, keys?.Doubles ?? []),
            Text(GeoAsciiParams, keys?.Ascii ?? "", Encoding.Latin1),
            Text(GdalMetadata, $"<GDALMetadata>{string.Concat(names)}</GDALMetadata>", Encoding.UTF8),
            Text(GdalNoData, bands.NoData.ToString(CultureInfo.InvariantCulture).ToLowerInvariant(), Encoding.UTF8),
        ];
    }

    private sealed record Entry(ushort Tag, ushort Type, int Count, byte[] Bytes);
}
