using System.IO.Compression;

namespace SpecializedDG.Cases.Data.Tiff;

/// <summary>The compressions of TIFF that are read. Each unpacks as it is read, so a huge strip takes no memory.</summary>
internal static class Compression
{
    private const int None = 1, Lzw = 5, Deflate = 8, OldDeflate = 32946, PackBits = 32773, Zstd = 50000;

    public static bool IsKnown(int code) => code is None or Lzw or Deflate or OldDeflate or PackBits or Zstd;

    public static bool IsNone(int code) => code == None;

    public static bool TakesPredictor(int code) => code is not (None or PackBits);

    public static string Name(int code) => code switch
    {
        6 or 7 => "JPEG",
        34887 => "LERC",
        34925 => "LZMA",
        50001 => "WebP",
        _ => $"number {code}",
    };

    /// <summary>Its reads throw <see cref="InvalidDataException"/> where the data are damaged.</summary>
    public static Stream Open(int code, BinaryFile file, long offset, long count)
    {
        var packed = new PieceStream(Pieces(file, offset, count));
        return code switch
        {
            None => packed,
            Lzw => new PieceStream(UnpackLzw(packed)),
            PackBits => new PieceStream(UnpackRuns(packed)),
            Zstd => new PieceStream(UnpackZstd(packed)),
            _ => new ZLibStream(packed, CompressionMode.Decompress),
        };
    }

    private static IEnumerable<ArraySegment<byte>> Pieces(BinaryFile file, long offset, long count)
    {
        var buffer = new byte[Math.Min(count, PieceStream.Piece)];
        for (var done = 0L; done < count; done += buffer.Length)
        {
            var piece = new ArraySegment<byte>(buffer, 0, (int)Math.Min(buffer.Length, count - done));
            file.Read(offset + done, piece);
            yield return piece;
        }
    }

    /// <summary>TIFF 6.0, section 9.</summary>
    private static IEnumerable<ArraySegment<byte>> UnpackRuns(Stream packed)
    {
        var run = new byte[128];
        while (packed.ReadByte() is >= 0 and var header)
        {
            var length = header < 128 ? header + 1 : header > 128 ? 257 - header : 0;
            packed.ReadExactly(run, 0, header < 128 ? length : Math.Min(length, 1));
            if (header > 128)
            {
                Array.Fill(run, run[0]);
            }

            yield return new(run, 0, length);
        }
    }

    /// <summary>TIFF 6.0, section 13: codes of 9 to 12 bits, the highest first, which widen one code early.</summary>
    private static IEnumerable<ArraySegment<byte>> UnpackLzw(Stream packed)
    {
        const int Clear = 256, End = 257, Codes = 4096;
        var (prefixes, suffixes, word) = (new int[Codes], new byte[Codes], new byte[Codes]);
        int free = End + 1, previous = -1, bits = 0, held = 0;
        while (true)
        {
            var width = Math.Min(12, int.Log2(free + 1) + 1);
            for (; held < width; held += 8)
            {
                if (packed.ReadByte() is not (>= 0 and var next))
                {
                    yield break;
                }

                bits = (bits << 8) | next;
            }

            var code = (bits >> (held -= width)) & ((1 << width) - 1);
            if (code == End)
            {
                yield break;
            }

            if (code == Clear)
            {
                (free, previous) = (End + 1, -1);
                continue;
            }

            if (code > free || (code == free && previous < 0))
            {
                throw new InvalidDataException();
            }

            // A code that is not in the table yet is the last word and that word's first byte.
            var (start, link) = code == free ? (Codes - 1, previous) : (Codes, code);
            for (; link > End; link = prefixes[link])
            {
                word[--start] = suffixes[link];
            }

            word[--start] = (byte)link;
            word[^1] = code == free ? word[start] : word[^1];
            if (previous >= 0 && free < Codes)
            {
                (prefixes[free], suffixes[free]) = (previous, word[start]);
                free++;
            }

            previous = code;
            yield return new(word, start, Codes - start);
        }
    }

    private static IEnumerable<ArraySegment<byte>> UnpackZstd(Stream packed)
    {
        using var stream = new ZstdSharp.DecompressionStream(packed);
        var buffer = new byte[PieceStream.Piece];
        while (Next() is > 0 and var count)
        {
            yield return new(buffer, 0, count);
        }

        int Next()
        {
            try
            {
                return stream.Read(buffer);
            }
            catch (ZstdSharp.ZstdException error)
            {
                throw new InvalidDataException(error.Message, error);
            }
        }
    }
}
