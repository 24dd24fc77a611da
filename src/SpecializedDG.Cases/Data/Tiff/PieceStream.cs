namespace SpecializedDG.Cases.Data.Tiff;

/// <summary>Reads through a sequence of pieces, each of which is valid until the next is asked for.</summary>
internal sealed class PieceStream(IEnumerable<ArraySegment<byte>> source) : Stream
{
    /// <summary>Makes a call of the system cheap, and is too small for the heap of large objects.</summary>
    public const int Piece = 1 << 15;

    private readonly IEnumerator<ArraySegment<byte>> pieces = source.GetEnumerator();
    private ArraySegment<byte> rest;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public override int ReadByte()
    {
        Span<byte> one = [0];
        return Read(one) > 0 ? one[0] : -1;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        while (rest.Count == 0)
        {
            if (!pieces.MoveNext())
            {
                return 0;
            }

            rest = pieces.Current;
        }

        var count = Math.Min(buffer.Length, rest.Count);
        rest.AsSpan(0, count).CopyTo(buffer);
        rest = rest[count..];
        return count;
    }

    public override void Flush() => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        pieces.Dispose();
        base.Dispose(disposing);
    }
}
