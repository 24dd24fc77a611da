namespace SpecializedDG.Cases.Data.Tiff;

/// <summary>The pixels of one image of a TIFF file, which lie in blocks: strips or tiles.</summary>
internal sealed class TiffImage
{
    /// <summary>The rest of a block is unpacked up to this size, for the sake of its checksum.</summary>
    private const long CheckedBytes = 1 << 24;

    private const int Differences = 2, FloatDifferences = 3;

    private readonly BinaryFile file;
    private readonly int bits, compression, predictor, blockWidth, blockHeight, across, down, rowBytes;
    private readonly bool isPlanar;
    private readonly double[] offsets, sizes;

    public TiffImage(TiffDirectory tags)
    {
        const int Most = SampleAxis.MostSamples, Short = ushort.MaxValue;
        file = tags.File;
        (Width, Height) = (tags.Count(Tag.ImageWidth, Most), tags.Count(Tag.ImageLength, Most));
        (Bands, bits) = (tags.Count(Tag.SamplesPerPixel, Short, 1), tags.Count(Tag.BitsPerSample, Short, 1));
        (compression, isPlanar) = (tags.Count(Tag.Compression, Short, 1), tags.Count(Tag.PlanarConfiguration, 2, 1) == 2);
        predictor = Compression.TakesPredictor(compression) ? tags.Count(Tag.Predictor, FloatDifferences, 1) : 1;
        var kind = (tags.Count(Tag.SampleFormat, Short, 1), bits) switch
        {
            _ when !Compression.IsKnown(compression) => throw Unread($"the compression {Compression.Name(compression)}"),
            _ when tags.Count(Tag.FillOrder, 2, 1) == 2 || tags.Numbers(Tag.BitsPerSample).Any(own => own != bits) =>
                throw Unread("an unusual order of bits"),
            (1, 1) when predictor == 1 => NumberKind.Unsigned,
            (1, 8 or 16 or 32 or 64) => NumberKind.Unsigned,
            (2, 8 or 16 or 32 or 64) => NumberKind.Signed,
            (3, 16 or 32 or 64) => NumberKind.Float,
            var (format, _) => throw Unread($"samples of {bits} bits in format {format}"),
        };
        Type = new(kind, (bits + 7) / 8, tags.IsBigEndian);

        var isTiled = tags.Has(Tag.TileWidth);
        (blockWidth, blockHeight) = isTiled ? (tags.Count(Tag.TileWidth, Most), tags.Count(Tag.TileLength, Most))
            : (Width, tags.Numbers(Tag.RowsPerStrip) is [>= 1 and var rows] && rows < Height ? (int)rows : Height);
        (across, down) = (((Width - 1) / blockWidth) + 1, ((Height - 1) / blockHeight) + 1);
        var row = Math.Ceiling((double)blockWidth * Stride * bits / 8);
        rowBytes = row <= Most * sizeof(double) ? (int)row : throw file.Damaged($"it claims rows of {Fault.Show(row)} bytes");
        offsets = tags.Numbers(isTiled ? Tag.TileOffsets : Tag.StripOffsets);
        sizes = tags.Numbers(isTiled ? Tag.TileByteCounts : Tag.StripByteCounts);
        var blocks = (double)across * down * (isPlanar ? Bands : 1);
        if (offsets.Length != blocks || sizes.Length != blocks)
        {
            throw file.Damaged($"{Width} x {Height} pixels call for {Fault.Show(blocks)} strips or tiles, "
                + $"but it lists {Math.Min(offsets.Length, sizes.Length)}");
        }

        for (var block = 0; block < blocks; block++)
        {
            var lines = isTiled ? blockHeight : Math.Min(blockHeight, Height - (block % down * blockHeight));
            file.Require(offsets[block], sizes[block]);
            if (!IsSparse(block) && (offsets[block] == 0 || (Compression.IsNone(compression) && sizes[block] < row * lines)))
            {
                throw file.Damaged($"strip or tile {block + 1} does not hold its {blockWidth} x {lines} pixels");
            }
        }

        InputException Unread(string what) => Fault.In(file.Path,
            $"this TIFF has {what}, which cannot be read. Convert it: gdal_translate -ot Float32 -co COMPRESS=DEFLATE IN.tif OUT.tif");
    }

