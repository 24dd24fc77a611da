using System.Buffers.Text;

namespace SpecializedDG.Cases.Output;

/// <summary>Text on its way to a file, in UTF-8, with numbers in the fewest digits that round-trip.</summary>
internal sealed class TextBuffer
{
    private const int LongestNumber = 32;

    private byte[] bytes = new byte[1024];
    private int length;

    /// <summary>A CSV field that no reader splits and no spreadsheet takes for a formula.</summary>
    public static string CsvField(string text)
    {
        text = text.Length > 0 && "=+-@\t\r".Contains(text[0]) ? "'" + text : text;
        return text.AsSpan().ContainsAny(",;\"\r\n") || text != text.Trim() ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }

    public TextBuffer Append(string text)
    {
        length += Encoding.UTF8.GetBytes(text, Room(Encoding.UTF8.GetMaxByteCount(text.Length)));
        return this;
    }

    /// <summary>Appends an ASCII character.</summary>
    public TextBuffer Append(char separator)
    {
        Room(1)[0] = (byte)separator;
        length++;
        return this;
    }

    /// <summary>Appends nothing for a value that is not finite, and 0 for -0.</summary>
    public TextBuffer Append(double value)
    {
        if (value == 0)
        {
            return Append('0');
        }

        if (double.IsFinite(value) && Utf8Formatter.TryFormat(value, Room(LongestNumber), out var written))
        {
            length += written;
        }

        return this;
    }

    public void MoveTo(Stream stream)
    {
        stream.Write(bytes, 0, length);
        length = 0;
    }

    private Span<byte> Room(int count)
    {
        if (length + count > bytes.Length)
        {
            Array.Resize(ref bytes, 2 * (length + count));
        }

        return bytes.AsSpan(length);
    }
}
