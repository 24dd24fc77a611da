namespace SpecializedDG.Cases.Checkpoints;

/// <summary>Streams a checkpoint in <see cref="CheckpointFormat"/>.</summary>
internal sealed class CheckpointWriter : ICellWriter
{
    private readonly FileStream file;
    private uint checksum;

    private CheckpointWriter(FileStream file, CheckpointHeader header)
    {
        this.file = file;
        var json = header.ToBytes();
        Put([.. CheckpointFormat.Signature, .. BitConverter.GetBytes(CheckpointFormat.Version),
            .. BitConverter.GetBytes(json.Length), .. json]);
    }

    /// <summary>The old checkpoint stays until the new one is wholly on the disk. Every rank must call it.</summary>
    public static void Save(SharedFolder folder, CheckpointHeader header, Solver solver, FloodMaps? maps)
    {
        void Read(int firstCell, int count, Span<double> values)
        {
            for (var i = 0; i < count; i++)
            {
                var cell = values.Slice(i * header.ValuesPerCell, header.ValuesPerCell);
                solver.SaveCell(firstCell + i, cell[..solver.ValuesPerCell]);
                maps?.SaveCell(firstCell + i, cell[solver.ValuesPerCell..]);
            }
        }

        folder.Write(ResultFiles.Checkpoint, header.ValuesPerCell, Read, file => new CheckpointWriter(file, header));
    }

    public void Write(Index3 first, int count, ReadOnlySpan<double> values) => Put(MemoryMarshal.AsBytes(values));

    public void Finish()
    {
        file.Write(BitConverter.GetBytes(checksum));
        file.Flush(flushToDisk: true);
    }

    private void Put(ReadOnlySpan<byte> bytes)
    {
        checksum = CheckpointFormat.Checksum(checksum, bytes);
        file.Write(bytes);
    }
}