    /// <summary>Takes the stored number of the pixel in a column and a row.</summary>
    public delegate void Receiver(int column, int row, double stored);

    public int Width { get; }

    public int Height { get; }

    public int Bands { get; }

    public NumberType Type { get; }

    private int Stride => isPlanar ? 1 : Bands;

    /// <summary>Reads these pixels of a band. Those of a block that a sparse file omits are <paramref name="blank"/>.</summary>
    public void Read(int band, (int First, int Last) columns, (int First, int Last) rows, double blank, Receiver receive)
    {
        var (bytes, line) = (new byte[rowBytes], new double[blockWidth]);
        for (var top = rows.First / blockHeight * blockHeight; top <= rows.Last; top += blockHeight)
        {
            for (var left = columns.First / blockWidth * blockWidth; left <= columns.Last; left += blockWidth)
            {
                var block = (left / blockWidth) + (across * ((top / blockHeight) + (isPlanar ? band * down : 0)));
                var (first, last) = (Math.Max(rows.First, top), Math.Min(rows.Last, top + blockHeight - 1));
                var (from, to) = (Math.Max(columns.First, left), Math.Min(columns.Last, left + blockWidth - 1));
                var values = line.AsSpan(0, to - left + 1);
                values.Fill(blank);
                try
                {
                    using var stream = IsSparse(block) ? null : OpenAt(block, first - top, bytes);
                    for (var row = first; row <= last; row++)
                    {
                        if (stream is not null)
                        {
                            stream.ReadExactly(bytes);
                            Decode(bytes, isPlanar ? 0 : band, values);
                        }

                        for (var column = from; column <= to; column++)
                        {
                            receive(column, row, values[column - left]);
                        }
                    }

                    Finish(stream, top + blockHeight - 1 - last, bytes);
                }
                catch (Exception error) when (error is InvalidDataException or IOException)
                {
                    throw file.Damaged($"strip or tile {block + 1} cannot be unpacked");
                }
            }
        }
    }

    private bool IsSparse(int block) => offsets[block] == 0 && sizes[block] == 0;

    private Stream OpenAt(int block, int row, byte[] scratch)
    {
        var skipped = Compression.IsNone(compression) ? (long)row * rowBytes : 0;
        var stream = Compression.Open(compression, file, (long)offsets[block] + skipped, (long)sizes[block] - skipped);
        for (var i = 0; i < row && skipped == 0; i++)
        {
            stream.ReadExactly(scratch);
        }

        return stream;
    }

    /// <summary>A block with more than its rows shows that the header or the data are wrong.</summary>
    private void Finish(Stream? stream, long rows, byte[] scratch)
    {
        var allowed = rows * rowBytes;
        if (stream is not null && !Compression.IsNone(compression) && allowed <= CheckedBytes)
        {
            while (stream.Read(scratch) is > 0 and var count)
            {
                allowed -= count <= allowed ? count : throw new InvalidDataException();
            }
        }
    }

    private void Decode(Span<byte> bytes, int sample, Span<double> values)
    {
        var (stride, size, stored) = (Stride, Type.Size, 0UL);

        // Adobe's technical note 3: the highest bytes of all samples come first, and each byte is a difference.
        for (var i = stride; predictor == FloatDifferences && i < bytes.Length; i++)
        {
            bytes[i] += bytes[i - stride];
        }

        for (var i = 0; i < values.Length; i++)
        {
            var at = (i * stride) + sample;
            if (predictor == FloatDifferences)
            {
                stored = 0;
                for (var plane = 0; plane < size; plane++)
                {
                    stored = (stored << 8) | bytes[(plane * blockWidth * stride) + at];
                }
            }
            else
            {
                stored = bits == 1 ? (ulong)(bytes[at / 8] >> (7 - (at % 8))) & 1
                    : (predictor == Differences ? stored : 0) + Type.Bits(bytes[(at * size)..]);
            }

            values[i] = Type.Value(stored);
        }
    }
}
