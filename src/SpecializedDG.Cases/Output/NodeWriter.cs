namespace SpecializedDG.Cases.Output;

/// <summary>Streams <see cref="CellNodes"/> in <see cref="NodeFormat"/>.</summary>
internal sealed class NodeWriter : ICellWriter
{
    private const int BufferBytes = 1 << 16;

    private readonly Stream stream;
    private readonly int[] lengths;
    private readonly byte[] previous;
    private readonly byte[] buffer;
    private int filled;
    private uint checksum;

    public NodeWriter(Stream stream, CellNodes nodes)
    {
        (this.stream, lengths, previous) = (stream, nodes.Lengths, new byte[sizeof(double) * nodes.ValuesPerCell]);
        buffer = new byte[BufferBytes + previous.Length + lengths.Length];
        Put([.. NodeFormat.Signature, .. BitConverter.GetBytes(NodeFormat.Version), .. BitConverter.GetBytes(nodes.Header.Length)]);
        Put(nodes.Header);
        Put(BitConverter.GetBytes(checksum));
    }

    public void Write(Index3 first, int count, ReadOnlySpan<double> values)
    {
        var bytes = MemoryMarshal.AsBytes(values);
        ReadOnlySpan<byte> before = previous;
        for (var i = 0; i < count; i++)
        {
            var cell = bytes.Slice(i * previous.Length, previous.Length);
            buffer[filled++] = (byte)BitConverter.ToDouble(cell);
            var start = sizeof(double);
            foreach (var length in lengths)
            {
                var column = cell.Slice(start, sizeof(double) * length);
                var differs = !column.SequenceEqual(before.Slice(start, column.Length));
                buffer[filled++] = differs ? (byte)1 : (byte)0;
                if (differs)
                {
                    column.CopyTo(buffer.AsSpan(filled));
                    filled += column.Length;
                }

                start += column.Length;
            }

            before = cell;
            if (filled >= BufferBytes)
            {
                Flush();
            }
        }

        before.CopyTo(previous);
    }

    public void Finish()
    {
        Flush();
        Put(BitConverter.GetBytes(checksum));
    }

    private void Flush()
    {
        Put(buffer.AsSpan(0, filled));
        filled = 0;
    }

    private void Put(ReadOnlySpan<byte> bytes)
    {
        checksum = CheckpointFormat.Checksum(checksum, bytes);
        stream.Write(bytes);
    }
}
