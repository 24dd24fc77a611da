namespace SpecializedDG.Cases.Checkpoints;

/// <summary>A checkpoint on disk, from which each rank reads its own cells.</summary>
internal sealed class Checkpoint(string path, int version, CheckpointHeader header, long firstCellByte)
{
    private const int BufferBytes = 1 << 16;

    public CheckpointHeader Header => header;

    /// <summary>Reads the header and, if asked to, checks every byte first.</summary>
    /// <exception cref="InputException">The file is damaged, or of a later format.</exception>
    public static Checkpoint Open(string path, bool verify)
    {
        using var file = File.OpenRead(path);
        using var reader = new BinaryReader(file);
        if (file.Length < CheckpointFormat.PreambleBytes + sizeof(uint)
            || !CheckpointFormat.Signature.SequenceEqual(reader.ReadBytes(CheckpointFormat.Signature.Length)))
        {
            throw Damaged(path, "it does not begin like one");
        }

        var (version, headerBytes) = (reader.ReadInt32(), reader.ReadInt32());
        if (version is < 1 or > CheckpointFormat.Version)
        {
            throw new InputException($"{path}: has checkpoint format {version}, "
                + $"and this sdg reads formats 1 to {CheckpointFormat.Version}. Use the sdg that wrote it, or start anew with --force.");
        }

        if (verify && !ChecksumHolds(file))
        {
            throw Damaged(path, "its checksum does not match");
        }

        file.Position = CheckpointFormat.PreambleBytes;
        try
        {
            var header = CheckpointHeader.Parse(reader.ReadBytes((int)Math.Clamp(headerBytes, 0, file.Length)));
            var isWhole = file.Position + (header.Cells * header.ValuesPerCell * sizeof(double)) + sizeof(uint) == file.Length;
            return isWhole ? new(path, version, header, file.Position) : throw Damaged(path, "its length is wrong");
        }
        catch (Exception error)
            when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException or ArgumentException)
        {
            throw Damaged(path, "its header cannot be read");
        }
    }

    /// <summary>Puts the saved state into a new solver of the same case.</summary>
    public void Load(Solver solver, FloodMaps? maps)
    {
        var (mesh, block) = (solver.Solution.Mesh, solver.Solution.Block);
        var own = solver.ValuesPerCell - (version == 1 && solver.HasSubcellModes ? 1 : 0);
        var (whole, budgets) = (solver.SaveStepMemory().Length, 2 * solver.Budgets.Count);
        int[] memories = version == 1 ? [whole - budgets - 2] : [whole - budgets, whole];
        var values = new double[own + (maps?.ValuesPerCell ?? 0)];
        if (Header.ValuesPerCell != values.Length || Header.Cells != mesh.CellCount || !memories.Contains(Header.StepMemory.Length))
        {
            throw new InputException(
                $"{path}: does not hold what this scheme stores. Use the sdg that wrote it, or start anew with --force.");
        }

        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read, BufferBytes);
        var size = CellCollector.SizeOf(mesh);
        for (var cell = 0; cell < block.CellCount; cell++)
        {
            if (cell % block.Size.X == 0)
            {
                var (x, y, z) = block.MeshIndex(cell);
                file.Position = firstCellByte + ((x + (size.X * (y + ((long)size.Y * z)))) * values.Length * sizeof(double));
            }

            file.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
            solver.LoadCell(cell, values.AsSpan(0, own));
            maps?.LoadCell(cell, values.AsSpan(own));
        }

        solver.Restore(Header.Progress, Header.StepMemory);
    }

    private static bool ChecksumHolds(FileStream file)
    {
        var (buffer, checksum) = (new byte[BufferBytes], 0u);
        file.Position = 0;
        for (var left = file.Length - sizeof(uint); left > 0; left -= buffer.Length)
        {
            var piece = buffer.AsSpan(0, (int)Math.Min(left, buffer.Length));
            file.ReadExactly(piece);
            checksum = CheckpointFormat.Checksum(checksum, piece);
        }

        file.ReadExactly(buffer, 0, sizeof(uint));
        return checksum == BitConverter.ToUInt32(buffer);
    }

    private static InputException Damaged(string path, string sign) =>
        new($"{path}: the checkpoint is damaged ({sign}). Restore it from a copy, or start anew with --force and without --resume.");
}
