namespace SpecializedDG.Cases.Data;

/// <summary>Reads lines into one buffer. As strings, the rows of a large grid would take several times the memory of its values.</summary>
internal sealed class LineBuffer(TextReader reader)
{
    private char[] buffer = new char[1 << 16];
    private int start;
    private int end;
    private bool exhausted;

    /// <summary>The line is valid until the next call.</summary>
    public bool TryRead(out ReadOnlySpan<char> line)
    {
        while (true)
        {
            var rest = buffer.AsSpan(start..end);
            var length = rest.IndexOfAny('\r', '\n');

            // A carriage return at the buffer's end may be half of a line's end.
            if (exhausted || (length >= 0 && length + 1 < rest.Length))
            {
                line = length < 0 ? rest : rest[..length];
                start += length < 0 ? rest.Length : length + (rest[length..] is ['\r', '\n', ..] ? 2 : 1);
                return !rest.IsEmpty;
            }

            buffer = rest.Length > buffer.Length / 2 ? new char[2 * buffer.Length] : buffer;
            rest.CopyTo(buffer);
            (start, end) = (0, rest.Length + reader.ReadBlock(buffer.AsSpan(rest.Length)));
            exhausted = end < buffer.Length;
        }
    }
}
