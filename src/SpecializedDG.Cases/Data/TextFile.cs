using System.Text.Unicode;

namespace SpecializedDG.Cases.Data;

/// <summary>Decodes users' text files: UTF-8, UTF-16 and UTF-32 with or without a mark, and Windows-1252.</summary>
public static class TextFile
{
    private const int BufferSize = 1 << 16;

    // Room for a hundred formulas of the greatest length, or for 300,000 gauges.
    private const int LargestSource = 16 << 20;

    /// <summary>The text of a file, without a byte-order mark and with every line ending in a line feed.</summary>
    public static string Read(string path) => Read(path, int.MaxValue);

    /// <summary>The same for a case or a model, whose reading takes many times its size.</summary>
    public static string ReadSource(string path) => Read(path, LargestSource);

    private static string Read(string path, int mostBytes)
    {
        using var reader = Open(path);
        if (reader.BaseStream.Length > mostBytes)
        {
            throw Fault.In(path, $"the file is larger than the limit of {mostBytes >> 20} MiB. Put long lists of values in a data file.");
        }

        var text = reader.ReadToEnd().TrimStart('\uFEFF').TrimEnd('\x1A');
        return text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
    }

    /// <summary>The text of a file in UTF-8, without a byte-order mark. A large file is never held as a string.</summary>
    internal static ReadOnlyMemory<byte> ReadUtf8(string path)
    {
        using var reader = Open(path);
        using var bytes = new MemoryStream((int)Math.Min(reader.BaseStream.Length, Array.MaxLength));
        using var writer = new StreamWriter(bytes);
        var buffer = new char[BufferSize];
        while (reader.Read(buffer) is > 0 and var count)
        {
            writer.Write(buffer, 0, count);
        }

        writer.Flush();
        var text = bytes.GetBuffer().AsMemory(0, (int)bytes.Length).TrimEnd((byte)0x1A);
        return text.Span.StartsWith(Encoding.UTF8.Preamble) ? text[Encoding.UTF8.Preamble.Length..] : text;
    }

    /// <summary>Opens a file that may be too large to hold as one string. Line ends are left as they are.</summary>
    internal static StreamReader Open(string path)
    {
        Stream? stream = null;
        try
        {
            stream = Seekable(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
            var encoding = Detect(path, stream);
            stream.Position = 0;
            var reader = new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: true, BufferSize);
            stream = null;
            return reader;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Fault.In(path, error switch
            {
                _ when Directory.Exists(path) => "this is a folder; name a file.",
                FileNotFoundException or DirectoryNotFoundException or ArgumentException => "there is no such file.",
                _ => $"the file cannot be read. {error.Message}",
            });
        }
        finally
        {
            stream?.Dispose();
        }
    }

    private static Stream Seekable(FileStream file)
    {
        if (file.CanSeek)
        {
            return file;
        }

        using (file)
        {
            var copy = new MemoryStream();
            file.CopyTo(copy);
            copy.Position = 0;
            return copy;
        }
    }

    private static Encoding Detect(string path, Stream stream)
    {
        var buffer = new byte[BufferSize];
        ReadOnlySpan<byte> head = buffer.AsSpan(0, stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false));
        if (head is [0xEF, 0xBB, 0xBF, ..] or [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [0, 0, 0xFE, 0xFF, ..])
        {
            // The reader follows the mark.
            return Encoding.UTF8;
        }

        if (BinaryAdvice(head) is { } advice)
        {
            throw Fault.In(path, advice);
        }

        if (head.Contains((byte)0))
        {
            return WideEncoding(head) ?? throw Fault.In(path, "this is not a text file. Save it as plain text (UTF-8).");
        }

        return IsUtf8(stream, buffer) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
    }

    private static string? BinaryAdvice(ReadOnlySpan<byte> head) => head switch
    {
        [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] =>
            "this is a workbook, a document or an archive, not text. Save it as CSV or plain text.",
        _ when DataFile.IsRaster(head) =>
            "this is a binary raster, not text. Name it as a \"file\" in a case, or make a table: gdal_translate -of XYZ IN OUT.csv",
        [0x1F, 0x8B, ..] => "this file is compressed. Unpack it first.",
        _ => null,
    };

    /// <summary>Our files are mostly ASCII, so the zero bytes show the width and the order of a character's bytes.</summary>
    private static Encoding? WideEncoding(ReadOnlySpan<byte> head)
    {
        var zeros = new int[4];
        for (var i = 0; i < head.Length; i++)
        {
            zeros[i % 4] += head[i] == 0 ? 1 : 0;
        }

        var length = head.Length;
        return zeros.Select(count => count > length / 8).ToArray() switch
        {
            [false, true, true, true] => Encoding.UTF32,
            [true, true, true, false] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
            [false, true, false, true] => Encoding.Unicode,
            [true, false, true, false] => Encoding.BigEndianUnicode,
            _ => null,
        };
    }

    private static bool IsUtf8(Stream stream, byte[] buffer)
    {
        stream.Position = 0;
        var characters = new char[buffer.Length];
        for (var last = false; !last;)
        {
            var count = stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
            last = count < buffer.Length;
            var status = Utf8.ToUtf16(buffer.AsSpan(0, count), characters, out var used, out _, replaceInvalidSequences: false, last);
            if (status == System.Buffers.OperationStatus.InvalidData)
            {
                return false;
            }

            stream.Position -= count - used;
        }

        return true;
    }
}
